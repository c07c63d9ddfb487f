#include "Frontend/Expansion/Evaluator.h"

#include "Frontend/TokenText.h"
#include "IR/Verifier.h"
#include "Support/Excerpt.h"

#include "llvm/Support/MathExtras.h"
#include "llvm/Support/SaveAndRestore.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::frontend;
using syntax::Kind;

/// A step makes a term or a name, or computes an operator.
static constexpr uint64_t mostSteps = 4'000'000, bytesPerStep = 16;

void Evaluator::spend(uint64_t steps, NodeId where) {
  if (isPlain)
    return;
  if (steps > mostSteps - work)
    fail(where, "the expansion is too large, or never ends: it takes more "
                "than " +
                    Twine(mostSteps) + " steps");
  work += steps;
}

std::vector<std::string> Evaluator::constNames() const {
  std::vector<std::string> names;
  for (const auto &entry : consts)
    names.push_back(entry.first.str());
  return names;
}

void Evaluator::evaluateConsts() {
  for (auto &[name, entry] : consts)
    evaluate(entry, entry.content);
}

const std::variant<Value, ValueSet> &Evaluator::evaluate(Const &entry,
                                                         NodeId use) {
  if (entry.result)
    return *entry.result;
  if (std::exchange(entry.isBeingEvaluated, true))
    fail(use, quoteExcerpt(tree[use].token) + " is defined by itself");
  llvm::SaveAndRestore<unsigned> depth(
      constDepth, constDepth + tree[entry.content].height + 1);
  if (constDepth > maxNesting + 1)
    fail(use, "too many constants wait for later ones; define this one first");
  if (isSet(entry.content))
    return entry.result.emplace(setOf(entry.content));
  return entry.result.emplace(valueOf(entry.content));
}

bool Evaluator::isSet(NodeId id) {
  Kind kind = tree[id].kind;
  return kind == Kind::Set || kind == Kind::Range ||
         (kind == Kind::Const && hasConst(tree[id].token) &&
          std::holds_alternative<ValueSet>(meaningOfConst(id)));
}

ValueSet Evaluator::setOf(NodeId id, bool isInBrackets) {
  ArrayRef<NodeId> operands = tree.operands(id);
  if (!isSet(id))
    fail(id, quoteExcerpt(tree[id].token) + " is a value, not a set such as " +
                 quoteExcerpt("1.." + tree[id].token.str()));
  if (tree[id].kind == Kind::Const)
    return std::get<ValueSet>(meaningOfConst(id));
  if (tree[id].kind == Kind::Range)
    return {integerOf(operands[0], isInBrackets),
            integerOf(operands[1], isInBrackets)};
  std::vector<Value> members;
  std::set<Value> seen;
  for (NodeId operand : operands)
    if (Value member = valueOf(operand, isInBrackets);
        seen.insert(member).second)
      members.push_back(std::move(member));
  return ValueSet(std::move(members));
}

int64_t Evaluator::integerOf(NodeId id, bool isInBrackets) {
  Value value = operandOf(id, {Place::Integer, isInBrackets}).value;
  if (!value.integer())
    fail(id, quoteExcerpt(tree[id].token) + " is the constant " +
                 quoteExcerpt(value.spelling()) + " here, not an integer");
  return *value.integer();
}

int64_t Evaluator::compute(NodeId id, bool isInBrackets) {
  Kind kind = tree[id].kind;
  int64_t left = integerOf(tree.operands(id)[0], isInBrackets);
  int64_t right = integerOf(tree.operands(id)[1], isInBrackets);
  int64_t result = 0;
  bool overflows = false;
  if (kind == Kind::Add) {
    overflows = llvm::AddOverflow(left, right, result) != 0;
  } else if (kind == Kind::Subtract) {
    overflows = llvm::SubOverflow(left, right, result) != 0;
  } else if (kind == Kind::Multiply || (kind == Kind::Divide && right == -1)) {
    overflows = llvm::MulOverflow(left, right, result) != 0;
  } else if (right == 0) {
    fail(id, "division by 0");
  } else if (right != -1) {
    // C++ rounds towards 0, and we round down.
    bool isRoundedUp = left % right != 0 && (left < 0) != (right < 0);
    result = kind == Kind::Divide ? left / right - (isRoundedUp ? 1 : 0)
                                  : left % right + (isRoundedUp ? right : 0);
  }
  if (overflows)
    fail(id, Twine(left) + " " + tree[id].token + " " + Twine(right) +
                 " does not fit in an integer of 64 bits");
  return result;
}

Evaluator::Operand Evaluator::operandOf(NodeId id, Place place) {
  spend(1, id);
  if (tree[id].kind == Kind::Word)
    return readWord(id, place);
  if (isSet(id))
    fail(id, quoteExcerpt(tree[id].token) + " is a set, not one value");
  // Outside π source, a constant may start with a capital.
  if (tree[id].kind == Kind::Const && !hasConst(tree[id].token))
    return {{}, {tree[id].token.str()}};
  if (tree[id].kind == Kind::Const)
    return {{}, std::get<Value>(meaningOfConst(id))};
  return {{}, {compute(id, place.isInBrackets)}};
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

Evaluator::Operand Evaluator::readWord(NodeId word, Place place) {
  std::string spelling = spellingOf(word);
  Meaning meaning = lookUp(spelling, word);
  if (meaning.value)
    return {{}, *meaning.value};
  if (std::string misfit = explainMisfit(
          spelling, tree[word].token.front() == '"', meaning.binding, place);
      !misfit.empty())
    fail(word, misfit);
  if (meaning.name.isValid())
    return {meaning.name};
  return {{}, Value::ofSpelling(spelling)};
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
