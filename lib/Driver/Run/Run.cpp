// `rtmpi run`.

#include "Driver/Routes.h"
#include "Driver/Run/Session.h"
#include "Support/SourceStream.h"

#include "llvm/Support/FileSystem.h"

using namespace rtmpi;
using namespace rtmpi::driver;

static bool isStandardInput(StringRef path) {
  return path == "-" || path == "/dev/stdin";
}

static Error refuseConflicts(StringRef path, const RunOptions &options) {
  if (options.trace && options.isRandom)
    return usageError("--trace and --random exclude each other");
  if (!options.isRandom && (options.seed || options.steps))
    return usageError(Twine(options.seed ? "--seed" : "--steps") +
                      " applies only with --random");
  if (options.printsFinalTape && (options.isRandom || options.showsSilent))
    return usageError(Twine(options.isRandom ? "--random" : "--show-silent") +
                      " and --final-tape exclude each other");
  if (options.printsFinalTape && options.drawing)
    return usageError("--draw and --final-tape exclude each other");
  if (options.drawing == "-" && !options.trace && !options.isRandom)
    return usageError("standard output cannot hold both the drawing and the "
                      "prompt; give --trace or --random");
  if (!isStandardInput(path) || options.isRandom ||
      (options.printsFinalTape && !options.trace))
    return Error::success();
  if (!options.trace)
    return usageError("standard input cannot hold both the model and the "
                      "commands; give --trace or --random");
  if (StringRef value = *options.trace;
      value.consume_front("@") && isStandardInput(value))
    return usageError(
        "standard input cannot hold both the model and the trace");
  return Error::success();
}

static Expected<StringRef> loadTraceText(StringRef value, const Limits &limits,
                                         Diagnostics &diagnostics) {
  if (!value.consume_front("@"))
    return diagnostics.addSource("<--trace>", value);
  auto stream = SourceStream::open(value, limits, diagnostics);
  if (!stream)
    return stream.takeError();
  constexpr StringRef mcrl2Magic("\0\x8B\xAF", 3);
  if ((*stream)->peek().take_front(mcrl2Magic.size()) == mcrl2Magic)
    return usageError(describeInput(value) + " is in mCRL2's binary format",
                      {"mCRL2's tracepp prints such a trace as text"});
  return (*stream)->loadAll();
}

/// Ends `stages` with what is to run.
static Error loadModel(StringRef path, const RunOptions &options,
                       Stages &stages, Importer &importer, Easel &easel,
                       Diagnostics &diagnostics) {
  Expected<Input> input = Input::load(path, options, diagnostics);
  if (!input)
    return input.takeError();
  if (input->format.kind == ArtifactKind::StateSpace)
    return usageError("'run' needs a process or a machine, and " +
                      describeInput(path) + " is a state space");
  if (options.strategy && input->format.kind != ArtifactKind::Process)
    return usageError("--strategy applies only to a process, and " +
                      describeInput(path) + " is not one");
  if (options.printsFinalTape && !input->format.readClassical)
    return usageError(
        "--final-tape applies only to a classical Turing machine, and " +
        describeInput(path) + " is not one");
  if (Error error =
          importer.read(*input, options).moveInto(stages.emplace_back()))
    return error;
  if (Error error =
          importer.refuseUnusedOptions(describeInput(path) + " is not one"))
    return error;
  if (Error error = easel.protect(importer.imports); error || !options.strategy)
    return error;
  return Pipeline{{{"pi to rtm", passes::piToRtm}}}
      .run(stages, {options}, diagnostics)
      .takeError();
}

Error driver::run(ArrayRef<std::string> paths, const RunOptions &options,
                  Diagnostics &diagnostics) {
  StringRef path = paths.front();
  if (Error error = refuseConflicts(path, options))
    return error;
  Easel easel{options.drawing, {}};
  if (StringRef value = options.trace ? *options.trace : StringRef();
      value.consume_front("@"))
    easel.inputs.push_back(value.str());
  if (Error error = easel.protect(path.str()))
    return error;
  std::optional<WrittenTrace> written;
  if (options.trace) {
    Expected<StringRef> text =
        loadTraceText(*options.trace, options.exploration.limits, diagnostics);
    if (!text)
      return text.takeError();
    written = readTraceOrReport(*text, diagnostics);
    if (!written && llvm::sys::fs::is_regular_file(*options.trace))
      diagnostics.note("to read the trace from that file, write --trace=@" +
                       *options.trace);
    if (!written)
      return alreadyReported();
  }
  Stages stages;
  Importer importer(options, diagnostics);
  if (Error error =
          loadModel(path, options, stages, importer, easel, diagnostics))
    return error;
  if (Error error = diagnostics.checkWarnings())
    return error;

  std::unique_ptr<OutputFile> out;
  // A drawing on standard output takes the place of the transcript.
  if (Error error =
          OutputFile::open(easel.file == "-" ? "/dev/null" : "-").moveInto(out))
    return error;
  RunContext context{options, written, easel, *out, diagnostics};
  ModelRef model = modelOf(stages.back());
  Error outcome = options.strategy == Strategy::Guess
                      ? runSteered(*model.machine(), context)
                      : runSimulated(modelOf(stages.front()), model,
                                     importer.origin, context);
  return llvm::joinErrors(std::move(outcome), OutputFile::commit(out.get()));
}
