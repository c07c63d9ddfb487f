#include "Commands.h"

#include "Driver/Formats.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

#include <utility>

using namespace rtmpi;
using namespace rtmpi::tool;

static void printEntry(const Twine &term, StringRef text, raw_ostream &out) {
  constexpr unsigned termWidth = 20;
  std::string left = term.str();
  for (StringRef line : llvm::split(text, '\n')) {
    out << "  " << llvm::left_justify(left, termWidth) << line << '\n';
    left.clear();
  }
}

static std::string synopsis(const Command &command) {
  constexpr StringRef inputs[] = {" IN", " A B", " IN..."};
  return (command.name + inputs[static_cast<size_t>(command.inputs)]).str();
}

/// utils/from-help.py takes the choices for completion from this text.
static std::string listChoices(ArrayRef<std::string> choices) {
  constexpr size_t lineWidth = 58;
  std::string text, line = "{";
  for (const std::string &choice : choices) {
    if (line.size() + choice.size() >= lineWidth)
      text += std::exchange(line, " ") + '\n';
    line += choice + '|';
  }
  line.back() = '}';
  return text + line;
}

static void printOptions(const Command &command, raw_ostream &out) {
  for (const driver::Flag &flag : driver::allFlags()) {
    if ((flag.commands & command.bit) == 0)
      continue;
    bool isLong = flag.name.take_front(2) == "--";
    StringRef joint = isLong && !flag.valueName.empty() ? "=" : " ";
    printEntry(flag.name + joint + flag.valueName, flag.help, out);
    if (flag.details.choices)
      printEntry("", listChoices(flag.details.choices()), out);
  }
}

static void printFormats(const Command &command, raw_ostream &out) {
  bool writes = driver::findFlag("--to", command.bit) != nullptr;
  for (const driver::Format &format : driver::allFormats()) {
    bool reads = format.supports(driver::Direction::Read);
    if (!reads && !writes)
      continue;
    std::string text = format.summary.str();
    if (writes && (!reads || !format.isWritable))
      text += reads ? " (input only)" : " (output only)";
    std::string name = format.name.str();
    if (!format.extension.empty())
      name += " (" + format.extension.str() + ")";
    printEntry(name, text, out);
  }
}

void tool::printHelp(const Command &command, raw_ostream &out) {
  out << "usage: rtmpi " << synopsis(command) << " [options]\n  "
      << command.summary << "\n\noptions:\n";
  printOptions(command, out);
  out << "\nformats:\n";
  printFormats(command, out);
  out << "\nexamples:\n"
      << command.examples << R"(
The file '-' is standard input or output. The exit code is 0 when done, 1 for a
difference, a deadlock, a failed assertion or an impossible action, 2 for bad
input, bad usage or a file error, and 3 when a limit was reached.
)";
}

/// This text has to fit a screen of 24 lines, together with the next prompt.
void tool::printOverview(raw_ostream &out) {
  out << R"(rtmpi translates between reactive Turing machines (.rtm files) and processes of
the pi-calculus (.pi files). It also runs, compares and checks both.

usage: rtmpi COMMAND FILE... [options]
       rtmpi COMMAND --help    show the command's options, formats and examples
       rtmpi --version

commands:
)";
  for (const Command &command : allCommands())
    printEntry(synopsis(command), command.summary, out);
  out << R"(
examples:
  # Step through a process, and choose each action yourself.
  rtmpi run buffer.pi
  # Search for a deadlock, and print the actions that lead to it.
  rtmpi check --deadlocks philosophers.pi
  # Compile a process to a machine, and prove that the two behave alike.
  rtmpi translate buffer.pi -o buffer.rtm --verify

The examples use files from the folder 'examples' of rtmpi's source.
)";
}
