// The configuration of the steered machine, with names as they are spelled.
// `Steering` takes the steps where there is a choice, and `sem::Runner` takes
// the others. A cell holds at most one name, and a rule chooses at most one.

#include "Steering/Steering.h"

#include "Support/Bounds.h"

using namespace rtmpi;
using namespace rtmpi::guess;
using namespace rtmpi::sem;

/// The user's limit on states does not bound the tape, as none are stored.
static constexpr Limits tapeLimits{.maxStates = UINT64_MAX};

/// Returns the first functor if the table has none with that tag and arity.
static FunctorId findFunctor(const IndexVector<FunctorId, Functor> &functors,
                             rtm::TagId tag, uint32_t arity) {
  for (FunctorId id : functors.ids())
    if (functors[id].tag == tag && functors[id].arity == arity)
      return id;
  return FunctorId(0);
}

Steering::Steering(const rtm::Machine &machine, const Limits &limits)
    : maxSteps(bounds::steeredSteps.under(limits)),
      monitor{machine.tags.find(execState),
              std::vector<bool>(machine.rules.size())},
      universe(ModelRef(machine)), table(machine, universe),
      matcher(table, universe), store(table),
      runner(std::in_place, table, universe, store, tapeLimits, &monitor) {
  for (uint32_t index = 0; index < universe.constantCount(); ++index)
    spellings.intern(universe.constantSpelling(Name::fixed(index)));
}

Error Steering::start() {
  current = {};
  current.state = table.initial;
  Error error = runToEnd(/*mayAccept=*/false);
  // Init has a state for each sign of the term, and never runs again. A new
  // runner has the room of those rules free, so later states run faster.
  runner.emplace(table, universe, store, tapeLimits, &monitor);
  return error;
}

void Steering::place(Tokens term) {
  const auto &tags = table.machine.tags;
  current = {};
  current.state.functor =
      findFunctor(table.stateFunctors, tags.find(genState), 0);
  term.push_back({Sign::Hash});
  for (const Token &token : term) {
    TaggedNames symbol;
    if (token.sign == Sign::Name)
      symbol.names.push_back(nameOf(token.name));
    symbol.functor =
        findFunctor(table.symbolFunctors, tags.find(spellingOf(token.sign).tag),
                    symbol.names.size());
    store.push(current.left, symbol);
  }
}

Error Steering::runToChoice() {
  SilentRun result = runner->run(current, maxSteps);
  store.keepOnly(current);
  if (result.end == SilentRun::End::Stopped)
    return Error::success();
  return llvm::make_error<LimitError>(
      "the machine has not come to a choice within " + Twine(maxSteps) +
          " steps",
      std::vector<std::string>{"--max-states raises this bound too"});
}

std::vector<Steering::Option> Steering::findOptions(StringRef chosen) {
  Name name = nameOf(chosen);
  std::vector<Option> options;
  for (uint32_t position :
       table.rulesFor(current.state.functor, current.head.functor)) {
    const CompiledRule &rule = table.rules[position];
    if (!matcher.match(rule, current.state.names, current.head.names) ||
        !matcher.choose(name))
      continue;
    Option &option =
        options.emplace_back(Option{position, {rule.kind}, {}, current.head});
    if (!option.action.isSilent())
      option.action.channel = spell(matcher[rule.channel]);
    for (auto [object, isExtruded] : rule.objects)
      option.action.objects.push_back({spell(matcher[object]), isExtruded});
    matcher.apply(option.target, option.written);
  }
  return options;
}

void Steering::take(const Option &option) {
  monitor.hasFired[option.rule] = true;
  current.state = option.target;
  current.head = option.written;
  store.moveHead(current, table.rules[option.rule].move);
}

std::optional<Token> Steering::tokenOf(const TaggedNames &symbol) const {
  StringRef tag = table.tagOfSymbol(symbol).value_or("");
  const auto *found = llvm::find_if(
      signSpellings, [&](SignSpelling each) { return each.tag == tag; });
  if (found == std::end(signSpellings))
    return std::nullopt;
  return Token{static_cast<Sign>(found - signSpellings),
               symbol.names.empty() ? "" : spell(symbol.names[0])};
}

std::string Steering::describe(const TaggedNames &symbol) const {
  std::string tag = table.tagOfSymbol(symbol).value_or("_").str();
  return symbol.names.empty() ? tag : tag + "(" + spell(symbol.names[0]) + ")";
}

Expected<Tokens> Steering::tape() const {
  Tokens tokens;
  for (const TaggedNames &symbol : store.contentsOf(current)) {
    std::optional<Token> token = tokenOf(symbol);
    if (!token)
      return faultHere("has left " + describe(symbol) + " on the tape, and is");
    tokens.push_back(std::move(*token));
  }
  return tokens;
}

Expected<Tokens> Steering::term() const {
  if (Error error = expectState(genState))
    return error;
  Expected<Tokens> tokens = tape();
  if (!tokens)
    return tokens;
  TapeHalf left = current.left;
  TaggedNames neighbour;
  store.pop(left, neighbour);
  if (tokenOf(neighbour) != Token{Sign::Hash} ||
      current.head.functor != RuleTable::blank || current.right.top != 0)
    return faultHere("is not just behind a final #");
  tokens->pop_back();
  return tokens;
}

Error Steering::faultHere(const Twine &what) const {
  return fault("the machine " + what + " in state " + state() + " on " +
               describe(current.head));
}

Error Steering::runToEnd(bool mayAccept) {
  if (Error error = runToChoice())
    return error;
  if (state() == genState || (mayAccept && state() == execState))
    return Error::success();
  return faultHere(findOptions().empty() ? "has no rule"
                                         : "has other than one silent step");
}

Expected<bool> Steering::guess(Tokens tokens) {
  tokens.push_back({Sign::Hash});
  for (const Token &token : tokens) {
    if (Error error = expectState(genState))
      return error;
    std::vector<Option> options = findOptions(token.name);
    auto writing = llvm::find_if(options, [&](const Option &option) {
      return option.action.isSilent() && tokenOf(option.written) == token;
    });
    if (writing == options.end())
      return faultHere(
          "cannot write " + spellingOf(token.sign).tag +
          (token.sign == Sign::Name ? "(" + token.name + ")" : ""));
    take(*writing);
  }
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
