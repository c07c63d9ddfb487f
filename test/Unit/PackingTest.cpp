// Packed states and transitions against plain ones, with small thresholds.

#include "Backend/Backend.h"
#include "Semantics/Process/ProcessSystem.h"
#include "Semantics/StateStore.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/Property.h"

#include "gtest/gtest.h"

#include <csignal>
#include <sys/resource.h>
#include <unistd.h>

namespace rtmpi::test {
namespace {

using namespace sem;

auto totalsOf(const StepList &steps) {
  return std::tuple(steps.size(), steps.memoryUsed(), steps.skippedWork,
                    steps.freeCount, steps.sourceSize,
                    steps.poolMayFakeDeadlock);
}

auto allButStateOf(const Step &step) {
  return std::tuple(step.action.kind, step.action.channel,
                    step.action.objects.vec(), step.target.names.vec(),
                    step.origin, step.ignoresObjects);
}

/// Searches both in step. The numbers agree only if packing is one to one.
Sample searchBoth(System &plain, System &packed) {
  constexpr uint32_t mostStates = 40, visitsToUsePlan = 5;
  StateStore plainStates, packedStates;
  plainStates.intern(orThrow(plain.initialState()));
  packedStates.intern(orThrow(packed.initialState()));
  std::unique_ptr<System> fork = packed.fork(1 << 30);
  StepList expected, actual;
  for (uint32_t id = 0; id < std::min<size_t>(plainStates.size(), mostStates);
       ++id) {
    llvm::cantFail(plain.findSteps(plainStates[id], expected));
    EXPECT_EQ(packed.lengthOf(packedStates[id]), plainStates[id].size());
    for (uint32_t visit = 0; visit < visitsToUsePlan; ++visit) {
      llvm::cantFail(
          (id % 2 == 0 ? packed : *fork).findSteps(packedStates[id], actual));
      EXPECT_EQ(totalsOf(actual), totalsOf(expected));
      for (size_t i = 0; i < std::min(actual.size(), expected.size()); ++i) {
        EXPECT_TRUE(allButStateOf(actual[i]) == allButStateOf(expected[i]));
        EXPECT_EQ(packedStates.intern(actual[i].target.state),
                  plainStates.intern(expected[i].target.state));
      }
      if (testing::Test::HasFailure())
        return Sample::Complete;
    }
  }
  return plainStates.size() > 2 ? Sample::Complete : Sample::Trivial;
}

void checkPacking(std::optional<unsigned> poolSize, size_t tableBytes,
                  Garbage garbage = Garbage::Keep,
                  InertSteps inertSteps = InertSteps::Keep,
                  const Generator &generate = randomProcess) {
  checkProperty({150, 40}, generate, [&](const std::string &text) {
    Compiler compiler;
    pi::Module process = compiler.readProcess(text);
    Universe universe(ModelRef(process), poolSize);
    auto make = [&] {
      return orThrow(
          ProcessSystem::create(process, universe, {}, inertSteps, garbage));
    };
    std::unique_ptr<ProcessSystem> packed = make();
    packed->packStates(tableBytes);
    return searchBoth(*make(), *packed);
  });
}

/// Passes names along private channels, where atoms may happen to be equal.
std::string randomPipeline(Random &random) {
  std::string text = "def P(i, o) = i(x).o<x>.P(i, o);\n"
                     "def Q(i, o) = i(x).(o<x> | Q(i, o));\n"
                     "def R(i, o) = i(x).i(y).(o<y> | o<x>.R(i, o));\n"
                     "def S(i, o) = i(x).([x = a]o<x> | tau.S(i, o));\n"
                     "def T(i, o) = i(x).(tau.o<x> + b.T(i, o));\n"
                     "init new c, d.(0";
  for (std::string ends : {"(a, c)", "(c, d)", "(d, b)", "(c, b)"})
    if (ends == "(a, c)" || random.percent(70))
      text += " | " + random.pick<std::string>({"P", "P", "Q", "R", "S", "T"}) +
              ends;
  return text + ");\n";
}

TEST(PackedStates, Orbits) { checkPacking(std::nullopt, 1 << 20); }
TEST(PackedStates, Pool) { checkPacking(2, 1 << 20); }
TEST(PackedStates, FullTables) { checkPacking(std::nullopt, 600); }
TEST(PackedStates, WithoutGarbage) {
  checkPacking(std::nullopt, 1 << 20, Garbage::Drop, InertSteps::Keep,
               randomProcessWithLeftovers);
}
TEST(PackedStates, WithInertStepsSkipped) {
  for (auto *generate : {randomProcess, randomPipeline})
    checkPacking(std::nullopt, 1 << 20, Garbage::Drop, InertSteps::SkipFreely,
                 generate);
}

/// Packs targets of every size of number, and returns what went to the file.
size_t expectSameText(size_t bytesBeforeFile) {
  lts::Lts system;
  system.stateCount = 4'000'000'000;
  const std::string label(40, 'a');
  lts::LabelId id = system.labels.intern(label);
  lts::PackedTransitions packed(bytesBeforeFile);
  std::string lines;
  for (uint32_t source = 0; source < 300; ++source) {
    std::vector<lts::Arc> outgoing;
    for (uint64_t to = source % 7; source % 5 != 0 && to < system.stateCount;
         to = 3 * to + 1) {
      outgoing.emplace_back(id, lts::StateId(to));
      lines += "(" + std::to_string(source) + ",\"" + label + "\"," +
               std::to_string(to) + ")\n";
    }
    packed.addState(outgoing);
  }
  std::string text;
  llvm::raw_string_ostream out(text);
  llvm::cantFail(writeAut(system, /*threads=*/3, out, &packed));
  EXPECT_EQ(StringRef(out.str()).split('\n').second, lines);
  return packed.bytesInFile();
}

TEST(PackedTransitions, ComeBackInOrderWhenAPartOutgrowsTheBuffer) {
  lts::Lts system;
  system.stateCount = 100'000;
  lts::LabelId wide = system.labels.intern(std::string(300, 'a'));
  lts::PackedTransitions packed;
  std::string text = "des (0,100000,100000)\n";
  for (uint32_t source = 0; source < system.stateCount; ++source) {
    lts::LabelId label = source % 7 == 0 ? wide : lts::Lts::tau;
    lts::StateId target(source / 2);
    packed.addState(lts::Arc(label, target));
    system.transitions.push_back({lts::StateId(source), label, target});
    text += ("(" + Twine(source) + ",\"" + system.labels[label] + "\"," +
             Twine(target.index()) + ")\n")
                .str();
  }
  ASSERT_GT(packed.partCount(), 3U);
  for (unsigned threads : {1, 3}) {
    std::string fromPacked, fromPlain;
    llvm::raw_string_ostream first(fromPacked), second(fromPlain);
    llvm::cantFail(writeAut(system, threads, first, &packed));
    llvm::cantFail(writeAut(system, threads, second));
    EXPECT_TRUE(first.str() == text && second.str() == text)
        << threads << " threads";
  }
}

TEST(PackedTransitions, StayInMemoryWhileFew) {
  EXPECT_EQ(expectSameText(1 << 20), 0U);
}

TEST(PackedTransitions, UseTheTemporaryFolderAndLeaveItEmpty) {
  const std::string usual = testing::TempDir();
  std::string folder = usual + "packing-XXXXXX";
  ASSERT_NE(mkdtemp(folder.data()), nullptr);
  setenv("TMPDIR", folder.c_str(), 1);
  EXPECT_GT(expectSameText(500), 10'000U);
  EXPECT_EQ(rmdir(folder.c_str()), 0);
  EXPECT_EQ(expectSameText(500), 0U) << "the folder is gone";
  setenv("TMPDIR", usual.c_str(), 1);
}

TEST(PackedTransitions, StayInMemoryOnceTheFileIsFull) {
  rlimit before{};
  ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &before), 0);
  const rlimit small{3000, before.rlim_max};
  auto *handler = std::signal(SIGXFSZ, SIG_IGN);
  ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &small), 0);
  size_t inFile = expectSameText(500);
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  EXPECT_GT(inFile, 0U);
  EXPECT_LE(inFile, small.rlim_cur);
}

} // namespace
} // namespace rtmpi::test
