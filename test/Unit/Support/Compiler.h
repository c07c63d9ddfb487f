// The product's entry points, for input that must be accepted.

#pragma once

#include "Semantics/StateSpace.h"
#include "Unit/Support/View.h"

#include "llvm/Support/raw_ostream.h"

#include <stdexcept>

namespace rtmpi::test {

template <typename T>
T orThrow(Expected<T> result) {
  if (!result)
    throw std::runtime_error(llvm::toString(result.takeError()));
  return std::move(*result);
}

/// Fails if a limit is reached.
Expected<lts::Lts> buildLts(ModelRef model, View view, const Limits &limits,
                            sem::InertSteps inertSteps = sem::InertSteps::Keep);

/// Holds the sources that its results point into. Throws, with the diagnostics,
/// where input is refused or a result fails its verifier.
class Compiler {
public:
  pi::Module readProcess(const std::string &text);
  rtm::Machine readMachine(const std::string &text);

  // A translation's result is printed and parsed back.
  pi::Module toProcess(const rtm::Machine &machine);
  pi::Module toTapelessProcess(const rtm::Machine &machine);
  /// Nothing if the machine is refused with an error.
  std::optional<pi::Module> tryToProcess(const rtm::Machine &machine);
  pi::Module toCore(const pi::Module &process);
  rtm::Machine toDirectMachine(const pi::Module &process);

  lts::Lts explore(ModelRef model, View view,
                   uint64_t maxStates = defaultMaxStates);
  lts::Lts exploreWithDefaultPool(ModelRef model);
  /// Nothing if a limit is reached.
  std::optional<lts::Lts> tryExplore(ModelRef model, View view,
                                     uint64_t maxStates);

  const llvm::SourceMgr &sources() const { return diagnostics.sources(); }

private:
  static constexpr uint64_t defaultMaxStates = 100'000;

  template <typename T>
  T verified(std::optional<T> result);

  std::string log;
  llvm::raw_string_ostream logStream{log};
  Diagnostics diagnostics{logStream};
};

std::string print(const pi::Module &process);
std::string print(const rtm::Machine &machine);
std::string print(const lts::Lts &system);

} // namespace rtmpi::test
