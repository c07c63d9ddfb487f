// An output that appears whole or not at all.

#pragma once

#include "Support/Descriptor.h"

#include "llvm/Support/Error.h"

#include <memory>
#include <optional>

namespace rtmpi {

/// A regular file, also one behind a symbolic link, is written under a
/// temporary name and replaced by `commit`; it keeps its mode. Standard output
/// (`-`), devices and FIFOs cannot be replaced, and are written directly.
class OutputFile {
public:
  /// A terminal gets a report with its control characters spelled out. A
  /// translation keeps its bytes wherever it goes.
  enum class Content : uint8_t { Report, Translation };

  static Expected<std::unique_ptr<OutputFile>>
  open(StringRef path, Content content = Content::Report);
  /// Removes the temporary file, unless it was committed.
  ~OutputFile();

  raw_ostream &stream() { return *out; }
  /// Whether a write has failed, which `commit` will report.
  bool hasFailed() const { return static_cast<bool>(out->error()); }

  /// Closes all of `files`, and replaces none unless each was written in full.
  static Error commit(ArrayRef<OutputFile *> files);

  /// Makes the signals that end the program remove temporary files first, and
  /// turns those that stand for a failed write into errors.
  static void installSignalHandlers();
  /// For a program that is about to die. Safe in a signal handler.
  static void removeTemporaryFiles();

private:
  OutputFile(StringRef path, Content content) : path(path), content(content) {}

  std::error_code openStream();
  std::error_code openTemporary();
  std::error_code adopt(int opened);
  std::error_code close();
  std::error_code replaceTarget();
  Error describe(std::error_code failure) const;

  /// As the user gave it, and with symbolic links followed.
  std::string path, target;
  /// Empty if there is no temporary file.
  std::string temporary;
  Content content;
  int descriptor = -1;
  std::optional<DescriptorStream> out;
};

/// Whether writing to one path would change what the other holds.
bool isSameRegularFile(StringRef left, StringRef right);

} // namespace rtmpi
