// What rtmpi prints, it reads: witnesses, runs and labels, with awkward names.

#include "Equivalence/Compare.h"
#include "Frontend/Trace/TraceReader.h"
#include "IR/Lts/Label.h"
#include "IR/Spelling.h"
#include "Semantics/Simulation/Search.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/Property.h"
#include "Unit/Support/RandomPairs.h"

#include "llvm/ADT/StringExtras.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

using Words = std::vector<std::string>;

constexpr auto hidden = sem::SilentSteps::Hidden;
constexpr Limits limits{.maxStates = 300, .maxMemoryMiB = 64};

const Words awkwardNames = {"send",    "recv",  "send", "recv", "fresh", "if",
                            "initial", "names", "tau",  "_",    "other", "i",
                            "in",      "in'",   "n1",   "n1'",  "n2",    "0",
                            "L",       "a b",   "\"",   "\\",   "τ",     "//"};

/// Renames `a` and `b`, which the generators use as constants.
Generator withAwkwardNames(const Generator &generate) {
  return [=](Random &random) {
    Words names = awkwardNames;
    do
      random.shuffle(names);
    while (names[0] == names[1]);
    std::string source = generate(random), result;
    auto isInWord = [&](size_t i) {
      return i < source.size() &&
             (llvm::isAlnum(source[i]) || source[i] == '$');
    };
    for (size_t i = 0; i < source.size(); ++i) {
      if ((source[i] != 'a' && source[i] != 'b') || isInWord(i - 1) ||
          isInWord(i + 1)) {
        result += source[i];
        continue;
      }
      const std::string &name = names[source[i] - 'a'];
      result += isPlainWord(name) ? '"' + name + '"' : spellPiName(name);
    }
    return result;
  };
}

trace::Trace readBack(ModelRef model, const std::string &text) {
  std::string log;
  llvm::raw_string_ostream stream(log);
  Diagnostics diagnostics(stream);
  auto written = readTrace(diagnostics.addSource("trace", text), diagnostics);
  if (!written)
    throw std::runtime_error(log);
  return trace::Disambiguator(model).interpret(*written);
}

std::string spell(const trace::Trace &actions) {
  std::string text;
  for (const trace::Event &action : actions)
    text += trace::spell(action) + " ";
  return text;
}

void expectReplays(ModelRef model, const std::string &text) {
  trace::Trace actions = readBack(model, text);
  auto simulator = orThrow(sem::Simulator::create(model, {}));
  sem::Replay replay(*simulator, simulator->start(), actions, hidden);
  EXPECT_TRUE(orThrow(replay.run(actions.size())))
      << text << "is read as " << spell(actions);
}

Sample runReplays(Compiler &compiler, ModelRef model) {
  if (!compiler.tryExplore(model, View::orbits(), 100))
    return Sample::Skipped;
  auto simulator = orThrow(sem::Simulator::create(model, {}));
  std::mt19937_64 random(1);
  sem::Situation situation = simulator->start();
  trace::Trace actions;
  while (actions.size() < 8) {
    sem::Replay step(*simulator, situation, random, hidden);
    if (!orThrow(step.run(1)))
      break;
    sem::Leg move = step.path().back();
    simulator->reserveNames(actions.emplace_back(move.action));
    situation = move.target;
  }
  EXPECT_EQ(spell(readBack(model, spell(actions))), spell(actions));
  expectReplays(model, spell(actions));
  return actions.empty() ? Sample::Trivial : Sample::Complete;
}

/// The labels along a random path.
Words walk(const lts::Lts &system) {
  Random random(system.transitions.size());
  Words labels;
  for (lts::StateId state = system.initial; labels.size() < 6;) {
    std::vector<lts::Transition> steps;
    llvm::copy_if(system.transitions, std::back_inserter(steps),
                  [&](lts::Transition step) { return step.from == state; });
    if (steps.empty())
      break;
    lts::Transition step = random.pick(steps);
    labels.push_back(system.labels[step.label].str());
    state = step.to;
  }
  return labels;
}

