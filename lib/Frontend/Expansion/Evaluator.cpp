#include "Frontend/Expansion/Evaluator.h"

#include "IR/Spelling.h"
#include "IR/Verifier.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/MathExtras.h"
#include "llvm/Support/SaveAndRestore.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::frontend;

/// A step makes a term or a name, or computes an operator.
static constexpr uint64_t mostSteps = 4'000'000, bytesPerStep = 16;

std::string frontend::explainMisfit(StringRef spelling, bool isQuoted,
                                    Binding binding, Place place) {
  if (binding == Binding::Variable || place.need == Place::AnyName)
    return {};
  if (binding == Binding::None && Value::ofSpelling(spelling).integer())
    return {};
  std::string name = quoteExcerpt(spelling);
  if (binding == Binding::Received)
    return name + " is a received name, not a value; to compute with it, " +
           "write " + quoteExcerpt(spellPiName(spelling) + " : 0..N") +
           " in the input";
  if (binding == Binding::Parameter)
    return name + " is a parameter, not a value; to compute with it, make it " +
           "an index, as in " +
           quoteExcerpt("def P[" + spellPiName(spelling) + "]");
  if (binding == Binding::Captured)
    return name + " stands for any name, so it has no value to compute with";
  if (binding == Binding::Private)
    return name + " is a private name, not a value";
  if (!spelling.empty() && llvm::all_of(spelling, llvm::isDigit) &&
      (place.need == Place::Integer || (place.isInBrackets && !isQuoted)))
    return name + (spelling.front() == '0'
                       ? " starts with 0, so it is no integer"
                       : " does not fit in an integer of 64 bits");
  if (place.isInBrackets && !isQuoted)
    return name + " is no index variable; between brackets a constant is " +
           "quoted, and an output is written 'a<x>'";
  if (place.need == Place::Integer)
    return name + " is a constant, not an integer or an index variable";
  return {};
}

void Evaluator::spend(uint64_t steps, NodeId where) {
  if (isPlain)
    return;
  if (steps > mostSteps - work)
    fail(where, "the expansion is too large, or never ends: it takes more "
                "than " +
                    Twine(mostSteps) + " steps");
  work += steps;
}

const std::variant<Value, ValueSet> &Evaluator::meaningOfConst(StringRef use) {
  Const &entry = consts.find(use)->second;
  if (entry.result)
    return *entry.result;
  if (std::exchange(entry.isBeingEvaluated, true))
    refuse(diagnostics, startOf(use),
           quoteExcerpt(use) + " is defined by itself");
  llvm::SaveAndRestore<unsigned> depth(
      constDepth, constDepth + tree[entry.content].height + 1);
  if (constDepth > maxNesting + 1)
    refuse(diagnostics, startOf(use),
           "too many constants wait for later ones; define this one first");
  if (isSet(entry.content))
    return entry.result.emplace(setOf(entry.content));
  return entry.result.emplace(valueOf(entry.content));
}

bool Evaluator::isSet(NodeId id) {
  Kind kind = tree[id].kind;
  if (kind == Kind::Const && consts.count(tree[id].token) != 0)
    return std::holds_alternative<ValueSet>(meaningOfConst(tree[id].token));
  return kind == Kind::Set || kind == Kind::Range;
}

ValueSet Evaluator::setOf(NodeId id, bool isInBrackets) {
  ArrayRef<NodeId> operands = tree.operands(id);
  if (!isSet(id))
    fail(id, quoteExcerpt(tree[id].token) + " is a value, not a set such as " +
                 quoteExcerpt("1.." + tree[id].token.str()));
  if (tree[id].kind == Kind::Const)
    return std::get<ValueSet>(meaningOfConst(tree[id].token));
  if (tree[id].kind == Kind::Range)
    return {integerOf(operands[0], isInBrackets),
            integerOf(operands[1], isInBrackets)};
  llvm::SetVector<Value, std::vector<Value>, std::set<Value>> members;
  for (NodeId operand : operands)
    members.insert(valueOf(operand, isInBrackets));
  return ValueSet(members.takeVector());
}

int64_t Evaluator::integerOf(NodeId id, bool isInBrackets) {
  Value value = operandOf(id, {Place::Integer, isInBrackets}).value;
  if (!value.integer())
    fail(id, quoteExcerpt(tree[id].token) + " is the constant " +
                 quoteExcerpt(value.spelling()) + " here, not an integer");
  return *value.integer();
}

static int64_t compute(Evaluator &evaluator, NodeId id, bool isInBrackets) {
  const syntax::Tree &tree = evaluator.tree;
  Kind kind = tree[id].kind;
  int64_t left = evaluator.integerOf(tree.operands(id)[0], isInBrackets);
  int64_t right = evaluator.integerOf(tree.operands(id)[1], isInBrackets);
  int64_t result = 0;
  bool overflows = false;
  if (kind == Kind::Add) {
    overflows = llvm::AddOverflow(left, right, result) != 0;
  } else if (kind == Kind::Subtract) {
    overflows = llvm::SubOverflow(left, right, result) != 0;
  } else if (kind == Kind::Multiply || (kind == Kind::Divide && right == -1)) {
    overflows = llvm::MulOverflow(left, right, result) != 0;
  } else if (right == 0) {
    evaluator.fail(id, "division by 0");
  } else if (right != -1) {
    // C++ rounds towards 0, and we round down.
    bool isRoundedUp = left % right != 0 && (left < 0) != (right < 0);
    result = kind == Kind::Divide ? left / right - (isRoundedUp ? 1 : 0)
                                  : left % right + (isRoundedUp ? right : 0);
  }
  if (overflows)
    evaluator.fail(id, Twine(left) + " " + tree[id].token + " " + Twine(right) +
                           " does not fit in an integer of 64 bits");
  return result;
}

