#include "Steering/Steering.h"

#include "Passes/PiToRtm/Guess/Machine.h"
#include "Steering/Processes.h"
#include "Support/Bounds.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::guess;
using Cell = ConcreteMachine::Cell;
using Option = ConcreteMachine::Option;

Error guess::fault(const Twine &message) {
  return llvm::createStringError(llvm::inconvertibleErrorCode(), message);
}

static std::string describe(const Cell &cell) {
  if (cell.name)
    return (cell.tag + "(" + *cell.name + ")").str();
  return cell.tag.empty() ? "_" : cell.tag.str();
}

static Error faultHere(const ConcreteMachine &machine, const Twine &what) {
  return fault("the machine " + what + " in state " + machine.stateTag() +
               " on " + describe(machine.cellOf(machine.current.head)));
}

static Cell toCell(const Token &token) {
  StringRef tag = spellingOf(token.sign).tag;
  return token.sign == Sign::Name ? Cell{tag, token.name} : Cell{tag};
}

static Error expectState(const ConcreteMachine &machine, StringRef tag) {
  return machine.stateTag() == tag
             ? Error::success()
             : faultHere(machine, "should be in " + tag + ", but is");
}

static Error runToChoice(ConcreteMachine &machine, uint64_t maxSteps) {
  if (machine.run(maxSteps))
    return Error::success();
  return llvm::make_error<LimitError>(
      "the machine has not come to a choice within " + Twine(maxSteps) +
          " steps",
      std::vector<std::string>{"--max-states raises this bound too"});
}

/// Runs to Gen, or to Exec if that is allowed.
static Error runToEnd(ConcreteMachine &machine, uint64_t maxSteps,
                      bool mayAccept) {
  if (Error error = runToChoice(machine, maxSteps))
    return error;
  if (machine.stateTag() == genState ||
      (mayAccept && machine.stateTag() == execState))
    return Error::success();
  return faultHere(machine, machine.findOptions().empty()
                                ? "has no rule"
                                : "has other than one silent step");
}

static Error write(ConcreteMachine &machine, const Token &token) {
  if (Error error = expectState(machine, genState))
    return error;
  for (const Option &option : machine.findOptions(token.name))
    if (option.action.isSilent() &&
        machine.cellOf(option.written) == toCell(token)) {
      machine.take(option);
      return Error::success();
    }
  return faultHere(machine, "cannot write " + describe(toCell(token)));
}

/// Takes the machine from Exec to Gen through the state `way`, which is `cnt`
/// or `abrt`. The machine must offer both.
static Expected<TapeAction> leaveExec(ConcreteMachine &machine, StringRef way,
                                      uint64_t maxSteps) {
  if (Error error = expectState(machine, execState))
    return error;
  std::vector<Option> options = machine.findOptions();
  if (options.size() != 1 || !options.front().action.isSilent())
    return faultHere(machine, "has other than one silent step");
  machine.take(options.front());
  if (Error error = runToChoice(machine, maxSteps))
    return error;

  options = machine.findOptions();
  if (options.size() == 2 &&
      machine.tagOf(options.front().target) == abortState)
    std::swap(options.front(), options.back());
  if (options.size() != 2 ||
      machine.tagOf(options[0].target) != continueState ||
      machine.tagOf(options[1].target) != abortState ||
      !options[1].action.isSilent() || options[0].choosesName ||
      options[1].choosesName)
    return faultHere(machine, "does not offer just one action and abort");
  const Option &taken = options[way == continueState ? 0 : 1];
  std::optional<TapeAction> action = fromLabel(taken.action);
  if (!action)
    return faultHere(machine, "offers " + trace::spell(taken.action));
  machine.take(taken);
  if (Error error = runToEnd(machine, maxSteps, /*mayAccept=*/false))
    return error;
  return *action;
}

Steering::Steering(const rtm::Machine &machine, const Limits &limits)
    : maxSteps(bounds::steeredSteps.under(limits)),
      machine(machine, execState) {}

Error Steering::start() {
  machine.reset();
  Error error = runToEnd(machine, maxSteps, /*mayAccept=*/false);
  // Init has a state for each sign of the term, and never runs again.
  machine.forgetCompiledRules();
  return error;
}

void Steering::place(ArrayRef<Token> term) {
  std::vector<Cell> cells;
  for (const Token &token : term)
    cells.push_back(toCell(token));
  cells.push_back(toCell({Sign::Hash}));
  machine.place(genState, cells);
}

Expected<bool> Steering::guess(ArrayRef<Token> tokens) {
  for (const Token &token : tokens)
    if (Error error = write(machine, token))
      return error;
  if (Error error = write(machine, {Sign::Hash}))
    return error;
  if (Error error = expectState(machine, checkState))
    return error;
  if (Error error = runToEnd(machine, maxSteps, /*mayAccept=*/true))
    return error;
  return machine.stateTag() == execState;
}

Expected<TapeAction> Steering::perform() {
  return leaveExec(machine, continueState, maxSteps);
}

Error Steering::abort() {
  return leaveExec(machine, abortState, maxSteps).takeError();
}

Expected<Tokens> Steering::tape() const {
  Tokens tokens;
  for (const Cell &cell : machine.tape()) {
    const auto *found = llvm::find_if(
        signSpellings, [&](SignSpelling each) { return each.tag == cell.tag; });
    if (found == std::end(signSpellings))
      return faultHere(machine,
                       "has left " + describe(cell) + " on the tape, and is");
    tokens.push_back({static_cast<Sign>(found - signSpellings),
                      cell.name.value_or("").str()});
  }
  return tokens;
}

Expected<Tokens> Steering::term() const {
  if (Error error = expectState(machine, genState))
    return error;
  Expected<Tokens> tokens = tape();
  if (!tokens)
    return tokens;
  if (tokens->empty() || tokens->back().sign != Sign::Hash ||
      !machine.isHeadBehindTape())
    return faultHere(machine, "is not just behind a final #");
  tokens->pop_back();
  return tokens;
}

Error Steering::expectTerm(const Term &expected) const {
  Expected<Tokens> found = term();
  if (!found)
    return found.takeError();
  if (*found == encode(expected))
    return Error::success();
  return fault("the machine has left " + show(*found) + " on the tape, not " +
               show(encode(expected)));
}

Error Steering::guessSound(const Derivation &derivation) {
  Expected<bool> isAccepted = guess(encode(derivation));
  if (!isAccepted)
    return isAccepted.takeError();
  return *isAccepted ? Error::success()
                     : fault("the machine rejects a sound derivation");
}

Error Steering::follow(const Derivation &derivation) {
  if (Error error = guessSound(derivation))
    return error;
  Expected<TapeAction> action = perform();
  if (!action)
    return action.takeError();
  if (*action != derivation.action)
    return fault("the machine performs " + trace::spell(toLabel(*action)) +
                 ", not " + trace::spell(toLabel(derivation.action)));
  return expectTerm(*derivation.target);
}

Error Steering::followAndAbort(const Derivation &derivation) {
  if (Error error = guessSound(derivation))
    return error;
  if (Error error = abort())
    return error;
  return expectTerm(*derivation.source);
}
