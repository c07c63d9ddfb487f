// Prints a formula as a source would have it.

#include "IR/Claim/Claim.h"
#include "IR/Spelling.h"
#include "IR/Syntax/Syntax.h"

#include "llvm/ADT/StringExtras.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::claim;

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

static std::optional<syntax::Infix> infixOf(Kind kind) {
  using enum syntax::Kind;
  static const std::map<Kind, syntax::Kind> infixes{{Kind::And, And},
                                                    {Kind::Or, Or},
                                                    {Kind::Choice, Choice},
                                                    {Kind::Sequence, Sequence},
                                                    {Kind::Implies, Implies}};
  auto found = infixes.find(kind);
  return found == infixes.end() ? std::nullopt : syntax::infixOf(found->second);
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
  const auto &[kind, operands, items, loc] = formula[id];
  std::optional<syntax::Infix> infix = infixOf(kind);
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
