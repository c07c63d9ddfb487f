#include "Driver/Formats.h"

#include "Backend/Backend.h"
#include "Driver/Mcrl2.h"
#include "Frontend/Aut/AutReader.h"
#include "Frontend/Languages.h"
#include "IR/Verifier.h"
#include "Support/Typos.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Path.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using frontend::Language;

static Expected<Artifact> scanStateSpace(SourceStream &source,
                                         const Options &options,
                                         Diagnostics &diagnostics) {
  Expected<lts::Lts> system =
      readAut(source, options.tau, options.exploration.limits, diagnostics);
  if (!system)
    return system.takeError();
  return sem::StateSpace{std::move(*system), [](lts::StateId state) {
                           return std::to_string(state.index());
                         }};
}

static Expected<Artifact> readStateSpace(StringRef text, const Options &options,
                                         Diagnostics &diagnostics) {
  SourceStream source(text, diagnostics);
  return scanStateSpace(source, options, diagnostics);
}

template <typename IR, auto writer>
static Error write(const Artifact &artifact, const Options &, Diagnostics &,
                   raw_ostream &out) {
  writer(std::get<IR>(artifact), out);
  return Error::success();
}

static Error writeStateSpace(const Artifact &artifact, const Options &options,
                             Diagnostics &, raw_ostream &out) {
  const auto &space = std::get<sem::StateSpace>(artifact);
  unsigned threads = options.exploration.limits.usableThreads();
  if (space.packed)
    return writePackedAut(space.lts, *space.packed, threads, out);
  writeAut(space.lts, threads, out);
  return Error::success();
}

static Error writePicture(const Artifact &artifact, const Options &,
                          Diagnostics &, raw_ostream &out) {
  if (const auto *space = std::get_if<sem::StateSpace>(&artifact))
    writeDot(space->lts, space->describe, out);
  else
    writeDot(std::get<rtm::Machine>(artifact), out);
  return Error::success();
}

Error driver::refuseUnlessClassical(StringRef flag, const Twine &reason) {
  return usageError(flag + " applies only to a classical Turing machine, and " +
                    reason);
}

Expected<LoweredClassical> driver::readClassical(const Format &format,
                                                 StringRef text,
                                                 const Options &options,
                                                 Diagnostics &diagnostics) {
  if (options.tape && options.ask)
    return usageError("--tape and --ask exclude each other");
  // No table could spell such a symbol.
  std::string given = options.tape.value_or(options.ask.value_or(""));
  if (const auto *start = StringRef(given).bytes_begin();
      llvm::isLegalUTF8String(&start, start + given.size()) == 0)
    return usageError(Twine(options.tape ? "--tape" : "--ask") +
                      " holds a byte that is not UTF-8");
  std::optional<classical::Machine> source =
      format.readClassical(text, diagnostics);
  if (!source)
    return alreadyReported();
  if (!verify(*source, diagnostics))
    return internalError("the reader of '" + format.name +
                         "' built invalid IR");
  std::string asked = options.ask.value_or("");
  if (source->headMark && StringRef(asked).contains(*source->headMark))
    return usageError("--ask cannot offer '" + Twine(*source->headMark) +
                      "', which marks the head in this format");
  if (options.tape)
    source->word = source->parseWord(*options.tape);
  LoweredClassical lowered = lowerClassical(std::move(*source), asked);
  if (!verify(lowered.machine, diagnostics))
    return internalError(
        "the lowering of a classical machine built invalid IR");
  return lowered;
}

static Format formatOf(const Language &language) {
  bool isProcess = language.readProcess != nullptr;
  Format format{.name = language.name,
                .extension = language.extension,
                .summary = language.summary,
                .kind =
                    isProcess ? ArtifactKind::Process : ArtifactKind::Machine,
                .defaultTarget = isProcess ? "rtm" : "pi",
                .otherExtension = language.otherExtension,
                .readClassical = language.readClassical,
                .readComments = language.readComments,
                .readSyntax = language.readSyntax};
  format.read = [&language](StringRef text, const Options &options,
                            Diagnostics &diagnostics) {
    if (language.readProcess)
      return toArtifact(
          language.readProcess(text, options.reading, diagnostics));
    return toArtifact(language.readMachine(text, diagnostics));
  };
  if (language.readClassical)
    format.read = [format](StringRef text, const Options &options,
                           Diagnostics &diagnostics) -> Expected<Artifact> {
      Expected<LoweredClassical> lowered =
          readClassical(format, text, options, diagnostics);
      if (!lowered)
        return lowered.takeError();
      return Artifact(std::move(lowered->machine));
    };
  // Only rtmpi's own two languages can be written.
  if (&language == &frontend::rtmLanguage)
    format.write = write<rtm::Machine, writeRtm>;
  else if (&language == &frontend::piLanguage)
    format.write = write<pi::Module, writePi>;
  return format;
}

