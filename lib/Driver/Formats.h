// The table of file formats, most of whose rows come from Frontend/Languages.h,
// and how a file in one of them is loaded and read.

#pragma once

#include "Driver/Driver.h"
#include "Frontend/Languages.h"
#include "IR/Linear/LinearProcess.h"

#include <memory>
#include <variant>

namespace rtmpi {
class SourceStream;
} // namespace rtmpi

namespace rtmpi::driver {

/// What flows from a frontend through the passes to a backend.
using Artifact =
    std::variant<pi::Module, rtm::Machine, sem::StateSpace, linear::Process>;

/// Names the alternatives of `Artifact` that a file can hold, in the same
/// order.
enum class ArtifactKind : uint8_t { Process, Machine, StateSpace };

/// `artifact` must hold a process or a machine.
inline ModelRef modelOf(const Artifact &artifact) {
  const auto *process = std::get_if<pi::Module>(&artifact);
  return process ? ModelRef(*process) : std::get<rtm::Machine>(artifact);
}

/// An empty optional is a failure that has been reported already.
template <typename Result>
Expected<Artifact> toArtifact(Result result) {
  if (result)
    return Artifact(std::move(*result));
  if constexpr (requires { result.takeError(); })
    return result.takeError();
  return alreadyReported();
}

enum class Direction : uint8_t { Read, Write };

/// A format that holds no process or machine has none of a language's readers.
struct Format : frontend::Language {
  bool supports(Direction direction) const {
    return direction == Direction::Read ? !defaultTarget.empty() : isWritable;
  }

  /// A classical machine is lowered, and `origin` then leads back to it. A
  /// state space may come from a `stream`. Commands use `Importer::read`
  /// instead, which also follows the imports.
  Expected<Artifact> read(StringRef text, const Options &options,
                          Diagnostics &diagnostics,
                          std::optional<classical::Origin> *origin = nullptr,
                          SourceStream *stream = nullptr) const;
  Error write(const Artifact &artifact, const Options &options,
              Diagnostics &diagnostics, raw_ostream &out) const;

  ArtifactKind kind;
  /// A file is translated to this format if the user names none. It is empty if
  /// the format cannot be read.
  StringRef defaultTarget;
  bool isWritable = true;
};

/// An input file whose format is known, but which is not parsed yet.
struct Input {
  /// `takesFrom` says whether `--from` could name this file's format.
  static Expected<Input> load(StringRef path, const Options &options,
                              Diagnostics &diagnostics, bool takesFrom = true);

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

/// Writes a machine or a linear process for mCRL2, or nothing if that fails.
Error writeSpecification(const Artifact &model, const Options &options,
                         Diagnostics &diagnostics, raw_ostream &out);

/// Returns the path in quotes, or "standard input", for use in messages.
std::string describeInput(StringRef path);

/// Decides by the extension of `path`, and by `text` among the formats that
/// share that extension, or among all if it is not one of ours.
Expected<const Format *> guessInputFormat(StringRef path, StringRef text);

/// Decides by the extension of `path`, or takes the default for `from` if it
/// has none.
Expected<const Format *> guessOutputFormat(StringRef path, const Format &from);

} // namespace rtmpi::driver
