// A number with its noun, for messages.

#pragma once

#include "Support/LLVM.h"

#include <string>

namespace rtmpi {

/// "1 rule", "2 rules".
inline std::string counted(uint64_t number, StringRef noun) {
  return (Twine(number) + " " + noun + (number == 1 ? "" : "s")).str();
}

} // namespace rtmpi
