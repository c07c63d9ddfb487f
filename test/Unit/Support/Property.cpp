#include "Unit/Support/Property.h"

#include "gtest/gtest.h"

#include <cstdlib>
#include <map>

namespace rtmpi::test {

uint32_t setting(const char *variable) {
  const char *text = std::getenv(variable);
  return text ? std::stoul(text) : 1;
}

static Sample
runRound(uint32_t seed, const Generator &generate,
         const std::function<Sample(const std::string &)> &property) {
  Random random(seed);
  std::string input = generate(random);
  SCOPED_TRACE("RTMPI_SEED=" + std::to_string(seed) + " gives\n" + input);
  try {
    return property(input);
  } catch (const std::exception &error) {
    ADD_FAILURE() << error.what();
    return Sample::Skipped;
  }
}

void checkProperty(Rounds rounds, const Generator &generate,
                   const std::function<Sample(const std::string &)> &property) {
  uint32_t count = rounds.count * setting("RTMPI_ROUNDS");
  if (!hasAllRounds)
    count = std::max(count / 10, std::min(count, 10U));
  std::map<Sample, uint64_t> tally;
  for (uint32_t round = 0; round < count; ++round) {
    ++tally[runRound(setting("RTMPI_SEED") + round, generate, property)];
    if (testing::Test::HasFailure())
      return;
  }
  std::cout << "             " << count
            << " rounds: " << tally[Sample::Complete] << " complete, "
            << tally[Sample::Bounded] << " bounded, " << tally[Sample::Trivial]
            << " trivial, " << tally[Sample::Skipped] << " skipped\n";
  ASSERT_GT(count, tally[Sample::Skipped]);
  if (!hasAllRounds)
    return;
  EXPECT_GE(tally[Sample::Complete] * 100 / count, rounds.completePercent);
  EXPECT_GE(tally[Sample::Bounded] * 100 / count, rounds.boundedPercent);
}

} // namespace rtmpi::test
