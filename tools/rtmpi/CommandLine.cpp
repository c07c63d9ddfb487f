#include "CommandLine.h"

#include "Support/Typos.h"

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Support/Threading.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using namespace rtmpi::tool;
using Task = Invocation::Task;

static bool isFlag(StringRef argument) {
  return argument.size() > 1 && argument.front() == '-';
}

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

/// Reads `rest`, which is what follows the command's name.
static Error parseArguments(ArrayRef<const char *> rest,
                            Invocation &invocation) {
  llvm::SmallPtrSet<const Flag *, 8> given;
  while (!rest.empty()) {
    StringRef argument = takeFirst(rest), name = nameIn(argument);
    if (argument == "--")
      break;
    const Flag *flag = findFlag(name, invocation.command->bit);
    if (!isFlag(argument))
      invocation.inputs.push_back(argument.str());
    else if (!flag)
      return unknownFlag(name, *invocation.command);
    else if (!given.insert(flag).second && !flag->details.isRepeatable)
      return usageError(name + " is given twice");
    else if (Error error =
                 parseValue(*flag, argument, rest, *invocation.options))
      return error;
  }
  llvm::append_range(invocation.inputs, rest);
  return checkInputCount(invocation.inputs, *invocation.command);
}

static Expected<const Command *> findCommand(StringRef name) {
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

/// Help and the version are given whatever else is wrong with the flags.
static Task findTask(ArrayRef<const char *> arguments) {
  for (StringRef argument : arguments) {
    if (argument == "--")
      break;
    if (argument == "--help" || argument == "-h")
      return Task::Help;
    if (argument == "--version")
      return Task::Version;
  }
  return Task::Run;
}

static unsigned defaultThreadCount() {
  // One thread numbers all the states, and cannot keep up with more.
  constexpr unsigned mostUseful = 8;
  return std::min(llvm::hardware_concurrency().compute_thread_count(),
                  mostUseful);
}

Expected<Invocation> tool::parseCommandLine(ArrayRef<const char *> arguments) {
  if (arguments.empty())
    return usageError("no command given",
                      {"'rtmpi --help' lists the commands"});
  Invocation invocation{findTask(arguments)};
  if (StringRef(arguments.front()) == "help") {
    invocation.task = Task::Help;
    arguments = arguments.drop_front();
  }
  if (invocation.task != Task::Run &&
      (arguments.empty() || isFlag(arguments.front())))
    return invocation;
  if (Error error = findCommand(arguments.front()).moveInto(invocation.command))
    return error;
  if (invocation.task != Task::Run)
    return invocation;
  invocation.options = invocation.command->makeOptions();
  invocation.options->exploration.limits.threads = defaultThreadCount();
  if (Error error = parseArguments(arguments.drop_front(), invocation))
    return error;
  return invocation;
}