/// Without quotes, a label may be an input that the model could perform.
bool needsQuotes(ModelRef model) {
  sem::Universe universe(model);
  return model.machine() || universe.findConstant("send") ||
         universe.findConstant("recv");
}

Sample labelsReplay(Compiler &compiler, ModelRef model) {
  Sample worth = Sample::Trivial;
  for (View view : {View::orbits(), View::pool(2)}) {
    std::optional<lts::Lts> system = compiler.tryExplore(model, view, 100);
    if (!system)
      return worth;
    for (StringRef text : system->labels)
      EXPECT_EQ(lts::Label::parse(text).text(), text.str());
    Words labels = walk(*system);
    if (!StringRef(llvm::join(labels, "")).contains('('))
      continue;
    expectReplays(model, '"' + llvm::join(labels, "\" \"") + "\" ");
    if (!needsQuotes(model))
      expectReplays(model, llvm::join(labels, "\n") + "\n");
    worth = Sample::Complete;
  }
  return worth;
}

Sample witnessReplays(ModelRef left, ModelRef right) {
  equiv::Comparison result =
      orThrow(equiv::compare(left, right, {.depth = 4, .limits = limits}));
  const auto *trace =
      result.witness
          ? std::get_if<equiv::TraceWitness>(&result.witness->evidence)
          : nullptr;
  if (!trace || !trace->last)
    return Sample::Trivial;
  std::string text;
  for (const equiv::WitnessAction &action : trace->path)
    text += action.text + " ";
  expectReplays(result.witness->side == 0 ? left : right,
                text + trace->last->text + " ");
  return Sample::Complete;
}

void checkModels(Sample (*property)(Compiler &, ModelRef)) {
  checkProperty({100, 20}, withAwkwardNames(randomProcess),
                [&](const std::string &source) {
                  Compiler compiler;
                  return property(compiler, compiler.readProcess(source));
                });
  for (const Generator &generate : {withAwkwardNames(randomOrbitFiniteMachine),
                                    Generator(randomFiniteMachine)})
    checkProperty({100, 20}, generate, [&](const std::string &source) {
      Compiler compiler;
      return property(compiler, compiler.readMachine(source));
    });
}

template <typename Model>
void checkPairs(const Generator &generate,
                Model (Compiler::*read)(const std::string &)) {
  checkProperty({100, 5}, withAwkwardNames(generate),
                [&](const std::string &sources) {
                  Compiler compiler;
                  auto [left, right] = StringRef(sources).split(pairSeparator);
                  return witnessReplays((compiler.*read)(left.str()),
                                        (compiler.*read)(right.str()));
                });
}

TEST(ReadBack, RandomRuns) { checkModels(runReplays); }

TEST(ReadBack, PathsOfStateSpaces) { checkModels(labelsReplay); }

TEST(ReadBack, Witnesses) {
  // Unrelated processes nearly always differ, but soon; near twins do so later.
  checkPairs(
      [](Random &random) {
        return concat(
            {randomProcess(random), pairSeparator, randomProcess(random)});
      },
      &Compiler::readProcess);
  checkPairs(randomProcessPair, &Compiler::readProcess);
  checkPairs(randomMachinePair, &Compiler::readMachine);
}

TEST(ReadBack, Labels) {
  Random random(setting("RTMPI_SEED"));
  for (unsigned round = 0; round < 500; ++round) {
    bool isOutput = random.percent(50);
    std::vector<trace::Object> objects(random.below(4));
    for (trace::Object &object : objects)
      object = {spellLabelName(random.pick(awkwardNames)),
                isOutput && random.percent(30)};
    auto label =
        lts::Label::of(isOutput ? ActionKind::Output : ActionKind::Input,
                       spellLabelName(random.pick(awkwardNames)), objects);
    EXPECT_TRUE(lts::Label::parse(label.text()) == label) << label.text();
    EXPECT_TRUE(label.hasOurNames()) << label.text();
    EXPECT_EQ(lts::sortActions(label.text() + "|z"),
              lts::sortActions("z|" + label.text()));
  }
}

} // namespace
} // namespace rtmpi::test
