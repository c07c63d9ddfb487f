// rtmpi-random-model SEED prints a process, a finite machine or an orbit-finite
// one, so that lit tests can use the generators of the property tests.

#include "Unit/Support/Generators.h"

#include <cstdio>

using namespace rtmpi::test;

int main(int argc, char **argv) {
  if (argc != 2)
    return 2;
  constexpr std::string (*generators[])(Random &) = {
      randomProcess, randomFiniteMachine, randomProcess,
      randomOrbitFiniteMachine};
  unsigned seed = std::stoul(argv[1]);
  Random random(seed);
  std::string text = generators[seed % std::size(generators)](random);
  return std::fwrite(text.data(), 1, text.size(), stdout) == text.size() ? 0
                                                                         : 1;
}
