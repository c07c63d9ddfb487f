// Which state space of a model to build.

#pragma once

#include <optional>
#include <string>

namespace rtmpi::test {

struct View {
  static View orbits() { return {}; }
  static View pool(unsigned size) { return {size, std::nullopt}; }
  View toDepth(unsigned limit) const { return {poolSize, limit}; }

  /// As on the command line.
  std::string flags() const {
    return "--names=" + (poolSize ? std::to_string(*poolSize) : "orbits") +
           (depth ? " --depth=" + std::to_string(*depth) : "");
  }

  std::optional<unsigned> poolSize;
  std::optional<unsigned> depth;
};

} // namespace rtmpi::test
