#include "Driver/SyntaxPruning.h"

#include "Frontend/TokenText.h"

#include "llvm/ADT/STLExtras.h"

#include <deque>
#include <map>

using namespace rtmpi;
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
  struct Place {
    const Tree *tree;
    NodeId node;
  };

  void collect(const File &file);
  void followCalls();
  void call(StringRef name, size_t indexCount);
  void reach(StringRef name, size_t indexCount);

  const driver::Format &format;
  Surroundings &surroundings;
  llvm::StringSet<> seenFiles = {};
  std::deque<File> imports = {};
  /// The definitions by name and number of indices, until they are reached.
  std::map<std::pair<StringRef, size_t>, Place> unreached = {};
  std::vector<Place> pending = {};
};

} // namespace

/// Imports are nested no deeper than the first reading has allowed.
void Reach::collect(const File &file) {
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

void Reach::reach(StringRef name, size_t indexCount) {
  if (auto found = unreached.extract({name, indexCount}))
    pending.push_back(found.mapped());
}

/// `P[2]` is `P_2`, so either may be defined as the other.
void Reach::call(StringRef name, size_t indexCount) {
  reach(name, indexCount);
  for (size_t end = 0; end != name.size(); ++end)
    if (name[end] == '_')
      reach(name.take_front(end), name.drop_front(end).count('_') + indexCount);
  if (indexCount == 0)
    return;
  std::string stem = name.str() + "_";
  for (auto next = unreached.lower_bound({stem, 0});
       next != unreached.end() &&
       next->first.first.take_front(stem.size()) == stem;
       next = unreached.erase(next))
    pending.push_back(next->second);
}

void Reach::followCalls() {
  while (!pending.empty()) {
    auto [tree, node] = pending.back();
    pending.pop_back();
    if ((*tree)[node].kind == Kind::Call) {
      const Node &callee = (*tree)[tree->operands(node).front()];
      call(callee.token, callee.operandCount);
    }
    for (ArrayRef<NodeId> part : {tree->operands(node), tree->bodies(node)})
      for (NodeId child : part)
        pending.push_back({tree, child});
  }
}

void driver::pruneSyntax(File &file, const Format &format,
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
