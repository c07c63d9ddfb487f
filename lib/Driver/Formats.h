// The table of file formats. Most of its rows come from Frontend/Languages.h.

#pragma once

#include "Driver/Artifact.h"
#include "Driver/Options.h"
#include "IR/Syntax/Comments.h"
#include "IR/Syntax/Syntax.h"
#include "Passes/ClassicalToRtm/ClassicalToRtm.h"

#include <functional>

namespace rtmpi {
class SourceStream;
} // namespace rtmpi

namespace rtmpi::driver {

struct Format {
  /// The options `--from` and `--to` take this name.
  StringRef name;
  /// The extension is in lower case and has its dot. Dialects share one. It is
  /// empty if only the content can tell.
  StringRef extension;
  StringRef summary;
  ArtifactKind kind;
  /// A file is translated to this format if the user names none.
  StringRef defaultTarget = {};
  StringRef otherExtension = {};

  /// Each of these is null if the format does not offer it.
  std::function<Expected<Artifact>(StringRef text, const Options &options,
                                   Diagnostics &diagnostics)>
      read = nullptr;
  /// For a classical machine, `read` lowers what this returns.
  std::optional<classical::Machine> (*readClassical)(
      StringRef text, Diagnostics &diagnostics) = nullptr;
  /// These two serve files that may be too large to hold as text.
  bool (*recogniseStart)(StringRef start) = nullptr;
  Expected<Artifact> (*scan)(SourceStream &source, const Options &options,
                             Diagnostics &diagnostics) = nullptr;
  Error (*write)(const Artifact &artifact, const Options &options,
                 Diagnostics &diagnostics, raw_ostream &out) = nullptr;
  /// Tidying reads a text once more with these.
  Comments (*readComments)(StringRef text) = nullptr;
  syntax::File (*readSyntax)(StringRef text, const ProcessReadOptions &options,
                             Diagnostics &diagnostics) = nullptr;
};

enum class Direction : uint8_t { Read, Write };

ArrayRef<Format> allFormats();

Expected<const Format *> findFormat(StringRef name, Direction direction);

/// Reads a classical machine, gives it the word that `options` ask for, and
/// lowers it.
Expected<LoweredClassical> readClassical(const Format &format, StringRef text,
                                         const Options &options,
                                         Diagnostics &diagnostics);

/// Refuses a flag for the `reason` that the input is no classical machine.
Error refuseUnlessClassical(StringRef flag, const Twine &reason);

/// Returns the path in quotes, or "standard input", for use in messages.
std::string describeInput(StringRef path);

/// The format with `scan` that the extension of `path` names or, if that is not
/// one of ours, that `start` is the beginning of. Null if there is none.
const Format *guessScannedFormat(StringRef path, StringRef start);

/// Decides by the extension of `path`, and by `text` among the formats that
/// share that extension, or among all if it is not one of ours.
Expected<const Format *> guessInputFormat(StringRef path, StringRef text);

/// Decides by the extension of `path`, or takes the default for `from` if it
/// has none.
Expected<const Format *> guessOutputFormat(StringRef path, const Format &from);

} // namespace rtmpi::driver
