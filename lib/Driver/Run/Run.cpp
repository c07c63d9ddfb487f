// `rtmpi run`.

#include "Driver/Driver.h"
#include "Driver/Importer.h"
#include "Driver/Routes.h"
#include "Driver/Run/FinalTape.h"
#include "Driver/Run/Refusal.h"
#include "Driver/Run/Session.h"
#include "Driver/Run/Steered.h"
#include "Frontend/Trace/TraceReader.h"
#include "Semantics/Hiding.h"
#include "Support/SourceStream.h"

#include "llvm/Support/FileSystem.h"

using namespace rtmpi;
using namespace rtmpi::driver;

static constexpr uint64_t defaultRandomSteps = 100;

static bool isPossible(const trace::Trace &actions, Transcript &transcript) {
  sem::Simulator &simulator = transcript.simulator;
  bool result = false;
  llvm::consumeError(
      sem::Replay(simulator, simulator.start(), actions, transcript.silentSteps)
          .run(actions.size())
          .moveInto(result));
  return result;
}

/// Where the text can be read in two ways, trying both decides.
static trace::Trace chooseReading(ArrayRef<trace::Readings> written,
                                  ModelRef source, Transcript &transcript,
                                  Diagnostics &diagnostics) {
  trace::Disambiguator disambiguator(source);
  trace::Trace actions = disambiguator.interpret(written);
  std::optional<trace::Trace> labels =
      disambiguator.reinterpret(written, actions);
  if (!labels || !isPossible(*labels, transcript))
    return actions;
  if (!isPossible(actions, transcript))
    return *labels;
  diagnostics.note(
      "the trace is read as actions, but is also possible as the "
      "labels of a state space; to mean those, put them in quotes");
  return actions;
}

static Error replay(const trace::Trace &actions, bool isExact,
                    ArrayRef<std::string> hidden, Transcript &transcript,
                    Position &last, Diagnostics &diagnostics) {
  sem::Simulator &simulator = transcript.simulator;
  sem::Replay search(simulator, simulator.start(), actions,
                     isExact ? sem::SilentSteps::Listed
                             : transcript.silentSteps);
  if (!hidden.empty()) {
    search.isHidden = sem::matchActions(hidden, simulator.system().universe);
    for (const trace::Action &action : actions)
      simulator.reserveNames(action);
  }
  Expected<bool> isPossible = search.run(actions.size());
  // The trace does not depend on a silent run that follows it, nor wait for it.
  transcript.hurry();
  Position start = transcript.start();
  transcript.show(start);
  // The path takes the silent steps of a machine's start by itself.
  last = llvm::cantFail(transcript.show(
      {.situation = simulator.start(), .named = start.named}, search.path()));
  if (search.performedCount() == 0)
    last = start;
  if (simulator.hasOriginalHalted(last.situation))
    if (Error error = transcript.showEnd(last))
      return llvm::joinErrors(std::move(error), isPossible.takeError());
  transcript.flush();
  return judgeReplay(search, std::move(isPossible), actions, "the trace",
                     simulator, diagnostics);
}

static Error walkRandomly(const RunOptions &options, Transcript &transcript,
                          Position &position) {
  std::mt19937_64 random(options.seed.value_or(0));
  position = transcript.start();
  transcript.show(position);
  for (uint64_t left = options.steps.value_or(defaultRandomSteps);
       left > 0 && !transcript.hasFailed(); --left) {
    if (position.isUnfinished())
      return transcript.showEnd(position);
    sem::RandomStep search(transcript.simulator, position.situation, random,
                           transcript.silentSteps);
    Expected<bool> isFound = search.run(1);
    if (!isFound && !search.hasTakenSilentStep())
      return isFound.takeError();
    if (!isFound)
      return withLimitNote(isFound.takeError(),
                           "silent steps have not led to a visible action");
    if (!*isFound)
      return transcript.showEnd(position);
    position = llvm::cantFail(transcript.show(position, search.path()));
  }
  return Error::success();
}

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

