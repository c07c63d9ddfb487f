// What the user asked for. An empty optional is an option that was not given.

#pragma once

#include "Frontend/Frontend.h"
#include "Semantics/StateSpace.h"

namespace rtmpi::driver {

struct Format;

enum class Strategy : uint8_t { Auto, Direct, Universal };

struct Options {
  /// Null if the file's name or content decides.
  const Format *from = nullptr;
  const Format *to = nullptr;

  std::string output = "-";
  std::optional<std::string> stateMap;

  ProcessReadOptions reading;
  bool core = false;
  std::optional<Strategy> strategy;
  /// Its limits bound every search.
  sem::StateSpaceOptions exploration;
};

} // namespace rtmpi::driver
