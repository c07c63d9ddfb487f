// The table of commands. Parsing (CommandLine.cpp) and help (Help.cpp) read it,
// together with the table of flags in lib/Driver/Flags.cpp.

#pragma once

#include "Driver/Flags.h"

namespace rtmpi::tool {

struct Command {
  enum class Inputs : uint8_t { One, Two, Many };

  StringRef name;
  StringRef summary;
  Inputs inputs;
  /// The command takes the flags that have this bit in `Flag::commands`.
  unsigned bit;
  /// Help shows these lines as they are.
  StringRef examples;
  /// Makes the default options, of the type that `run` expects.
  std::shared_ptr<driver::Options> (*makeOptions)();
  Error (*run)(ArrayRef<std::string> inputs, const driver::Options &options,
               Diagnostics &diagnostics);
};

ArrayRef<Command> allCommands();

inline bool isFlag(StringRef argument) {
  return argument.size() > 1 && argument.front() == '-';
}

Expected<const Command *> findCommand(StringRef name);

/// Reads what follows the command's name into `options`, and returns the
/// inputs.
Expected<std::vector<std::string>> parseArguments(const Command &command,
                                                  ArrayRef<const char *> rest,
                                                  driver::Options &options);

void printOverview(raw_ostream &out);
void printHelp(const Command &command, raw_ostream &out);

} // namespace rtmpi::tool
