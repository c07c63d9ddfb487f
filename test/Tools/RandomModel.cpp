// rtmpi-random-model SEED prints a process, a finite machine or an orbit-finite
// one, so that lit tests can use the generators of the property tests.
// rtmpi-random-model --pair SEED prints two processes if SEED is even, and else
// two machines, with `pairSeparator` between them.

#include "Unit/Support/Generators.h"
#include "Unit/Support/RandomPairs.h"

#include <cstdio>
#include <string_view>

using namespace rtmpi::test;

int main(int argc, char **argv) {
  bool isPair = argc == 3 && std::string_view(argv[1]) == "--pair";
  if (argc != 2 && !isPair)
    return 2;
  constexpr std::string (*generators[])(Random &) = {
      randomProcess, randomFiniteMachine, randomProcess,
      randomOrbitFiniteMachine};
  unsigned seed = std::stoul(argv[argc - 1]);
  Random random(seed);
  auto *generatePair = seed % 2 == 0 ? randomProcessPair : randomMachinePair;
  std::string text = isPair ? generatePair(random)
                            : generators[seed % std::size(generators)](random);
  return std::fwrite(text.data(), 1, text.size(), stdout) == text.size() ? 0
                                                                         : 1;
}
