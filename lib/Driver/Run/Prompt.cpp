#include "Driver/Run/Prompt.h"

#include "Driver/Failure.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Process.h"

#include <cstdio>

using namespace rtmpi;
using namespace rtmpi::driver;

std::optional<StringRef> driver::askLine(const Twine &prompt, raw_ostream &out,
                                         Diagnostics &diagnostics) {
  out << prompt << "> ";
  out.flush();
  std::string line;
  int byte = 0;
  while ((byte = std::getchar()) != EOF && byte != '\n')
    line += static_cast<char>(byte);
  StringRef text = StringRef(line).trim();
  bool isTerminal = llvm::sys::Process::StandardInIsUserInput();
  if (!isTerminal || byte == EOF)
    out << (isTerminal ? "" : text) << '\n';
  out.flush();
  if (byte == EOF && line.empty())
    return std::nullopt;
  return diagnostics.addSource("<input>", text);
}

bool driver::isNumber(StringRef text) {
  return !text.empty() && llvm::all_of(text, llvm::isDigit);
}

Expected<size_t> driver::readChoice(StringRef text, size_t count) {
  size_t number = 0;
  if (!text.getAsInteger(10, number) && number >= 1 && number <= count)
    return number - 1;
  return usageError("there is no choice " + quoteExcerpt(text));
}
