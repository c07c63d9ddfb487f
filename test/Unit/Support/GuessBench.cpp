#include "Unit/Support/GuessBench.h"

#include "Backend/RtmText.h"
#include "Passes/PiToRtm/Guess/Guess.h"

#include "llvm/ADT/StringExtras.h"
#include "gtest/gtest.h"

namespace rtmpi::test {

using namespace naive;

static Error failure(const std::string &message) {
  return llvm::createStringError(llvm::inconvertibleErrorCode(), message);
}

static Error expect(const std::string &what, Expected<Tokens> found,
                    const Tokens &wanted) {
  if (!found)
    return failure(what + ": " + llvm::toString(found.takeError()));
  if (*found != wanted)
    return failure(what + " is " + toGlyphs(*found) + ", not " +
                   toGlyphs(wanted));
  return Error::success();
}

template <typename T>
static std::string textOf(const RtmText &text, const T &part) {
  RtmText::Text result;
  text.format(part, result);
  return result.str().str();
}

static bool isInit(StringRef state) {
  return state == "Ins_Init" || (state.consume_front("s") && !state.empty() &&
                                 llvm::all_of(state, llvm::isDigit));
}

GuessBench::GuessBench(const Tokens &initial)
    : machine(compiler.readMachine(print(guess::buildMachine(initial, {})))),
      driver(machine) {
  // Far more than these short strings need, so that a loop fails soon.
  driver.maxSteps = 50'000'000;
}

std::string GuessBench::run(const Tokens &term, const Tokens &guessed,
                            bool isDerivation) {
  return llvm::toString(runChecked(term, guessed, isDerivation));
}

Error GuessBench::runChecked(const Tokens &term, const Tokens &guessed,
                             bool isDerivation) {
  driver.place(term);
  Expected<bool> isAccepted = driver.guess(guessed);
  if (!isAccepted)
    return isAccepted.takeError();
  if (*isAccepted != isDerivation)
    return failure(*isAccepted ? "accepted" : "rejected");
  if (!isDerivation)
    return expect("the term after Check", driver.term(), term);
  return execute(parseProof(guessed).value());
}

Error GuessBench::execute(const Proof &proof) {
  if (Error error =
          expect("the tape in Exec", driver.tape(), spellConclusion(proof)))
    return error;
  aborts = !aborts;
  if (aborts) {
    if (Error error = driver.leaveExec(guess::abortState).takeError())
      return error;
    return expect("the term after abort", driver.term(), spell(proof.source));
  }
  Expected<guess::TapeAction> action = driver.leaveExec(guess::continueState);
  if (!action)
    return action.takeError();
  if (Error error = expect("the action", encode(*action), spell(proof.action)))
    return error;
  return expect("the target", driver.term(), spell(proof.target));
}

std::string GuessBench::unfiredRules() const {
  RtmText text(machine);
  std::vector<bool> fired = driver.firedRules();
  std::map<std::string, std::string> symbolsByState;
  for (size_t index = 0; index < machine.rules.size(); ++index) {
    const rtm::Rule &rule = machine.rules[index];
    std::string state = textOf(text, rule.source);
    if (fired[index] || isInit(state))
      continue;
    RtmText::Text guards;
    text.formatGuards(rule, guards);
    std::string &symbols = symbolsByState[state];
    symbols += symbols.empty() ? "" : "; ";
    symbols += textOf(text, rule.read) + guards.str().str();
  }
  std::string report;
  llvm::raw_string_ostream out(report);
  for (const auto &[state, symbols] : symbolsByState)
    out << state << ": " << symbols << "\n";
  return out.str();
}

Judgement Trial::add(const Tokens &term, const Tokens &guessed) {
  Judgement judgement = judge(term, guessed);
  ++(judgement.isAccepted() ? accepted : rejected);
  if (judgement.isAccepted())
    rules.insert(judgement.rules.begin(), judgement.rules.end());
  if (judgement.faults.size() == 1)
    loneFaults.insert(judgement.faults[0]);

  // A machine that loops would otherwise take very long to fail.
  constexpr size_t maxDisagreements = 100;
  if (disagreementsBySize.size() == maxDisagreements)
    return judgement;
  std::string problem = bench.run(term, guessed, judgement.isAccepted());
  if (!problem.empty())
    disagreementsBySize.emplace(
        term.size() + guessed.size(),
        toGlyphs(term) + " # " + toGlyphs(guessed) + "\n  machine: " + problem +
            "\n  checker's faults: " + llvm::join(judgement.faults, ", "));
  return judgement;
}

Trial::~Trial() {
  std::cout << "             " << accepted << " derivations, " << rejected
            << " other strings\n";
  unsigned shown = 0;
  for (const auto &[size, disagreement] : disagreementsBySize)
    if (++shown <= 3)
      ADD_FAILURE() << disagreement;
}

std::vector<std::string> rulesOutsideInit(const rtm::Machine &machine) {
  RtmText text(machine);
  std::vector<std::string> rules;
  for (const rtm::Rule &rule : machine.rules) {
    if (isInit(textOf(text, rule.source)))
      continue;
    RtmText::Text line;
    text.format(rule.source, line);
    line += " -> ";
    text.format(rule.target, line);
    line += " : ";
    text.format(rule.label, line);
    text.formatSymbols(rule, line);
    line += rule.move == rtm::Move::Left ? "L" : "R";
    text.formatGuards(rule, line);
    rules.push_back(line.str().str());
  }
  return rules;
}

} // namespace rtmpi::test
