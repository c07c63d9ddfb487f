// The report of a comparison is read back as `run` reads it, and each of its
// lines is replayed on the side that it speaks of.

#include "Driver/Compare/Compare.h"
#include "Frontend/Trace/TraceReader.h"
#include "Semantics/Simulation/Search.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Property.h"
#include "Unit/Support/RandomPairs.h"

#include "gtest/gtest.h"

#include <deque>
#include <iostream>

namespace rtmpi::test {
namespace {

using namespace equiv;

constexpr Limits testLimits{.maxStates = 20'000, .maxMemoryMiB = 64};

/// How many actions of the trace the model performs.
size_t replay(ModelRef model, const WrittenTrace &written) {
  trace::Trace actions = trace::Disambiguator(model).interpret(written.actions);
  auto simulator = orThrow(sem::Simulator::create(model, testLimits));
  sem::Replay search(*simulator, simulator->start(), actions,
                     written.listsSilentSteps ? sem::SilentSteps::Listed
                                              : sem::SilentSteps::Hidden);
  orThrow(search.run(actions.size()));
  return search.performedCount();
}

bool extrudesTwice(const Witness &witness) {
  llvm::StringSet<> shown;
  for (const WitnessAction *action : driver::actionsOf(witness)) {
    shown.insert(action->event.channel);
    for (const auto &[name, isExtruded] : action->event.objects)
      if (!shown.insert(name).second && isExtruded)
        return true;
  }
  return false;
}

struct Replayer {
  void checkReport(const Comparison &comparison, Equivalence equivalence,
                   ArrayRef<ModelRef> sides, const llvm::SourceMgr &sources) {
    const Witness &witness = comparison.witness.value();
    const auto *trace = std::get_if<TraceWitness>(&witness.evidence);
    if (!trace)
      return;
    std::string report;
    llvm::raw_string_ostream out(report);
    driver::printVerdict(comparison,
                         {{"left", "right"}, equivalence, "", {&sources}}, out);
    SCOPED_TRACE(report);
    Diagnostics unheard(llvm::nulls());
    WrittenTrace written =
        readTraceOrReport(unheard.addSource("report", report), unheard).value();
    EXPECT_EQ(replay(sides[witness.side], written),
              trace->path.size() + (trace->last ? 1 : 0));
    EXPECT_EQ(replay(sides[1 - witness.side], written), trace->path.size());
    ++replayed;
    reusing += extrudesTwice(witness) ? 1 : 0;
  }

  Sample checkPair(StringRef text) {
    Compiler compiler;
    std::deque<pi::Module> processes;
    std::deque<rtm::Machine> machines;
    std::vector<ModelRef> sides;
    for (StringRef part : llvm::split(text, pairSeparator)) {
      if (part.contains("initial "))
        sides.emplace_back(
            machines.emplace_back(compiler.readMachine(part.str())));
      else
        sides.emplace_back(
            processes.emplace_back(compiler.readProcess(part.str())));
    }
    unsigned before = replayed;
    for (size_t i = 0; i < std::size(equivalenceNames); ++i) {
      auto equivalence = static_cast<Equivalence>(i);
      Comparison comparison =
          orThrow(compare(sides[0], sides[1], {equivalence, {}, testLimits}));
      if (comparison.verdict == Verdict::Different)
        checkReport(comparison, equivalence, sides, compiler.sources());
    }
    return replayed > before ? Sample::Complete : Sample::Trivial;
  }

  void checkPairs(Rounds rounds, const Generator &generate) {
    checkProperty(rounds, generate,
                  [&](const std::string &text) { return checkPair(text); });
    std::cout << "             " << replayed << " witnesses replayed, of which "
              << reusing << " extrude a name that they have shown\n";
  }

  unsigned replayed = 0, reusing = 0;
};

/// One action of a chain in which every state holds the names `x` and `y`.
struct Link {
  /// In these two, `#` stands for the name that the action uses or replaces.
  std::string prefix, label;
  char name;
};

Link randomLink(Random &random) {
  char name = random.percent(50) ? 'x' : 'y';
  return random.pick<Link>({{"new #.a<#>", "a<^$z>", name},
                            {"new #.a<#>", "a<^$z>", name},
                            {"a(#)", "a($z)", name},
                            {"b<#>", "b<$#>", name},
                            {"tau", "tau", name}});
}

/// Only the machine may extrude a name again. Both hold names after their last
/// use, and the process does so in garbage.
std::string writeChain(const std::vector<Link> &links, Random &random) {
  std::string process = "names a, b; init a(x, y)";
  std::string machine =
      "names a, b; initial s;\ns -> s0($x, $y) : a($x, $y) [_/_] R;\n";
  for (size_t i = 0; i < links.size(); ++i) {
    auto [prefix, label, name] = links[i];
    std::replace(prefix.begin(), prefix.end(), '#', name);
    std::replace(label.begin(), label.end(), '#', name);
    std::string held = "($x, $y)";
    if (StringRef(label).contains('z'))
      std::replace(held.begin(), held.end(), name, 'z');
    bool isFresh = StringRef(label).contains('^') && random.percent(30);
    process += "." + prefix;
    machine += concat({"s", std::to_string(i), "($x, $y) -> s",
                       std::to_string(i + 1), held, " : ", label, " [_/_] R",
                       isFresh ? " if fresh $z;\n" : ";\n"});
  }
  return random.percent(50) ? process + ".new w.w<x, y>;" : machine;
}

std::string randomChainPair(Random &random) {
  std::vector<Link> links(random.between(2, 5));
  for (Link &link : links)
    link = randomLink(random);
  std::string left = writeChain(links, random);
  if (random.percent(70))
    links[random.below(links.size())] = randomLink(random);
  return left + pairSeparator + writeChain(links, random);
}

TEST(Replay, WitnessesOfProcesses) {
  Replayer().checkPairs({200, 15}, randomProcessPair);
}

TEST(Replay, WitnessesOfMachines) {
  Replayer().checkPairs({200, 15}, randomMachinePair);
}

TEST(Replay, WitnessesOfMachinesThatReuseNames) {
  Replayer replayer;
  replayer.checkPairs({500, 40}, randomChainPair);
  EXPECT_GE(replayer.reusing, hasAllRounds ? 50U : 1U);
}

} // namespace
} // namespace rtmpi::test