/// Ends `stages` with what is to run. A classical machine also has an `origin`.
static Error loadModel(StringRef path, const RunOptions &options,
                       Stages &stages, std::optional<classical::Origin> &origin,
                       Easel &easel, Diagnostics &diagnostics) {
  Importer importer(options, diagnostics);
  Expected<Input> input = Input::load(path, options, diagnostics);
  if (!input)
    return input.takeError();
  if (input->format.kind == ArtifactKind::StateSpace)
    return usageError("'run' needs a process or a machine, and " +
                      describeInput(path) + " is a state space");
  if (options.strategy && input->format.kind != ArtifactKind::Process)
    return usageError("--strategy applies only to a process, and " +
                      describeInput(path) + " is not one");
  if (input->format.readClassical) {
    Expected<LoweredClassical> lowered =
        readClassical(input->format, input->text, options, diagnostics);
    if (!lowered)
      return lowered.takeError();
    stages.emplace_back(std::move(lowered->machine));
    origin = std::move(lowered->origin);
    return importer.refuseUnknownOverrides();
  }
  if (options.printsFinalTape)
    return refuseUnlessClassical("--final-tape",
                                 describeInput(path) + " is not one");
  if (Error error =
          importer.read(*input, options).moveInto(stages.emplace_back()))
    return error;
  if (Error error =
          importer.refuseUnusedOptions(describeInput(path) + " is not one"))
    return error;
  if (Error error = easel.protect(importer.imports());
      error || !options.strategy)
    return error;
  return compileToMachine(stages, options, diagnostics);
}

static Error steer(const rtm::Machine &machine,
                   const std::optional<WrittenTrace> &written,
                   const RunOptions &options, const Easel &easel,
                   OutputFile &out, Diagnostics &diagnostics) {
  SteeredRun run(machine, options.exploration.limits, easel, out, diagnostics);
  if (Error error = run.start())
    return error;
  if (!written && !options.isRandom)
    return run.interact();
  Error outcome =
      written ? run.replayTrace(written->actions)
              : run.walkRandomly(options.seed.value_or(0),
                                 options.steps.value_or(defaultRandomSteps));
  return llvm::joinErrors(std::move(outcome), run.updateDrawing());
}

static Error simulate(ModelRef source, ModelRef model,
                      const std::optional<classical::Origin> &origin,
                      const std::optional<WrittenTrace> &written,
                      const RunOptions &options, const Easel &easel,
                      OutputFile &out, Diagnostics &diagnostics) {
  if (options.strategy == Strategy::Guess)
    return steer(*model.machine(), written, options, easel, out, diagnostics);
  std::unique_ptr<sem::Simulator> simulator;
  if (Error error = sem::Simulator::create(model, options.exploration.limits,
                                           sem::Simulator::Use::Run,
                                           origin ? &*origin : nullptr)
                        .moveInto(simulator))
    return error;
  // A compiled machine has silent steps of its own, which no report lists.
  bool isExact = written && written->listsSilentSteps && !options.strategy;
  Transcript transcript(*simulator,
                        options.showsSilent || isExact
                            ? sem::SilentSteps::Shown
                            : sem::SilentSteps::Hidden,
                        out);
  trace::Trace chosen;
  if (written)
    chosen = chooseReading(written->actions, source, transcript, diagnostics);
  if (origin && options.printsFinalTape)
    return writeFinalTape(*simulator, *origin, chosen, out.stream(),
                          diagnostics);
  if (!written && !options.isRandom)
    return simulateInteractively(transcript, source, easel, out, diagnostics);
  Position last;
  Error outcome = written ? replay(chosen, isExact, written->hidden, transcript,
                                   last, diagnostics)
                          : walkRandomly(options, transcript, last);
  if (!easel.file)
    return outcome;
  return llvm::joinErrors(std::move(outcome),
                          easel.draw(transcript.snapshot(last), *easel.file));
}

Error driver::run(StringRef path, const RunOptions &options,
                  Diagnostics &diagnostics) {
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
  std::optional<classical::Origin> origin;
  if (Error error =
          loadModel(path, options, stages, origin, easel, diagnostics))
    return error;

  std::unique_ptr<OutputFile> out;
  // A drawing on standard output takes the place of the transcript.
  if (Error error =
          OutputFile::open(easel.file == "-" ? "/dev/null" : "-").moveInto(out))
    return error;
  Error outcome = simulate(modelOf(stages.front()), modelOf(stages.back()),
                           origin, written, options, easel, *out, diagnostics);
  return llvm::joinErrors(std::move(outcome), OutputFile::commit(out.get()));
}
