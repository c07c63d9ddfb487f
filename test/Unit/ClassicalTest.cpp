// Lowered classical machines against a naive simulator of the original.

#include "Passes/ClassicalToRtm/ClassicalToRtm.h"
#include "Semantics/Machine/Runner.h"
#include "Semantics/Simulation/Search.h"
#include "Unit/Support/Property.h"

#include "llvm/ADT/StringExtras.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

using namespace classical;
using llvm::cantFail;

constexpr unsigned mostSteps = 300;

/// Some states are spelled like those that the lowering adds. Only a word can
/// hold the symbol `c`.
Machine randomMachine(Random &random) {
  Machine machine("0");
  for (const char *state : {"q", "q_stay", "ask", "word_1"})
    machine.states.intern(state);
  machine.parseWord("ab");
  auto state = [&] { return StateId(random.below(4)); };
  auto symbol = [&] { return SymbolId(random.below(3)); };
  auto mostly = [&](auto id) {
    return random.percent(80) ? std::optional(id) : std::nullopt;
  };
  machine.initial = state();
  if (random.percent(30))
    machine.finalStates = {state()};
  for (unsigned left = random.between(4, 20); left > 0; --left) {
    Rule rule{mostly(state()), mostly(state()), mostly(symbol()),
              mostly(symbol())};
    if (!rule.read && random.percent(50))
      rule.exceptions = {symbol()};
    rule.move = static_cast<Move>(random.below(3));
    rule.rank = random.below(12);
    machine.rules.push_back(rule);
  }
  return machine;
}

struct NaiveRun {
  explicit NaiveRun(const Machine &machine)
      : machine(machine), state(machine.initial),
        head(mostSteps + machine.word.head),
        tape(2 * mostSteps + machine.word.symbols.size() + 1, blank) {
    llvm::copy(machine.word.symbols, tape.begin() + mostSteps);
    for (; steps < mostSteps && applicable().size() == 1; ++steps) {
      Rule rule = applicable().front();
      state = rule.target.value_or(state);
      tape[head] = rule.write.value_or(tape[head]);
      head += rule.move == Move::Right ? 1 : 0;
      head -= rule.move == Move::Left ? 1 : 0;
    }
  }

  std::vector<Rule> applicable() const {
    std::vector<Rule> rules;
    if (llvm::is_contained(machine.finalStates, state))
      return rules;
    for (unsigned rank = 0; rank < 12 && rules.empty(); ++rank)
      for (const Rule &rule : machine.rules)
        if (rule.rank == rank && rule.source.value_or(state) == state &&
            rule.read.value_or(tape[head]) == tape[head] &&
            !llvm::is_contained(rule.exceptions, tape[head]))
          rules.push_back(rule);
    return rules;
  }

  std::string word() const {
    std::string text;
    for (SymbolId symbol : tape)
      text += machine.symbols[symbol];
    return StringRef(text).trim('0').str();
  }

  const Machine &machine;
  StateId state;
  size_t head;
  std::vector<SymbolId> tape;
  uint64_t steps = 0;
};

bool isProvedEndless(const rtm::Machine &machine) {
  sem::Universe universe{ModelRef(machine)};
  sem::RuleTable table(machine, universe);
  sem::ConfigurationStore store(table);
  sem::Runner runner(table, universe, store, Limits());
  sem::Configuration start;
  start.state = table.initial;
  return provesRunaway(start, mostSteps, runner, store);
}

/// Expects `actions` and the silent steps after them to end where `naive` does.
void expectSameEnd(const LoweredClassical &lowered, const trace::Trace &actions,
                   const NaiveRun &naive) {
  auto simulator = cantFail(sem::Simulator::create(
      lowered.machine, Limits(), sem::Simulator::Use::Run, &lowered.origin));
  sem::Replay replay(*simulator, simulator->start(), actions,
                     sem::SilentSteps::Hidden);
  ASSERT_TRUE(cantFail(replay.run(actions.size())));
  sem::Situation end =
      actions.empty() ? simulator->start() : replay.path().back().target;
  sem::SilentRun run = simulator->settle(end, 4 * uint64_t{mostSteps});
  EXPECT_EQ(replay.pathLength() + run.countedSteps(), naive.steps);
  std::string word;
  simulator->forEachCell(end, [&](size_t /*tape*/, auto tag, auto /*names*/) {
    word += tag.value_or("0");
  });
  EXPECT_EQ(word, naive.word());

  StringRef state = naive.machine.states[naive.state];
  SymbolId read = naive.tape[naive.head];
  std::string shown = simulator->portray(end).lines.front();
  EXPECT_EQ(StringRef(shown).split(" :").first, state);
  EXPECT_EQ(StringRef(shown).split('[').second.take_front(),
            read == blank ? "_" : naive.machine.symbols[read]);

  sem::StepList steps;
  cantFail(simulator->findSteps(end, steps));
  size_t choices = naive.applicable().size();
  ASSERT_EQ(steps.size(), std::max<size_t>(choices, 1));
  EXPECT_EQ(trace::spell(simulator->instantiate(end, steps[0])),
            choices == 0 ? "halt<" + state.str() + ">" : "tau");
  EXPECT_EQ(simulator->hasOriginalHalted(end), choices == 0);
}

/// The input is the seed of a machine, and a word in which `*` marks the head.
Sample agreesWithNaiveRun(const std::string &input) {
  StringRef seed = StringRef(input).split(' ').first;
  StringRef word = StringRef(input).split(' ').second;
  auto make = [&](StringRef tape) {
    Random random(std::stoul(seed.str()));
    Machine machine = randomMachine(random);
    machine.headMark = '*';
    machine.word = machine.parseWord(tape);
    return machine;
  };
  Machine original = make(word);
  NaiveRun naive(original);
  LoweredClassical lowered = cantFail(lowerClassical(make(word), ""));
  if (isProvedEndless(lowered.machine)) {
    EXPECT_EQ(naive.steps, mostSteps);
    return Sample::Bounded;
  }
  if (naive.steps == mostSteps)
    return Sample::Skipped;
  expectSameEnd(lowered, {}, naive);
  if (!word.contains('*')) {
    trace::Trace actions;
    for (char letter : word)
      actions.push_back({ActionKind::Input, std::string(1, letter)});
    actions.push_back({ActionKind::Input, "start"});
    expectSameEnd(cantFail(lowerClassical(make(""), word.str() + "a")), actions,
                  naive);
  }
  return naive.steps < 2 ? Sample::Trivial : Sample::Complete;
}

TEST(Classical, LoweredMachinesAgreeWithANaiveSimulator) {
  auto generate = [](Random &random) {
    std::string input = std::to_string(random.below(1U << 30)) + " ";
    for (unsigned left = random.below(7); left > 0; --left)
      input += random.pick<char>({'a', 'a', 'b', 'b', '0', '0', 'c', '*'});
    return input;
  };
  checkProperty({.count = 3000, .completePercent = 7, .boundedPercent = 10},
                generate, agreesWithNaiveRun);
}

} // namespace
} // namespace rtmpi::test
