// The containers of a search, against those of the standard library.

#include "Semantics/StateStore.h"
#include "Semantics/StepList.h"

#include "gtest/gtest.h"

#include <map>
#include <random>

namespace rtmpi::test {
namespace {

using namespace sem;

/// Many of these differ only in one byte or in their trailing zeros, and they
/// lie on both sides of the longest short key.
std::string nearlyZeros(std::mt19937 &random) {
  std::string bytes(random() % (2 * sizeof(StateKey) + 2), '\0');
  for (int i = 0; i < 3 && !bytes.empty(); ++i)
    bytes[random() % bytes.size()] = "\0\1\x80\xff"[random() % 4];
  return bytes;
}

TEST(StateStore, NumbersStringsAsAMapDoes) {
  std::mt19937 random(1);
  StateStore store;
  std::map<std::string, uint32_t> expected;
  std::vector<StringRef> firstSeen;
  for (int round = 0; round < 40'000; ++round) {
    std::string bytes = nearlyZeros(random);
    auto [entry, isNew] = expected.try_emplace(bytes, expected.size());
    ASSERT_EQ(store.find(bytes),
              isNew ? std::nullopt : std::optional(entry->second));
    ASSERT_EQ(store.intern(bytes), std::pair(entry->second, isNew));
    if (isNew)
      firstSeen.push_back(store[entry->second]);
  }

  for (const auto &[bytes, id] : expected)
    ASSERT_EQ(firstSeen[id], bytes);
}

/// Results depend on the charge, so it must not follow the store's layout.
TEST(StateStore, ChargesForTheUnpackedLength) {
  StateStore store;
  for (char byte = 0; byte < 48; ++byte)
    store.intern({&byte, 1});
  EXPECT_EQ(store.frozenSize(), 8 * 64 + 48 * (8 + 1 + 1U));
  StateKey packed("short");
  store.intern(packed, packed.hash(), 200);
  EXPECT_EQ(store.frozenSize(), 8 * 128 + 48 * (8 + 1 + 1U) + (8 + 2 + 200));
  EXPECT_EQ(store.memoryUsed(), 4 * 128 + 16 * 49U);
}

TEST(StepList, SharesEqualLongTargetsAndStillCountsThem) {
  const std::string one(5000, 'a'), other(5000, 'b');
  StepList steps;
  for (StringRef state : {StringRef(one), StringRef(other), StringRef(one)})
    steps.add({{}, {state, {}}});
  EXPECT_EQ(steps[1].target.state, other);
  EXPECT_EQ(steps[2].target.state.data(), steps[0].target.state.data());
  EXPECT_GT(steps.memoryUsed(), 3 * one.size());
}

/// Adds `count` steps, with targets from the shortest to the shared.
void fill(StepList &steps, uint32_t count) {
  steps.clear();
  steps.freeCount = count;
  for (uint32_t i = 0; i < count; ++i) {
    const size_t lengths[] = {3, StateKey::longestShort, 150, 1350};
    const std::string state(lengths[i % 4], static_cast<char>(count));
    const Object object{Name::free(count + i)};
    const Name name = Name::free(count);
    Step step{{ActionKind::Output, Name::fixed(i), object}, {state, name}, i};
    if (i % 5 == 4)
      steps.addTwin(step, i / 2);
    else
      steps.add(step);
  }
}

auto contentsOf(const StepList &steps, size_t i) {
  Step step = steps[i];
  return std::tuple(step.action.channel, step.action.objects.vec(),
                    step.target.state, step.target.names.vec(), step.origin,
                    steps.twinOf(i), steps.targetHash(i));
}

TEST(StepList, RecallsWhatWasShelved) {
  constexpr uint32_t turns = 14;
  StepList batch, alone;
  for (uint32_t turn = 0; turn < turns; ++turn) {
    fill(batch, turns); // These are abandoned, as when a plan declines.
    fill(batch, turn);
    batch.shelve();
  }
  EXPECT_EQ(batch.shelvedStepCount(), turns * (turns - 1) / 2);
  for (uint32_t turn = 0; turn < turns; ++turn) {
    batch.recall(turn);
    fill(alone, turn);
    ASSERT_EQ(batch.size(), turn);
    EXPECT_EQ(
        std::tuple(batch.freeCount, batch.memoryUsed(), batch.skippedWork),
        std::tuple(turn, alone.memoryUsed(), alone.skippedWork));
    for (size_t i = 0; i < turn; ++i)
      EXPECT_TRUE(contentsOf(batch, i) == contentsOf(alone, i)) << turn;
  }
}

} // namespace
} // namespace rtmpi::test
