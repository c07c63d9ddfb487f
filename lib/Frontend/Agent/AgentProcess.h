// Builds the syntax tree of a process of ABC or the Mobility Workbench.

#pragma once

#include "llvm/Support/SaveAndRestore.h"

#include "Frontend/Antlr/StatementParser.h"

#include "AgentParser.h"

namespace rtmpi::frontend {

/// The names that ABC's `push` makes leading parameters and arguments.
struct PushedNames {
  /// Returns the names that have stayed pushed since `agent` was defined, or
  /// all if its definition is still to come.
  ArrayRef<StringRef> namesFor(StringRef agent) const {
    const char *defined = definitions.lookup(agent);
    return ArrayRef<StringRef>(names).take_while(
        [&](StringRef name) { return !defined || name.begin() < defined; });
  }

  /// Both point into the file, so their addresses tell which came first.
  SmallVector<StringRef> names;
  llvm::StringMap<const char *> definitions;
};

struct AgentBuilder {
  using Parser = grammar::AgentParser;
  using NodeId = syntax::NodeId;
  using Kind = syntax::Kind;
  using Names = SmallVector<StringRef>;
  using Chains = ArrayRef<Parser::ChainContext *>;
  using Links = ArrayRef<Parser::LinkContext *>;

  /// Moves the names of the leading links of one kind to `names`.
  static void absorb(Parser::NamesContext *Parser::LinkContext::*kind,
                     Links &links, Names &names) {
    for (; !links.empty() && links.front()->*kind; links = links.drop_front())
      names.append(itemsOf(links.front()->*kind));
  }

  /// A link whose body is still to come. A test is a `Match` with `conditions`.
  struct OpenLink {
    Kind kind;
    StringRef token;
    Names names = {};
    ArrayRef<Parser::ConditionContext *> conditions = {};
  };

  NodeId read(const Parser::ProcessContext &process) {
    SmallVector<NodeId, 4> summands;
    for (const auto *parallel : process.summands) {
      SmallVector<NodeId, 4> components;
      for (const auto *branches : parallel->components)
        components.push_back(
            readBranches(branches->chains, branches->chains.front()->links));
      summands.push_back(addGroup(Kind::Parallel, components, tree));
    }
    return addGroup(Kind::Sum, summands, tree);
  }

  /// The parameters are the pushed names, those in the head, and those of
  /// leading abstractions.
  NodeId read(const Parser::DefinitionContext &definition) {
    StringRef agent = textOf(definition.defined);
    SmallVector<NodeId> head = addWords(agent, tree);
    auto addList = [&](ArrayRef<StringRef> names) {
      head.push_back(tree.add(Kind::Names, agent, addWords(names, tree)));
    };
    llvm::for_each(pushed.namesFor(agent), addList);
    Names written = itemsOf(definition.parameters);
    for (const auto *name : definition.spaced)
      written.push_back(textOf(name));
    addList(written);

    const auto &summands = definition.body->summands;
    if (summands.size() != 1 || summands.front()->components.size() != 1)
      return tree.add(Kind::Define, agent, head, read(*definition.body));
    Chains chains = summands.front()->components.front()->chains;
    Links links = chains.front()->links;
    for (; !links.empty() && links[0]->abstracted; links = links.drop_front())
      addList(itemsOf(links[0]->abstracted));
    return tree.add(Kind::Define, agent, head, readBranches(chains, links));
  }

  /// Reads all `chains`, the first of them from `links` on.
  NodeId readBranches(Chains chains, Links links) {
    NodeId process = readFirst(chains, links);
    if (!chains.empty())
      diagnostics.error(startOf(textOf(chains.front())),
                        "this process follows a ',', but is not the second "
                        "branch of a test, as Q is in '[x=y]P,Q'");
    return process;
  }

  /// Takes the first chain, and the following ones as far as its tests lack a
  /// second branch. The innermost test is served first.
  NodeId readFirst(Chains &chains, Links links) {
    const Parser::ChainContext &chain = *chains.front();
    chains = chains.drop_front();
    size_t outer = opened.size();
    while (!links.empty())
      openFirst(links);
    if (chain.last)
      open(*chain.last, links);
    NodeId body =
        chain.end ? read(*chain.end) : tree.add(Kind::Nil, textOf(chain.last));
    while (opened.size() > outer) {
      OpenLink link = opened.pop_back_val();
      body = link.kind == Kind::Match
                 ? closeTest(link, body, chains)
                 : tree.add(link.kind, link.token, addWords(link.names, tree),
                            body);
    }
    return body;
  }

