// Matches the arguments against the tables of commands and flags.
//
// llvm::cl is not used because it prints its own errors, and both their form
// and what it accepts change between the versions of LLVM that we build with.

#pragma once

#include "Commands.h"

namespace rtmpi::tool {

struct Invocation {
  enum class Task : uint8_t { Run, Help, Version };

  Task task = Task::Run;
  /// Null for the version and for general help.
  const Command *command = nullptr;
  std::vector<std::string> inputs = {};
  /// Null unless the action is `Run`.
  std::shared_ptr<driver::Options> options = {};
};

/// `arguments` is without the program's name.
Expected<Invocation> parseCommandLine(ArrayRef<const char *> arguments);

} // namespace rtmpi::tool
