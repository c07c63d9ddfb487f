// Matches the arguments against the tables of commands and flags.
//
// llvm::cl is not used because it prints its own errors, and both their form
// and what it accepts change between the versions of LLVM that we build with.

#include "Commands.h"

#include "Support/Wording.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using namespace rtmpi::tool;

static StringRef takeFirst(ArrayRef<const char *> &arguments) {
  return std::exchange(arguments, arguments.drop_front()).front();
}

static Error unknownFlag(StringRef name, const Command &command) {
  for (const Command &other : allCommands())
    if (findFlag(name, other.bit))
      return usageError(name + " is an option of '" + other.name +
                        "', not of '" + command.name + "'");
  if (findFlag("-o", command.bit) && findNearest(name, {"--output"}))
    return usageError("unknown option '" + name + "'; did you mean '-o'?");
  std::vector<std::string> choices;
  for (const Flag &flag : allFlags())
    if ((flag.commands & command.bit) != 0)
      choices.push_back(flag.name.str());
  choices.insert(choices.end(), {"--help", "--version"});
  return unknownWord("option", name, choices);
}

static StringRef nameIn(StringRef argument) {
  const Flag *flag = findFlag(argument.take_front(2), inAll);
  return flag && flag->details.isJoinable ? flag->name
                                          : argument.split('=').first;
}

/// Takes the flag's value from `argument`, or else from the front of `rest`.
static Error parseValue(const Flag &flag, StringRef argument,
                        ArrayRef<const char *> &rest, Options &options) {
  StringRef value = argument.drop_front(flag.name.size());
  bool hasValue = !value.empty();
  value.consume_front("=");
  if (flag.valueName.empty())
    return hasValue ? usageError(flag.name + " takes no value")
                    : flag.field.set(flag, {}, options);
  if (!hasValue && !rest.empty() && !isFlag(rest.front())) {
    hasValue = true;
    value = takeFirst(rest);
  }
  if (!hasValue || (value.empty() && !flag.details.takesEmptyValue))
    return usageError(flag.name + " needs a value: " + flag.valueName);
  return flag.field.set(flag, value, options);
}

static Error checkInputCount(ArrayRef<std::string> inputs,
                             const Command &command) {
  if (command.inputs == Command::Inputs::Two && inputs.size() != 2)
    return usageError("'" + command.name + "' takes two input files, not " +
                      Twine(inputs.size()));
  if (inputs.empty())
    return usageError("'" + command.name + "' needs an input file",
                      {"'-' stands for standard input"});
  if (inputs.size() > 1 && command.inputs == Command::Inputs::One)
    return usageError("'" + command.name + "' takes one input file, but '" +
                          inputs[1] + "' is a second",
                      findFlag("-o", command.bit)
                          ? std::vector<std::string>{"name the output with -o"}
                          : std::vector<std::string>());
  return Error::success();
}

Expected<std::vector<std::string>>
tool::parseArguments(const Command &command, ArrayRef<const char *> rest,
                     Options &options) {
  std::vector<std::string> inputs;
  while (!rest.empty()) {
    StringRef argument = takeFirst(rest), name = nameIn(argument);
    if (argument == "--")
      break;
    if (!isFlag(argument)) {
      inputs.push_back(argument.str());
      continue;
    }
    const Flag *flag = findFlag(name, command.bit);
    if (!flag)
      return unknownFlag(name, command);
    if (llvm::is_contained(options.givenFlags, name) &&
        !flag->details.isRepeatable)
      return usageError(name + " is given twice");
    options.givenFlags.push_back(flag->name);
    if (Error error = parseValue(*flag, argument, rest, options))
      return error;
  }
  llvm::append_range(inputs, rest);
  if (Error error = checkInputCount(inputs, command))
    return error;
  for (StringRef name : options.givenFlags) {
    const Flag::Details &own = findFlag(name, command.bit)->details;
    if (findFlag(own.needs, command.bit) &&
        !llvm::is_contained(options.givenFlags, own.needs))
      return usageError(name + " needs " + own.needs,
                        own.hint.empty() ? std::vector<std::string>()
                                         : std::vector{own.hint.str()});
  }
  return inputs;
}

Expected<const Command *> tool::findCommand(StringRef name) {
  std::vector<std::string> choices;
  for (const Command &command : allCommands()) {
    if (command.name == name)
      return &command;
    choices.push_back(command.name.str());
  }
  if (!isFlag(name))
    return unknownWord("command", name, choices);
  if (findNearest(name, {"--help", "--version"}))
    return unknownWord("option", name, {"--help", "--version"});
  return usageError("a command must come before '" + name + "'",
                    {"'rtmpi --help' lists the commands"});
}
