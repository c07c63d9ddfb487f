#include "Driver/Outputs.h"

#include "Driver/Failure.h"
#include "Support/Excerpt.h"
#include "Support/UnifiedDiff.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace rtmpi;
using namespace rtmpi::driver;

Expected<raw_ostream *> Outputs::open(StringRef path) {
  if (onlyChecks) {
    if (path == "-")
      return usageError("--check needs a file to compare with",
                        {"name it with -o FILE"});
    return &held.emplace_back(path).stream;
  }
  if (Error error = OutputFile::open(path, OutputFile::Content::Translation)
                        .moveInto(files.emplace_back()))
    return error;
  return &files.back()->stream();
}

Error Outputs::commit(Diagnostics &diagnostics) {
  if (onlyChecks)
    return check(diagnostics);
  SmallVector<OutputFile *, 3> all;
  for (const std::unique_ptr<OutputFile> &file : files)
    all.push_back(file.get());
  return OutputFile::commit(all);
}

/// Returns whether the file differs from `text`.
static Expected<bool> showDifference(const std::string &path, StringRef text,
                                     raw_ostream &out,
                                     Diagnostics &diagnostics) {
  // Not mapped: cached pages could become resident faster than the memory
  // watch looks.
  auto file = llvm::MemoryBuffer::getFile(path, /*IsText=*/false,
                                          /*RequiresNullTerminator=*/true,
                                          /*IsVolatile=*/true);
  if (!file && file.getError() != std::errc::no_such_file_or_directory)
    return usageError("cannot read '" + path +
                      "': " + file.getError().message());
  StringRef found = file ? (*file)->getBuffer() : "";
  if (file && found == text)
    return false;
  writeUnifiedDiff(path, found, text, out);
  out.flush();
  diagnostics.error("'" + path + "' " +
                    (file ? "is not what would be written" : "does not exist"));
  if (found.contains('\r'))
    diagnostics.note("it has carriage returns, and rtmpi ends lines with LF");
  return true;
}

Error Outputs::check(Diagnostics &diagnostics) {
  std::unique_ptr<OutputFile> out;
  if (Error error = OutputFile::open("-").moveInto(out))
    return error;
  bool anyDiffers = false;
  for (const Held &file : held) {
    Expected<bool> differs =
        showDifference(file.path, file.text, out->stream(), diagnostics);
    if (!differs)
      return differs.takeError();
    anyDiffers |= *differs;
  }
  if (Error error = OutputFile::commit(out.get()))
    return error;
  if (!anyDiffers)
    return Error::success();
  diagnostics.note("to update, run the command without --check");
  return differenceFound();
}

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
