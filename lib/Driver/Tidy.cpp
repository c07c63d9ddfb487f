// Tidying writes a model in the standard layout. What the IR cannot hold comes
// from the source: comments, assertions, and the forms that were expanded.

#include "Driver/Routes.h"

#include "Backend/Backend.h"
#include "Frontend/TokenText.h"

#include <deque>
#include <map>

using namespace rtmpi;
using namespace rtmpi::driver;
using namespace rtmpi::syntax;

/// Returns the word that a statement defines, if it defines a process.
static NodeId definedBy(const Tree &tree, NodeId statement) {
  ArrayRef<NodeId> operands = tree.operands(statement);
  if (tree[statement].kind == Kind::Define)
    return operands[0];
  bool isModel = tree[statement].kind == Kind::Import && operands.size() > 1;
  return isModel ? operands[1] : NodeId();
}

namespace {

struct Reach {
  using Place = std::pair<const Tree *, NodeId>;

  /// Imports are nested no deeper than the first reading has allowed.
  void collect(const File &file) {
    const Tree &tree = file.tree;
    auto readImport = [&](StringRef text) {
      Diagnostics unheard(llvm::nulls());
      collect(imports.emplace_back(format.readSyntax(text, {}, unheard)));
    };
    for (NodeId statement : file.statements) {
      if (NodeId word = definedBy(tree, statement); word.isValid()) {
        unreached[{tree[word].token, tree[word].operandCount}] = {&tree,
                                                                  statement};
      } else if (tree[statement].kind == Kind::Import) {
        const Node &path = tree[tree.operands(statement).front()];
        surroundings.readSource(frontend::unquote(path.token), path.loc(),
                                seenFiles, readImport);
      }
    }
  }

  void followCalls() {
    while (!pending.empty()) {
      auto [tree, node] = pending.pop_back_val();
      if ((*tree)[node].kind == Kind::Call) {
        const Node &callee = (*tree)[tree->operands(node).front()];
        call(callee.token, callee.operandCount);
      }
      for (ArrayRef<NodeId> part : {tree->operands(node), tree->bodies(node)})
        for (NodeId child : part)
          pending.push_back({tree, child});
    }
  }

  /// `P[2]` is `P_2`, so either may be defined as the other.
  void call(StringRef name, size_t indexCount) {
    reach(name, indexCount);
    for (size_t end = 0; end != name.size(); ++end)
      if (name[end] == '_')
        reach(name.take_front(end),
              name.drop_front(end).count('_') + indexCount);
    if (indexCount == 0)
      return;
    std::string stem = name.str() + "_";
    for (auto next = unreached.lower_bound({stem, 0});
         next != unreached.end() &&
         next->first.first.take_front(stem.size()) == stem;
         next = unreached.erase(next))
      pending.push_back(next->second);
  }

  void reach(StringRef name, size_t indexCount) {
    if (auto found = unreached.extract({name, indexCount}))
      pending.push_back(found.mapped());
  }

  const Format &format;
  Surroundings &surroundings;
  llvm::StringSet<> seenFiles = {};
  std::deque<File> imports = {};
  /// The definitions by name and number of indices, until they are reached.
  std::map<std::pair<StringRef, size_t>, Place> unreached = {};
  SmallVector<Place> pending = {};
};

} // namespace

/// Drops the definitions that no call in the text leads to, from `init` or from
/// an assertion. A library is left whole. The `surroundings` provide the
/// imported files, because those may call the definitions of `file`.
static void pruneSyntax(File &file, const Format &format,
                        Surroundings &surroundings) {
  const Tree &tree = file.tree;
  if (llvm::none_of(file.statements,
                    [&](NodeId id) { return tree[id].kind == Kind::Init; }))
    return;
  Reach search{format, surroundings};
  search.collect(file);
  for (NodeId id : file.statements)
    if (tree[id].kind == Kind::Init || tree[id].kind == Kind::Assertion)
      search.pending.push_back({&tree, id});
  search.followCalls();
  llvm::erase_if(file.statements, [&](NodeId statement) {
    NodeId word = definedBy(tree, statement);
    return word.isValid() && search.unreached.contains(
                                 {tree[word].token, tree[word].operandCount});
  });
}

void driver::writeTidied(const Input &input, const Artifact &result,
                         bool keepsComments, const TranslateOptions &options,
                         Importer &importer, Diagnostics &diagnostics,
                         raw_ostream &out) {
  const Format &from = input.format;
  Comments comments =
      keepsComments ? from.readComments(input.text) : Comments();
  const auto *module = std::get_if<pi::Module>(&result);
  if (module && !(module->differsFromSource && mayWriteTree(from, options)))
    return writePi(*module, out, comments);
  // The first reading has reported all there is.
  Diagnostics unheard(llvm::nulls());
  syntax::File file;
  if (from.readSyntax)
    file = from.readSyntax(input.text, options.reading, unheard);
  if (!module)
    return writeRtm(std::get<rtm::Machine>(result), out, comments, file);
  for (const std::string &name : importer.importedOverrides)
    diagnostics.warning(
        "-D" + name +
        " does not reach the imported file that declares it without --expand");
  if (options.prunes)
    pruneSyntax(file, from, importer);
  writeSyntax(file, comments, out);
}
