// The Support library holds what all others need and what knows nothing of
// processes or machines: index types (Index.h), reading and decoding input
// (SourceStream.h), writing output safely (OutputFile.h) and the limits on a
// search (Limits.h). Start with this header, which almost every function meets.
// It reports errors, warnings and notes at places in the loaded sources.

#pragma once

#include "Support/LLVM.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/SourceMgr.h"

namespace rtmpi {

/// A function that takes a `Diagnostics` reports its own failures here, and
/// then returns `false` or `std::nullopt`. An invalid `SMLoc` gives a message
/// without a location. Of each source only the first 20 errors and the first 20
/// warnings are shown.
class Diagnostics {
public:
  explicit Diagnostics(raw_ostream &out) : out(out) {}

  /// Keeps a copy of `text` and returns it. Locations are pointers into that
  /// copy. It may be a piece of a file that has `linesBefore` it.
  StringRef addSource(StringRef name, StringRef text, size_t linesBefore = 0);

  void error(SMLoc loc, const Twine &message);
  void warning(SMLoc loc, const Twine &message);
  void note(SMLoc loc, const Twine &message);
  /// Reports a note that a source may earn on every line. Only 20 are shown.
  void repeatedNote(SMLoc loc, const Twine &message);

  void error(const Twine &message) { error(SMLoc(), message); }
  void warning(const Twine &message) { warning(SMLoc(), message); }
  void note(const Twine &message) { note(SMLoc(), message); }

  /// Leaves out the notes, but for those that belong to an error or a warning.
  void setQuiet(bool value) { isQuiet = value; }
  /// Shows warnings as errors. The work goes on, so that all of them are shown.
  void forbidWarnings() { forbidsWarnings = true; }
  /// Fails if a forbidden warning was shown. A command asks before it writes.
  llvm::Error checkWarnings() const;

  unsigned errorCount() const { return errors; }
  /// Whether further errors in the source that holds `loc` would go unseen.
  bool hasTooManyErrors(SMLoc loc) const;
  const llvm::SourceMgr &sources() const { return sourceMgr; }

private:
  void report(SMLoc loc, llvm::SourceMgr::DiagKind kind, const Twine &message);
  unsigned sourceOf(SMLoc loc) const;
  void print(SMLoc loc, llvm::SourceMgr::DiagKind kind, const Twine &message);

  llvm::SourceMgr sourceMgr;
  raw_ostream &out;
  unsigned errors = 0;
  /// These are indexed by the number of the source.
  llvm::DenseMap<unsigned, unsigned> errorsIn, warningsIn, repeatedNotesIn;
  llvm::DenseMap<unsigned, size_t> skippedLines;
  /// The notes of a hidden message are hidden too.
  bool isHidingNotes = false;
  bool isQuiet = false, forbidsWarnings = false;
  bool hasWarned = false, isAfterWarning = false;
};

/// Returns the error for bad input that `Diagnostics` has described already.
Error alreadyReported();

} // namespace rtmpi
