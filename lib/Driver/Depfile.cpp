#include "Driver/Depfile.h"

#include "Driver/Failure.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FileSystem.h"

using namespace rtmpi;
using namespace rtmpi::driver;

/// Make, Ninja and CMake all read these escapes.
static std::string escape(StringRef path) {
  std::string word;
  size_t backslashes = 0;
  for (char character : path) {
    if (character == ' ' || character == '\t')
      word.append(backslashes + 1, '\\');
    else if (character == '#' || character == ':')
      word += '\\';
    else if (character == '$')
      word += '$';
    backslashes = character == '\\' ? backslashes + 1 : 0;
    word += character;
  }
  return word;
}

static bool isFile(StringRef path) {
  return path != "-" && path != "/dev/stdin" &&
         llvm::sys::fs::is_regular_file(path);
}

Error driver::writeDepfile(StringRef target, StringRef input,
                           ArrayRef<std::string> others, raw_ostream &out) {
  std::string rule = escape(target) + ":", emptyRules;
  auto add = [&](StringRef path) { rule += " \\\n  " + escape(path); };
  SmallVector<StringRef> paths{target, input};
  llvm::append_range(paths, others);
  for (StringRef path : paths)
    if (path.find_first_of("\r\n") != StringRef::npos)
      return usageError("--depfile cannot name " + quoteExcerpt(path) +
                        ", as Make has no way to spell a line break");
  if (isFile(input))
    add(input);
  for (StringRef path : llvm::make_filter_range(others, isFile)) {
    add(path);
    // Without a rule of its own, a file that is deleted would stop Make.
    emptyRules += escape(path) + ":\n";
  }
  out << rule << '\n' << emptyRules;
  return Error::success();
}