static std::vector<Format> collectFormats() {
  std::vector<Format> formats;
  for (const Language *language : frontend::languages)
    formats.push_back(formatOf(*language));
  formats.push_back({.name = "aut",
                     .extension = ".aut",
                     .summary = "a state space in the Aldebaran format",
                     .kind = ArtifactKind::StateSpace,
                     .defaultTarget = "aut",
                     .read = readStateSpace,
                     .recogniseStart = looksLikeAut,
                     .scan = scanStateSpace,
                     .write = writeStateSpace});
  formats.push_back({.name = "mcrl2",
                     .extension = ".mcrl2",
                     .summary = "a linear specification for the mCRL2 toolset",
                     .kind = ArtifactKind::Machine,
                     .write = writeSpecification});
  formats.push_back({.name = "dot",
                     .extension = ".dot",
                     .summary = "a graph for Graphviz",
                     .kind = ArtifactKind::StateSpace,
                     .write = writePicture});
  return formats;
}

ArrayRef<Format> driver::allFormats() {
  static const std::vector<Format> formats = collectFormats();
  return formats;
}

static bool supports(const Format &format, Direction direction) {
  return direction == Direction::Read ? format.read != nullptr
                                      : format.write != nullptr;
}

static std::vector<std::string> listAll(StringRef Format::*field,
                                        Direction direction) {
  std::vector<std::string> values;
  for (const Format &format : allFormats())
    if (supports(format, direction))
      values.push_back((format.*field).str());
  return values;
}

static const Format *findBy(StringRef Format::*field, StringRef value) {
  for (const Format &format : allFormats())
    if (!value.empty() && format.*field == value)
      return &format;
  return nullptr;
}

Expected<const Format *> driver::findFormat(StringRef name,
                                            Direction direction) {
  const Format *format = findBy(&Format::name, name);
  if (!format)
    return unknownWord("format", name, listAll(&Format::name, direction));
  if (!supports(*format, direction))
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

static const Format *findByExtension(StringRef extension) {
  const Format *format = findBy(&Format::extension, extension);
  return format ? format : findBy(&Format::otherExtension, extension);
}

const Format *driver::guessScannedFormat(StringRef path, StringRef start) {
  const Format *named = findByExtension(extensionOf(path));
  for (const Format &format : allFormats())
    if (format.scan &&
        (named ? named == &format : format.recogniseStart(start)))
      return &format;
  return nullptr;
}

Expected<const Format *> driver::guessInputFormat(StringRef path,
                                                  StringRef text) {
  const Format *named = findByExtension(extensionOf(path));
  auto isCandidate = [&](const Language *language) {
    return !named || language->extension == named->extension;
  };
  if (llvm::count_if(frontend::languages, isCandidate) > 1)
    if (const Language *guess = frontend::guessLanguage(text);
        guess && isCandidate(guess))
      return findFormat(guess->name, Direction::Read);
  if (named)
    return findFormat(named->name, Direction::Read);
  if (const Format *scanned = guessScannedFormat(path, text))
    return scanned;
  return usageError("cannot tell the format of " + describeInput(path),
                    {"name it with --from=" +
                     llvm::join(listAll(&Format::name, Direction::Read), "|")});
}

Expected<const Format *> driver::guessOutputFormat(StringRef path,
                                                   const Format &from) {
  std::string extension = extensionOf(path);
  if (extension.empty())
    return findFormat(from.defaultTarget, Direction::Write);
  if (const Format *named = findByExtension(extension))
    return findFormat(named->name, Direction::Write);
  std::vector<std::string> notes{
      "name it with --to=" +
      llvm::join(listAll(&Format::name, Direction::Write), "|")};
  if (std::optional<std::string> nearest =
          findNearest(extension, listAll(&Format::extension, Direction::Write)))
    notes.push_back("did you mean the extension '" + *nearest + "'?");
  return usageError("cannot tell which format to write to '" + path + "'",
                    notes);
}
