// JFLAP's machines with several tapes and its automata, from their XML to the
// ends of all their runs, against naive simulators.

#include "Frontend/Languages.h"
#include "Passes/ClassicalToRtm/ClassicalToRtm.h"
#include "Semantics/Simulation/Search.h"
#include "Unit/Support/Property.h"

#include "llvm/ADT/StringExtras.h"

#include "gtest/gtest.h"

#include <set>

namespace rtmpi::test {
namespace {

using llvm::cantFail;

constexpr unsigned mostSteps = 40, mostConfigurations = 300;

/// `_` is the blank. A Turing machine has a character for each tape in each
/// word, and an automaton has its pop and push in `write` and `move`.
struct Arrow {
  unsigned from, to;
  std::string read, write, move;
};

/// State 0 is initial, and the last one is final.
struct Drawn {
  std::string type;
  unsigned tapeCount, stateCount;
  std::vector<Arrow> arrows = {};
  std::string word = {};
};

std::string randomWord(Random &random, StringRef letters, unsigned length) {
  std::string word;
  while (word.size() < length)
    word += letters[random.below(letters.size())];
  return word;
}

Drawn draw(StringRef type, const std::string &seed) {
  Random random(std::stoul(seed));
  Drawn drawn{type.str(), random.between(2, 3), random.between(3, 5)};
  bool isTuring = type == "turing";
  auto some = [&](StringRef letters, unsigned most) {
    return randomWord(random, letters,
                      isTuring ? drawn.tapeCount : random.below(most + 1));
  };
  for (unsigned left = random.between(6, 14); left > 0; --left) {
    unsigned from = random.below(drawn.stateCount - (isTuring ? 1 : 0));
    drawn.arrows.push_back({from, random.below(drawn.stateCount),
                            some(isTuring ? "ab_~~" : "aab", 2),
                            some(isTuring ? "ab_~" : "ZZa", 2),
                            some(isTuring ? "LRS" : "Za", 3)});
  }
  drawn.word = randomWord(random, "aab", random.below(6));
  return drawn;
}

std::string toXml(const Drawn &drawn) {
  auto element = [](const std::string &name, const std::string &text,
                    const std::string &attribute = "") {
    return "<" + name + attribute + ">" + (text == "_" ? "" : text) + "</" +
           name + ">";
  };
  std::string xml = element("type", drawn.type) +
                    element("tapes", std::to_string(drawn.tapeCount));
  for (unsigned state = 0; state < drawn.stateCount; ++state)
    xml += element("state",
                   std::string(state == 0 ? "<initial/>" : "") +
                       (state + 1 == drawn.stateCount ? "<final/>" : ""),
                   " id='" + std::to_string(state) + "'");
  for (const auto &[from, to, read, write, move] : drawn.arrows) {
    std::string parts = element("from", std::to_string(from)) +
                        element("to", std::to_string(to));
    if (drawn.type != "turing")
      parts +=
          element("read", read) + element("pop", write) + element("push", move);
    for (unsigned i = 0; drawn.type == "turing" && i < drawn.tapeCount; ++i) {
      std::string tape = " tape='" + std::to_string(i + 1) + "'";
      parts += element("read", {read[i]}, tape) +
               element("write", {write[i]}, tape) +
               element("move", {move[i]}, tape);
    }
    xml += element("transition", parts) + "\n";
  }
  return element("structure", xml);
}

struct Configuration {
  unsigned state, steps;
  std::vector<std::string> tapes;
  std::vector<size_t> heads;
};

std::optional<Configuration> take(const Arrow &arrow, Configuration next,
                                  bool isTuring) {
  if (arrow.from != std::exchange(next.state, arrow.to))
    return std::nullopt;
  ++next.steps;
  for (size_t i = 0; isTuring && i < next.tapes.size(); ++i) {
    char &cell = next.tapes[i][next.heads[i]];
    if (arrow.read[i] != '~' && arrow.read[i] != cell)
      return std::nullopt;
    cell = arrow.write[i] == '~' ? cell : arrow.write[i];
    next.heads[i] += StringRef("LSR").find(arrow.move[i]) - 1;
  }
  if (isTuring)
    return next;
  if (!next.tapes[0].substr(next.heads[0]).starts_with(arrow.read) ||
      !next.tapes[1].substr(next.heads[1]).starts_with(arrow.write))
    return std::nullopt;
  next.heads[0] += arrow.read.size();
  next.tapes[1].replace(next.heads[1], arrow.write.size(), arrow.move);
  return next;
}

/// Spells the state and the tapes as `run` does.
std::string show(const Configuration &at) {
  std::string line = "q" + std::to_string(at.state) + " :";
  for (size_t i = 0; i < at.tapes.size(); ++i) {
    std::string tape = at.tapes[i];
    tape.insert(at.heads[i], "^");
    tape.insert(at.heads[i] + 2, "$");
    line += i == 0 ? "" : " |";
    for (char c : StringRef(tape).trim('_'))
      line += c == '^'             ? " ["
              : c == '$'           ? "]"
              : line.back() == '[' ? std::string{c}
                                   : std::string{' ', c};
  }
  return line;
}

/// Each end gives the outcome, the number of steps, the state and the tapes.
using Ends = std::set<std::string>;

std::optional<Ends> naiveEnds(const Drawn &drawn) {
  bool isTuring = drawn.type == "turing";
  std::string margin(mostSteps + 1, '_');
  Configuration start{0, 0, {}, {}};
  start.tapes.resize(isTuring ? drawn.tapeCount : 2,
                     margin + (isTuring ? "" : "Z") + margin);
  start.tapes[0] = margin + drawn.word + margin;
  start.heads.resize(start.tapes.size(), margin.size());
  std::vector<Configuration> found{start};
  Ends ends;
  for (size_t next = 0; next < found.size(); ++next) {
    Configuration at = found[next];
    if (at.steps == mostSteps || found.size() > mostConfigurations)
      return std::nullopt;
    bool accepts = at.state + 1 == drawn.stateCount &&
                   (isTuring || at.tapes[0][at.heads[0]] == '_');
    size_t known = found.size();
    for (const Arrow &arrow : drawn.arrows)
      if (auto target = take(arrow, at, isTuring); target && !accepts)
        found.push_back(*target);
    if (found.size() == known)
      ends.insert((accepts ? "halt<accept> " : "halt<reject> ") +
                  std::to_string(at.steps) + " " + show(at));
  }
  return ends;
}

bool naiveAccepts(const Drawn &drawn) {
  std::set<std::pair<unsigned, size_t>> reached{{0, 0}};
  for (size_t known = 0; known != reached.size();) {
    known = reached.size();
    for (auto [state, head] : std::set(reached))
      for (const Arrow &arrow : drawn.arrows)
        if (arrow.from == state &&
            drawn.word.substr(head).starts_with(arrow.read))
          reached.insert({arrow.to, head + arrow.read.size()});
  }
  return reached.contains({drawn.stateCount - 1, drawn.word.size()});
}

Ends loweredEnds(const Drawn &drawn, bool asks) {
  std::string xml = toXml(drawn);
  Diagnostics diagnostics(llvm::nulls());
  classical::Machine machine =
      frontend::jflapLanguage.readClassical(xml, diagnostics).value();
  trace::Trace actions;
  if (asks) {
    for (char letter : drawn.word)
      actions.push_back({ActionKind::Input, {letter}});
    actions.push_back({ActionKind::Input, "start"});
  } else {
    machine.word = machine.parseWord(drawn.word);
  }
  auto lowered = cantFail(lowerClassical(std::move(machine), asks ? "ab" : ""));
  auto simulator = cantFail(sem::Simulator::create(
      lowered.machine, Limits(), sem::Simulator::Use::Run, &lowered.origin));
  sem::Replay replay(*simulator, simulator->start(), actions,
                     sem::SilentSteps::Hidden);
  EXPECT_TRUE(cantFail(replay.run(actions.size())));
  std::vector<std::pair<sem::Situation, uint64_t>> waiting{
      {asks ? replay.path().back().target : simulator->start(),
       replay.pathLength()}};
  Ends ends;
  while (!waiting.empty() && waiting.back().second <= mostSteps) {
    auto [at, count] = waiting.back();
    waiting.pop_back();
    count += simulator->settle(at, 1'000'000).countedSteps();
    sem::StepList steps;
    cantFail(simulator->findSteps(at, steps));
    EXPECT_FALSE(steps.empty());
    for (size_t i = 0; i < steps.size(); ++i)
      if (trace::Event action = simulator->instantiate(at, steps[i]);
          action.isSilent())
        waiting.emplace_back(sem::Situation::after(steps[i].target, at.names),
                             count + simulator->countStepFrom(at));
      else
        ends.insert(trace::spell(action) + " " + std::to_string(count) + " " +
                    simulator->system().describe(at.state, {}));
  }
  return ends;
}

std::string randomSeed(Random &random) {
  return std::to_string(random.below(1U << 30));
}

Sample endsAsNaively(const Drawn &drawn) {
  std::optional<Ends> ends = naiveEnds(drawn);
  if (!ends)
    return Sample::Skipped;
  for (bool asks : {false, true})
    EXPECT_EQ(loweredEnds(drawn, asks), *ends) << drawn.word << toXml(drawn);
  bool isShort = llvm::all_of(*ends, [](StringRef end) {
    return end.contains("> 0 ") || end.contains("> 1 ");
  });
  return isShort ? Sample::Trivial : Sample::Complete;
}

TEST(Jflap, MachinesWithTwoAndThreeTapesAgreeWithANaiveSimulator) {
  checkProperty({.count = 2500, .completePercent = 8}, randomSeed,
                [](auto &seed) { return endsAsNaively(draw("turing", seed)); });
}

TEST(Jflap, PushdownAutomataAgreeWithANaiveSimulator) {
  checkProperty({.count = 1000, .completePercent = 10}, randomSeed,
                [](auto &seed) { return endsAsNaively(draw("pda", seed)); });
}

TEST(Jflap, AFiniteAutomatonAcceptsIfAnyRunDoes) {
  auto property = [](const std::string &seed) {
    Drawn drawn = draw("fa", seed);
    bool accepts = naiveAccepts(drawn);
    for (bool asks : {false, true}) {
      std::string ends = llvm::join(loweredEnds(drawn, asks), "\n");
      EXPECT_EQ(ends.rfind("halt<"), 0U) << ends;
      EXPECT_EQ(ends.starts_with("halt<accept> " +
                                 std::to_string(drawn.word.size()) + " "),
                accepts)
          << ends << drawn.word << toXml(drawn);
    }
    return accepts ? Sample::Complete : Sample::Bounded;
  };
  checkProperty({.count = 1000, .completePercent = 15, .boundedPercent = 15},
                randomSeed, property);
}

} // namespace
} // namespace rtmpi::test