  /// `[a=b,c=d]P,Q` is `[a=b]([c=d]P + [c!=d]Q) + [a!=b]Q`.
  NodeId closeTest(const OpenLink &test, NodeId body, Chains &chains) {
    NodeId other = chains.empty() ? NodeId() : readOtherBranch(test, chains);
    for (const auto *condition : llvm::reverse(test.conditions)) {
      auto sides =
          addWords({textOf(condition->left), textOf(condition->right)}, tree);
      auto guard = [&](bool wantsEqual, NodeId branch) {
        return tree.add(wantsEqual ? Kind::Match : Kind::Mismatch, test.token,
                        sides, branch);
      };
      body = guard(condition->equal, body);
      if (other.isValid())
        body =
            addGroup(Kind::Sum, {body, guard(!condition->equal, other)}, tree);
    }
    return body;
  }

  /// Gives nothing once there are too many branches.
  NodeId readOtherBranch(const OpenLink &test, Chains &chains) {
    constexpr size_t maxBranches = 1000;
    llvm::SaveAndRestore<size_t> depth(branchDepth, branchDepth + 1);
    llvm::SaveAndRestore<size_t> copies(branchCopies,
                                        branchCopies * test.conditions.size());
    if (std::max(branchDepth, branchCopies) > maxBranches &&
        !std::exchange(hasTooManyBranches, true))
      diagnostics.error(
          startOf(test.token),
          "these tests have more than " + Twine(maxBranches) +
              " branches; move the later ones to an agent of their own");
    if (hasTooManyBranches)
      chains = {};
    return chains.empty() ? NodeId() : readFirst(chains, chains.front()->links);
  }

  NodeId read(const Parser::AtomContext &atom) {
    if (atom.inner)
      return read(*atom.inner);
    if (!atom.callee)
      return tree.add(Kind::Nil, textOf(&atom));
    Names words{textOf(atom.callee)};
    llvm::append_range(words, pushed.namesFor(words.front()));
    words.append(itemsOf(atom.arguments));
    for (const auto *name : atom.spaced)
      words.push_back(textOf(name));
    return tree.add(Kind::Call, words.front(), addWords(words, tree));
  }

  void openFirst(Links &links) {
    const Parser::LinkContext &link = *links.front();
    links = links.drop_front();
    StringRef token = textOf(&link);
    if (link.action)
      open(*link.action, links);
    else if (link.restricted)
      opened.push_back({Kind::Restrict, token, itemsOf(link.restricted)});
    else if (link.abstracted)
      diagnostics.error(startOf(token),
                        "an abstraction is supported only as the whole body of "
                        "a definition, or right after an input");
    else if (link.offered)
      diagnostics.error(startOf(token),
                        "a concretion is supported only after an output, with "
                        "at most restrictions of other names between them");
    else
      opened.push_back({Kind::Match, token, {}, link.conditions});
  }

  /// `'a.(^x)[x]P` is `(^x)'a<x>.P`, unless the restriction would then capture
  /// one of the output's `names`. Gives false if it opens nothing.
  bool openExtruded(ArrayRef<StringRef> names, Links &links) {
    Links after = links;
    Names restricted;
    absorb(&Parser::LinkContext::restricted, after, restricted);
    if (after.empty() || !after.front()->offered ||
        llvm::any_of(restricted, [&](StringRef name) {
          return llvm::is_contained(names, name);
        }))
      return false;
    while (links.front()->restricted)
      openFirst(links);
    return true;
  }

  /// `a.(\x)P` is `a(x).P`, and `'a.[x]P` is `'a<x>.P`.
  void open(const Parser::PrefixContext &prefix, Links &following) {
    if (!prefix.channel)
      return opened.push_back({Kind::Tau, textOf(&prefix)});
    StringRef channel = textOf(prefix.channel);
    if (channel == "tau")
      diagnostics.warning(
          startOf(channel),
          "'tau' is an ordinary name here; the silent step is 't'");
    Names names{channel};
    names.append(itemsOf(prefix.objects));
    do
      absorb(prefix.output ? &Parser::LinkContext::offered
                           : &Parser::LinkContext::abstracted,
             following, names);
    while (prefix.output && openExtruded(names, following));
    opened.push_back(
        {prefix.output ? Kind::Output : Kind::Input, channel, names});
  }

  const PushedNames &pushed;
  syntax::Tree &tree;
  Diagnostics &diagnostics;
  SmallVector<OpenLink, 8> opened = {};
  /// The second branch that is being read lies within `branchDepth` others, and
  /// will be expanded `branchCopies` times.
  size_t branchDepth = 0, branchCopies = 1;
  bool hasTooManyBranches = false;
};

} // namespace rtmpi::frontend
