// What the commands write: their files, which must spare the inputs, and traces
// with comments.

#pragma once

#include "Driver/Driver.h"
#include "IR/Trace/Trace.h"
#include "Semantics/Simulation/Runnable.h"
#include "Support/OutputFile.h"
#include "Support/Places.h"

#include <deque>

namespace rtmpi::driver {

/// Opens `path`, and commits what `write` has written even if that then fails.
Error writeOutput(StringRef path,
                  llvm::function_ref<Error(raw_ostream &)> write);

/// Files are compared by identity, so that every link to the input counts too,
/// and so does `- -o FILE < FILE`.
bool isInPlace(StringRef input, StringRef output);

/// The files that `translate` writes, or with `--check` only compares.
struct Outputs {
  struct File {
    File(StringRef role, StringRef path) : role(role), path(path) {}
    raw_ostream &stream() { return opened ? opened->stream() : held; }

    /// Messages call the file by its role.
    std::string role, path, heldText;
    llvm::raw_string_ostream held{heldText};
    std::unique_ptr<OutputFile> opened;
  };

  /// Returns null if the file was not asked for.
  File *add(StringRef role, const std::optional<std::string> &path) {
    return path ? &files.emplace_back(role, *path) : nullptr;
  }
  /// Looks at the files from `first` on.
  Error refuseToReplace(StringRef input, size_t first = 0,
                        StringRef noun = "the input",
                        bool (*isSame)(StringRef, StringRef) = isInPlace) const;
  /// Opens the files that are not open yet, unless two are the same.
  Error open();
  /// Replaces all of the files, or shows how they differ.
  Error commit(Diagnostics &diagnostics);

  bool onlyChecks;
  std::deque<File> files = {};
};

/// Writes the Make rule that `target` is made from `input` and the `others`. It
/// names only regular files, because a stream would never look up to date.
Error writeDepfile(StringRef target, StringRef input,
                   ArrayRef<std::string> others, raw_ostream &out);

/// Where the commands put their drawings and charts.
struct Easel {
  /// Fails if a drawing at `path` would replace one of `inputs`, or if `path`
  /// has the extension of an image.
  Error check(StringRef path) const;
  /// Adds to `inputs`, and checks `file` and `chart` against them all.
  Error protect(ArrayRef<std::string> paths);
  /// Replaces the file at `path` by the drawing, whole or not at all.
  Error draw(const Snapshot &snapshot, StringRef path) const;
  /// Does the same for the file `chart`, if there is one, after `protect`.
  Error drawChart(const trace::Story &story, StringRef closingNote) const;

  /// The value of `--draw`.
  std::optional<std::string> file;
  std::vector<std::string> inputs;
  /// The value of `--chart`.
  std::optional<std::string> chart = {};
};

constexpr unsigned actionWidth = 15;
/// These write the two halves of a line. A comment may also stand alone.
void writeAction(const trace::Event &action, raw_ostream &out);
void writeComment(const Twine &text, raw_ostream &out);

/// Writes a story as a trace, whose comments let `run` take the very same
/// steps.
void writeStory(const trace::Story &story, raw_ostream &out);
/// Reads the comment that `writeStory` put after an action.
trace::Deed readDeed(StringRef comment);

/// Writes as comments what is stuck, and where each component waits.
void writeStuckProcess(const std::optional<sem::StuckTerm> &term,
                       const llvm::SourceMgr &sources, raw_ostream &out);
/// Returns `FILE:LINE:COLUMN: `, or nothing.
std::string describePlace(const std::optional<PlaceFinder::Place> &place);

} // namespace rtmpi::driver
