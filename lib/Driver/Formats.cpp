#include "Driver/Formats.h"

#include "Backend/Backend.h"
#include "Frontend/Aut/AutReader.h"
#include "Support/Typos.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using frontend::Language;

static Error writeSource(const Artifact &artifact, const Options &,
                         Diagnostics &, raw_ostream &out) {
  if (const auto *process = std::get_if<pi::Module>(&artifact))
    writePi(*process, out);
  else
    writeRtm(std::get<rtm::Machine>(artifact), out);
  return Error::success();
}

static Error writeStateSpace(const Artifact &artifact, const Options &options,
                             Diagnostics &, raw_ostream &out) {
  const auto &space = std::get<sem::StateSpace>(artifact);
  return writeAut(space.lts, options.exploration.limits.usableThreads(), out,
                  space.packed ? &*space.packed : nullptr);
}

static Error writePicture(const Artifact &artifact, const Options &,
                          Diagnostics &, raw_ostream &out) {
  if (const auto *space = std::get_if<sem::StateSpace>(&artifact))
    writeDot(space->lts, space->describe, out);
  else
    writeDot(std::get<rtm::Machine>(artifact), out);
  return Error::success();
}

static std::vector<Format> collectFormats() {
  using enum ArtifactKind;
  std::vector<Format> formats;
  for (const Language *language : frontend::languages) {
    bool isProcess = language->readProcess != nullptr;
    // Only rtmpi's own two languages can be written.
    bool isOwn =
        language == &frontend::rtmLanguage || language == &frontend::piLanguage;
    formats.push_back({*language, isProcess ? Process : Machine,
                       isProcess ? "rtm" : "pi",
                       isOwn ? writeSource : nullptr});
  }
  auto named = [](StringRef name, StringRef extension, StringRef summary) {
    return Language{name, extension, summary, /*noun=*/{},
                    /*resembles=*/nullptr};
  };
  formats.push_back(
      {named("aut", ".aut", "a state space in the Aldebaran format"),
       StateSpace, "aut", writeStateSpace});
  formats.push_back(
      {named("mcrl2", ".mcrl2", "a linear specification for the mCRL2 toolset"),
       Machine, "", writeSpecification});
  formats.push_back({named("dot", ".dot", "a graph for Graphviz"), StateSpace,
                     "", writePicture});
  return formats;
}

ArrayRef<Format> driver::allFormats() {
  static const std::vector<Format> formats = collectFormats();
  return formats;
}

std::vector<std::string> driver::listFormats(Direction direction,
                                             StringRef Format::*field) {
  std::vector<std::string> values;
  for (const Format &format : allFormats())
    if (format.supports(direction))
      values.push_back((format.*field).str());
  return values;
}

Expected<const Format *> driver::findFormat(StringRef name,
                                            Direction direction) {
  const Format *format = llvm::find_if(
      allFormats(), [&](const Format &each) { return each.name == name; });
  if (format == allFormats().end())
    return unknownWord("format", name, listFormats(direction));
  if (!format->supports(direction))
    return usageError("the format '" + name + "' can only be " +
                      (direction == Direction::Read ? "written" : "read"));
  return format;
}

std::string driver::describeInput(StringRef path) {
  return path == "-" ? "standard input" : "'" + path.str() + "'";
}

static std::string extensionOf(StringRef path) {
  return llvm::sys::path::extension(path).lower();
}

const Format *driver::findByExtension(StringRef path) {
  std::string extension = extensionOf(path);
  for (const Format &format : allFormats())
    if (!extension.empty() &&
        (format.extension == extension || format.otherExtension == extension))
      return &format;
  return nullptr;
}

Expected<const Format *> driver::guessInputFormat(StringRef path,
                                                  StringRef text) {
  const Format *named = findByExtension(path);
  auto isCandidate = [&](const Language *language) {
    return !named || language->extension == named->extension;
  };
  if (llvm::count_if(frontend::languages, isCandidate) > 1)
    if (const Language *guess = frontend::guessLanguage(text);
        guess && isCandidate(guess))
      return findFormat(guess->name, Direction::Read);
  if (named)
    return findFormat(named->name, Direction::Read);
  if (looksLikeAut(text))
    return findFormat("aut", Direction::Read);
  return usageError(
      "cannot tell the format of " + describeInput(path),
      {"name it with --from=" + llvm::join(listFormats(Direction::Read), "|")});
}

Expected<const Format *> driver::guessOutputFormat(StringRef path,
                                                   const Format &from) {
  std::string extension = extensionOf(path);
  if (extension.empty())
    return findFormat(from.defaultTarget, Direction::Write);
  if (const Format *named = findByExtension(path))
    return findFormat(named->name, Direction::Write);
  std::vector<std::string> notes{
      "name it with --to=" + llvm::join(listFormats(Direction::Write), "|")};
  if (std::optional<std::string> nearest = findNearest(
          extension, listFormats(Direction::Write, &Format::extension)))
    notes.push_back("did you mean the extension '" + *nearest + "'?");
  return usageError("cannot tell which format to write to '" + path + "'",
                    notes);
}
