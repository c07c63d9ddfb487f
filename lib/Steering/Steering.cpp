#include "Steering/Steering.h"

using namespace rtmpi;
using namespace rtmpi::guess;

Error guess::fault(const Twine &message) {
  return llvm::createStringError(llvm::inconvertibleErrorCode(), message);
}

Error Steering::faultHere(const Twine &what) const {
  return fault("the machine " + what + " in state " + state() + " on " +
               describe(current.head));
}

Error Steering::expectState(StringRef tag) const {
  return state() == tag ? Error::success()
                        : faultHere("should be in " + tag + ", but is");
}

Error Steering::runToEnd(bool mayAccept) {
  if (Error error = runToChoice())
    return error;
  if (state() == genState || (mayAccept && state() == execState))
    return Error::success();
  return faultHere(findOptions().empty() ? "has no rule"
                                         : "has other than one silent step");
}

Error Steering::write(const Token &token) {
  if (Error error = expectState(genState))
    return error;
  for (const Option &option : findOptions(token.name))
    if (option.action.isSilent() && tokenOf(option.written) == token) {
      take(option);
      return Error::success();
    }
  return faultHere("cannot write " + spellingOf(token.sign).tag +
                   (token.sign == Sign::Name ? "(" + token.name + ")" : ""));
}

Expected<bool> Steering::guess(Tokens tokens) {
  tokens.push_back({Sign::Hash});
  for (const Token &token : tokens)
    if (Error error = write(token))
      return error;
  if (Error error = expectState(checkState))
    return error;
  if (Error error = runToEnd(/*mayAccept=*/true))
    return error;
  return state() == execState;
}

Expected<TapeAction> Steering::leaveExec(StringRef way) {
  if (Error error = expectState(execState))
    return error;
  std::vector<Option> options = findOptions();
  if (options.size() != 1 || !options.front().action.isSilent())
    return faultHere("has other than one silent step");
  take(options.front());
  if (Error error = runToChoice())
    return error;

  options = findOptions();
  auto leadsTo = [&](const Option &option, StringRef tag) {
    const sem::CompiledRule &rule = table.rules[option.rule];
    bool choosesName = rule.variableCount > rule.matchedCount;
    return table.tagOfState(option.target) == tag && !choosesName;
  };
  if (options.size() == 2 && leadsTo(options[0], abortState))
    std::swap(options[0], options[1]);
  if (options.size() != 2 || !leadsTo(options[0], continueState) ||
      !leadsTo(options[1], abortState) || !options[1].action.isSilent())
    return faultHere("does not offer just one action and abort");
  const Option &taken = options[way == continueState ? 0 : 1];
  std::optional<TapeAction> action = fromLabel(taken.action);
  if (!action)
    return faultHere("offers " + trace::spell(taken.action));
  take(taken);
  if (Error error = runToEnd(/*mayAccept=*/false))
    return error;
  return *action;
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

Error Steering::follow(const Derivation &derivation, StringRef way) {
  Expected<bool> isAccepted = guess(encode(derivation));
  if (!isAccepted)
    return isAccepted.takeError();
  if (!*isAccepted)
    return fault("the machine rejects a sound derivation");
  Expected<TapeAction> action = leaveExec(way);
  if (!action)
    return action.takeError();
  if (way == abortState)
    return expectTerm(*derivation.source);
  if (*action != derivation.action)
    return fault("the machine performs " + trace::spell(toLabel(*action)) +
                 ", not " + trace::spell(toLabel(derivation.action)));
  return expectTerm(*derivation.target);
}
