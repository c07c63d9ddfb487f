#include "IR/Claim/Claim.h"

#include "IR/Spelling.h"
#include "IR/Syntax/Syntax.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::claim;

Formula Formula::noDeadlock(SMLoc loc) {
  Formula formula;
  formula.root = formula.nodes.add({Kind::Stuck, {}, {}, loc});
  for (Kind kind : {Kind::Not, Kind::Always})
    formula.root = formula.nodes.add({kind, {formula.root}, {}, loc});
  return formula;
}

bool Formula::isSingleAction(NodeId path) const {
  const Node &node = nodes[path];
  if (node.kind != Kind::Choice)
    return node.kind != Kind::Sequence && node.kind != Kind::Star;
  return llvm::all_of(node.operands,
                      [&](NodeId each) { return isSingleAction(each); });
}

void Formula::forEachItem(NodeId id,
                          llvm::function_ref<void(const Item &)> visit) const {
  llvm::for_each(nodes[id].items, visit);
  for (NodeId operand : nodes[id].operands)
    forEachItem(operand, visit);
}

std::vector<std::string> Formula::constants() const {
  std::vector<std::string> found;
  for (const Node &node : nodes)
    for (const Item &item : node.items)
      llvm::append_range(found, item.constants);
  return found;
}

static std::string spell(StringRef name) {
  static constexpr StringRef keywords =
      " _ always and any assert by deadlock diverges equivalent exists false "
      "for forall forever hiding implies inevitably never no not or possibly "
      "refines refute secret true within ";
  if (isPlainWord(name) && keywords.contains((" " + name + " ").str()))
    return '"' + name.str() + '"';
  return name == "0" ? "0" : spellPiName(name);
}

/// The channels of one item are a word with a set of indices.
static std::string spellChannels(ArrayRef<std::string> channels) {
  StringRef stem = channels.empty() ? "c" : StringRef(channels.front());
  for (StringRef channel : channels)
    while (stem.contains('_') && channel.find(stem.str() + "_") != 0)
      stem = stem.rsplit('_').first;
  std::vector<std::string> indices;
  for (StringRef channel : channels) {
    std::string index = spell(channel.substr(stem.size() + 1));
    bool isReady = index.front() == '"' || llvm::all_of(index, llvm::isDigit);
    indices.push_back(isReady ? index : '"' + index + '"');
  }
  return spell(stem) + "[{" + llvm::join(indices, ", ") + "}]";
}

static std::string textOf(const Formula &formula, const Item &item) {
  std::string mark = item.mustBeExtruded ? "^" : "";
  if (item.kind == Item::Constant)
    return item.constants.size() == 1 ? mark + spell(item.constants.front())
                                      : spellChannels(item.constants);
  if (item.kind == Item::Wildcard)
    return mark + "_";
  return mark + (item.kind == Item::Capture ? "?" : "") +
         spell(formula.variables[item.variable]);
}

/// What binds less tightly than `precedence` gets parentheses.
static std::string textOf(const Formula &formula, NodeId id,
                          unsigned precedence) {
  static const std::map<Kind, std::string> words{
      {Kind::True, "true"},          {Kind::False, "false"},
      {Kind::Diverges, "diverges"},  {Kind::Stuck, "deadlock"},
      {Kind::Not, "not "},           {Kind::Except, "not "},
      {Kind::Always, "always "},     {Kind::Never, "never "},
      {Kind::Possibly, "possibly "}, {Kind::Inevitably, "inevitably "},
      {Kind::Forever, "forever "},   {Kind::Any, "any"}};
  static const std::map<Kind, StringRef> infixes{{Kind::And, "and"},
                                                 {Kind::Or, "or"},
                                                 {Kind::Implies, "implies"},
                                                 {Kind::Choice, "+"},
                                                 {Kind::Sequence, "."}};
  const auto &[kind, operands, items, loc] = formula[id];
  std::optional<syntax::Infix> infix;
  if (infixes.contains(kind))
    infix = syntax::findInfix(infixes.at(kind), kind >= Kind::Receives);
  std::vector<std::string> parts;
  for (const Item &item : items)
    parts.push_back(textOf(formula, item));
  for (NodeId operand : operands) {
    bool isPath =
        kind < Kind::Receives && formula[operand].kind >= Kind::Receives;
    bool isPremise = kind == Kind::Implies && parts.empty();
    unsigned own = infix ? infix->precedence : syntax::prefixPrecedence;
    parts.push_back(textOf(formula, operand, isPath ? 0 : own + isPremise));
  }
  if (infix) {
    std::string row = llvm::join(parts, (" " + infix->text + " ").str());
    return infix->precedence < precedence ? "(" + row + ")" : row;
  }
  if (auto word = words.find(kind); word != words.end()) {
    std::string text = word->second + llvm::join(parts, "");
    return text == "always not deadlock" ? "no deadlock" : text;
  }
  std::string rest = llvm::join(llvm::drop_begin(parts), ", ");
  switch (kind) {
  case Kind::Box:
    return "[" + parts[0] + "] " + rest;
  case Kind::Diamond:
    return "<" + parts[0] + "> " + rest;
  case Kind::Star:
    // As in tidied source, a star does not seem to stand under a `not`.
    return formula[operands[0]].kind == Kind::Except ? "(" + parts[0] + ")*"
                                                     : parts[0] + "*";
  case Kind::Sends:
    return parts[0] + "<" + rest + ">";
  case Kind::Receives:
    return parts[0] + (rest.empty() ? "" : "(" + rest + ")");
  default:
    return parts[0] + (kind == Kind::Equal ? " = " : " != ") + rest;
  }
}

std::string Formula::text(NodeId id) const {
  std::string head;
  for (uint32_t i = 0; id == root && i < quantifiedCount; ++i)
    head += (i == 0 ? "forall " : ", ") + spell(variables[VariableId(i)]);
  return head + (head.empty() ? "" : ". ") + textOf(*this, id, 0);
}
