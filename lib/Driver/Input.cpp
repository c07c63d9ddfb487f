#include "Driver/Formats.h"

#include "Frontend/Aut/AutReader.h"
#include "IR/Verifier.h"
#include "Support/SourceStream.h"
#include "Support/Utf8.h"

using namespace rtmpi;
using namespace rtmpi::driver;

Expected<Input> Input::load(StringRef path, const Options &options,
                            Diagnostics &diagnostics, bool takesFrom) {
  std::unique_ptr<SourceStream> stream;
  if (Error error =
          SourceStream::open(path, options.exploration.limits, diagnostics)
              .moveInto(stream))
    return error;
  const Format *known = options.from;
  if (const Format *named = findByExtension(path);
      !known && (named ? named->name == "aut" : looksLikeAut(stream->peek())))
    known = llvm::cantFail(findFormat("aut", Direction::Read));
  StringRef text;
  if (!known || known->kind != ArtifactKind::StateSpace)
    if (Error error = std::exchange(stream, nullptr)->loadAll().moveInto(text))
      return error;
  Expected<const Format *> format =
      known ? known : guessInputFormat(path, text);
  if (!format && !takesFrom) {
    std::string message = llvm::toString(format.takeError());
    return usageError(message,
                      {"give the file its format's extension, such as .pi"});
  }
  if (!format)
    return format.takeError();
  if (options.reading.main && (*format)->kind != ArtifactKind::Process)
    return usageError("--main applies only to a process, and " +
                      describeInput(path) + " is not one");
  return Input{path.str(), text, **format, std::move(stream)};
}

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
  if (!isUtf8(options.tape.value_or(options.ask.value_or(""))))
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
  source->hasLeftEdge = options.hasOneWayTape && format.mayHaveOneWayTape;
  Expected<LoweredClassical> lowered =
      lowerClassical(std::move(*source), asked);
  if (lowered && !verify(lowered->machine, diagnostics))
    return internalError(
        "the lowering of a classical machine built invalid IR");
  return lowered;
}

Expected<Artifact> Format::read(StringRef text, const Options &options,
                                Diagnostics &diagnostics) const {
  if (readProcess)
    return toArtifact(readProcess(text, options.reading, diagnostics));
  if (readMachine)
    return toArtifact(readMachine(text, diagnostics));
  if (kind == ArtifactKind::StateSpace) {
    SourceStream source(text, diagnostics);
    return scanStateSpace(source, options, diagnostics);
  }
  Expected<LoweredClassical> lowered =
      driver::readClassical(*this, text, options, diagnostics);
  if (!lowered)
    return lowered.takeError();
  return Artifact(std::move(lowered->machine));
}

Expected<Artifact> Input::parse(const Options &options,
                                Diagnostics &diagnostics) const {
  return stream ? scanStateSpace(*stream, options, diagnostics)
                : format.read(text, options, diagnostics);
}
