#include "Driver/Formats.h"
#include "Backend/Backend.h"
#include "Frontend/Aut/AutReader.h"
#include "IR/Verifier.h"
#include "Passes/ClassicalToRtm/ClassicalToRtm.h"
#include "Support/Utf8.h"
#include "Support/Wording.h"

#include "llvm/Support/Path.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using frontend::Language;

Error Format::write(const Artifact &artifact, const Options &options,
                    Diagnostics &diagnostics, raw_ostream &out) const {
  const auto *space = std::get_if<sem::StateSpace>(&artifact);
  if (name == "mcrl2")
    return writeSpecification(artifact, options, diagnostics, out);
  if (name == "aut")
    return writeAut(space->lts, options.exploration.limits.usableThreads(), out,
                    space->packed ? &*space->packed : nullptr);
  if (name == "pi")
    writePi(std::get<pi::Module>(artifact), out);
  else if (name == "rtm")
    writeRtm(std::get<rtm::Machine>(artifact), out);
  else if (space)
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
                       isProcess ? "rtm" : "pi", isOwn});
  }
  auto add = [&](StringRef extension, StringRef summary, ArtifactKind kind,
                 StringRef target = "") {
    formats.push_back(
        {{extension.substr(1), extension, summary, {}, {}}, kind, target});
  };
  add(".aut", "a state space in the Aldebaran format", StateSpace, "aut");
  add(".mcrl2", "a linear specification for the mCRL2 toolset", Machine);
  add(".dot", "a graph for Graphviz", StateSpace);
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

/// Null if the extension of `path` is not one of ours.
static const Format *findByExtension(StringRef path) {
  std::string extension = llvm::sys::path::extension(path).lower();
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
  std::string extension = llvm::sys::path::extension(path).lower();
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

Expected<Input> Input::load(StringRef path, const Options &options,
                            Diagnostics &diagnostics, bool takesFrom) {
  auto stream =
      SourceStream::open(path, options.exploration.limits, diagnostics);
  if (!stream)
    return stream.takeError();
  const Format *known = options.from, *named = findByExtension(path);
  if (!known &&
      (named ? named->name == "aut" : looksLikeAut((*stream)->peek())))
    known = llvm::cantFail(findFormat("aut", Direction::Read));
  StringRef text;
  if (!known || known->kind != ArtifactKind::StateSpace)
    if (Error error = std::exchange(*stream, nullptr)->loadAll().moveInto(text))
      return error;
  Expected<const Format *> format =
      known ? known : guessInputFormat(path, text);
  if (!format)
    return takesFrom
               ? format.takeError()
               : usageError(
                     llvm::toString(format.takeError()),
                     {"give the file its format's extension, such as .pi"});
  if (options.reading.main && (*format)->kind != ArtifactKind::Process)
    return usageError("--main applies only to a process, and " +
                      describeInput(path) + " is not one");
  return Input{path.str(), text, **format, std::move(*stream)};
}

Expected<Artifact> Format::read(StringRef text, const Options &options,
                                Diagnostics &diagnostics,
                                std::optional<classical::Origin> *origin,
                                SourceStream *stream) const {
  if (readProcess)
    return toArtifact(readProcess(text, options.reading, diagnostics));
  if (readMachine)
    return toArtifact(readMachine(text, diagnostics));
  if (kind == ArtifactKind::StateSpace) {
    SourceStream whole(text, diagnostics);
    auto system = readAut(stream ? *stream : whole, options.tau,
                          options.exploration.limits, diagnostics);
    if (!system)
      return system.takeError();
    auto number = [](lts::StateId id) { return std::to_string(id.index()); };
    return sem::StateSpace{std::move(*system), number};
  }
  if (options.tape && options.ask)
    return usageError("--tape and --ask exclude each other");
  // No table could spell such a symbol.
  if (!isUtf8(options.tape.value_or(options.ask.value_or(""))))
    return usageError(Twine(options.tape ? "--tape" : "--ask") +
                      " holds a byte that is not UTF-8");
  std::optional<classical::Machine> source = readClassical(text, diagnostics);
  if (!source)
    return alreadyReported();
  if (!verify(*source, diagnostics))
    return internalError("the reader of '" + name + "' built invalid IR");
  std::string asked = options.ask.value_or("");
  if (source->headMark && StringRef(asked).contains(*source->headMark))
    return usageError("--ask cannot offer '" + Twine(*source->headMark) +
                      "', which marks the head in this format");
  if (options.tape)
    source->word = source->parseWord(*options.tape);
  source->hasLeftEdge = options.hasOneWayTape && mayHaveOneWayTape;
  Expected<LoweredClassical> lowered =
      lowerClassical(std::move(*source), asked);
  if (!lowered)
    return lowered.takeError();
  if (!verify(lowered->machine, diagnostics))
    return internalError(
        "the lowering of a classical machine built invalid IR");
  if (origin)
    *origin = std::move(lowered->origin);
  return std::move(lowered->machine);
}
