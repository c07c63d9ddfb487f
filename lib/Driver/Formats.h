// The table of file formats, most of whose rows come from Frontend/Languages.h.
// Input.cpp loads and reads a file in one of them.

#pragma once

#include "Driver/Artifact.h"
#include "Driver/Options.h"
#include "Frontend/Languages.h"
#include "Passes/ClassicalToRtm/ClassicalToRtm.h"

#include <memory>

namespace rtmpi {
class SourceStream;
} // namespace rtmpi

namespace rtmpi::driver {

enum class Direction : uint8_t { Read, Write };

/// A format that holds no process or machine has none of a language's readers.
struct Format : frontend::Language {
  bool supports(Direction direction) const {
    return direction == Direction::Read ? !defaultTarget.empty()
                                        : write != nullptr;
  }

  /// A classical machine is lowered.
  Expected<Artifact> read(StringRef text, const Options &options,
                          Diagnostics &diagnostics) const;

  ArtifactKind kind;
  /// A file is translated to this format if the user names none. It is empty if
  /// the format cannot be read.
  StringRef defaultTarget;
  Error (*write)(const Artifact &artifact, const Options &options,
                 Diagnostics &diagnostics, raw_ostream &out);
};

/// An input file whose format is known, but which is not parsed yet.
struct Input {
  /// `takesFrom` says whether `--from` could name this file's format.
  static Expected<Input> load(StringRef path, const Options &options,
                              Diagnostics &diagnostics, bool takesFrom = true);

  /// Commands use `Importer::read`, which also follows the imports.
  Expected<Artifact> parse(const Options &options,
                           Diagnostics &diagnostics) const;

  std::string path;
  /// A state space may be too large to hold as text. It has a `stream` instead,
  /// which can be parsed only once.
  StringRef text;
  const Format &format;
  std::shared_ptr<SourceStream> stream;
};

ArrayRef<Format> allFormats();

std::vector<std::string> listFormats(Direction direction,
                                     StringRef Format::*field = &Format::name);

Expected<const Format *> findFormat(StringRef name, Direction direction);

/// Reads a classical machine, gives it the word that `options` ask for, and
/// lowers it.
Expected<LoweredClassical> readClassical(const Format &format, StringRef text,
                                         const Options &options,
                                         Diagnostics &diagnostics);

/// Writes a machine or a linear process for mCRL2, or nothing if that fails.
Error writeSpecification(const Artifact &model, const Options &options,
                         Diagnostics &diagnostics, raw_ostream &out);

/// Refuses a flag for the `reason` that the input is no classical machine.
Error refuseUnlessClassical(StringRef flag, const Twine &reason);

/// Returns the path in quotes, or "standard input", for use in messages.
std::string describeInput(StringRef path);

/// Null if the extension of `path` is not one of ours.
const Format *findByExtension(StringRef path);

/// Decides by the extension of `path`, and by `text` among the formats that
/// share that extension, or among all if it is not one of ours.
Expected<const Format *> guessInputFormat(StringRef path, StringRef text);

/// Decides by the extension of `path`, or takes the default for `from` if it
/// has none.
Expected<const Format *> guessOutputFormat(StringRef path, const Format &from);

} // namespace rtmpi::driver