Evaluator::Operand Evaluator::operandOf(NodeId id, Place place) {
  spend(1, id);
  StringRef token = tree[id].token;
  if (isSet(id))
    fail(id, quoteExcerpt(token) + " is a set, not one value");
  // Outside π source, a constant may start with a capital.
  if (tree[id].kind == Kind::Const)
    return {{},
            consts.count(token) == 0 ? Value{token.str()}
                                     : std::get<Value>(meaningOfConst(token))};
  if (tree[id].kind != Kind::Word)
    return {{}, {compute(*this, id, place.isInBrackets)}};
  std::string spelling = spellingOf(id);
  Meaning meaning = lookUp(spelling, id);
  if (meaning.value)
    return {{}, *meaning.value};
  std::string misfit =
      explainMisfit(spelling, token.front() == '"', meaning.binding, place);
  if (!misfit.empty())
    fail(id, misfit);
  if (meaning.name.isValid())
    return {meaning.name};
  return {{}, Value::ofSpelling(spelling)};
}

size_t Evaluator::decide(NodeId condition, size_t ifTrue, size_t ifFalse,
                         Decisions &graph, pi::Module &module) {
  spend(1, condition);
  ArrayRef<NodeId> sides = tree.operands(condition);
  Kind kind = tree[condition].kind;
  if (kind == Kind::Not)
    return decide(sides[0], ifFalse, ifTrue, graph, module);
  if (kind == Kind::Equal || kind == Kind::Unequal) {
    if (kind == Kind::Unequal)
      std::swap(ifTrue, ifFalse);
    Operand left = operandOf(sides[0]), right = operandOf(sides[1]);
    if (left.binder == right.binder)
      return left.value == right.value ? ifTrue : ifFalse;
    graph.push_back({left.nameIn(module, tree[sides[0]].loc()),
                     right.nameIn(module, tree[sides[1]].loc()), ifTrue,
                     ifFalse});
    return graph.size() - 1;
  }
  if (kind != Kind::And && kind != Kind::Or) {
    int64_t left = integerOf(sides[0]), right = integerOf(sides[1]);
    bool holds = left == right ? kind == Kind::AtMost || kind == Kind::AtLeast
                               : (left < right) == (kind == Kind::Less ||
                                                    kind == Kind::AtMost);
    return holds ? ifTrue : ifFalse;
  }
  // The second test is left alone unless it is needed, as in `n > 0 and 1/n`.
  size_t later = graph.size(), settled = kind == Kind::And ? ifFalse : ifTrue;
  graph.emplace_back();
  size_t first = decide(sides[0], kind == Kind::And ? later : settled,
                        kind == Kind::And ? settled : later, graph, module);
  if (first == settled)
    return first;
  size_t second = decide(sides[1], ifTrue, ifFalse, graph, module);
  // The decision that `second` names may be filled in only later.
  graph[later].ifEqual = second;
  graph[later].isDetour = true;
  return first == later || second == settled ? second : first;
}

Meaning Evaluator::lookUp(StringRef spelling, NodeId use) {
  Meaning meaning = scopes.lookUp(spelling);
  if (meaning.isAmbiguous) {
    diagnostics.error(
        tree[use].loc(),
        "'_' cannot be used, as one input receives it more than once");
    diagnostics.note(meaning.loc, "it is received again here");
  }
  return meaning;
}

std::string Evaluator::spellingOf(NodeId word) {
  std::string spelling = unquote(tree[word].token);
  for (NodeId subscript : tree.operands(word))
    spelling += "_" + valueOf(subscript, /*isInBrackets=*/true).spelling();
  spend(spelling.size() / bytesPerStep, word);
  return spelling;
}

void Evaluator::forEachSpelling(NodeId word,
                                llvm::function_ref<void(StringRef)> visit) {
  StringRef token = tree[word].token;
  if (token.front() != '"' && tree.operands(word).empty()) {
    spend(1 + token.size() / bytesPerStep, word);
    return visit(token);
  }
  SmallVector<ValueSet, 2> sets;
  uint64_t count = 1;
  for (NodeId subscript : tree.operands(word)) {
    sets.push_back(isSet(subscript)
                       ? setOf(subscript, /*isInBrackets=*/true)
                       : ValueSet({valueOf(subscript, /*isInBrackets=*/true)}));
    count = llvm::SaturatingMultiply(count, sets.back().size());
  }
  spend(count, word);
  for (uint64_t position = 0; position < count; ++position) {
    std::string spelling = unquote(token);
    uint64_t period = count;
    for (const ValueSet &set : sets) {
      period /= set.size();
      spelling += "_" + set[position / period % set.size()].spelling();
    }
    spend(spelling.size() / bytesPerStep, word);
    visit(spelling);
  }
}
