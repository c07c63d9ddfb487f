// `rtmpi translate`. All that the command line alone can get wrong is refused
// before the work starts, and nothing is written before it has succeeded.

#include "Backend/Backend.h"
#include "Backend/Mcrl2/Mcrl2.h"
#include "Driver/Compare/Compare.h"
#include "Driver/Routes.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using equiv::Comparison;
using equiv::Verdict;

/// Reads the file of `--names-of` into `options.gainedConstants`.
static Error readNamesOf(TranslateOptions &options, Importer &importer,
                         Diagnostics &diagnostics) {
  // The options that choose a format or a start speak of the input alone.
  Options reading;
  reading.reading.acceptsLibrary = true;
  reading.exploration.limits = options.exploration.limits;
  reading.tau = options.tau;
  reading.prunes = options.prunes;
  Expected<Input> input =
      Input::load(*options.namesOf, reading, diagnostics, /*takesFrom=*/false);
  Expected<Artifact> file =
      input ? importer.read(*input, reading) : input.takeError();
  if (file)
    options.gainedConstants = constantsAmong(namesOf(*file));
  return file.takeError();
}

static Error translateTo(const Format &to, const Input &input,
                         TranslateOptions options, Diagnostics &diagnostics) {
  StringRef path = input.path;
  Expected<Pipeline> pipeline =
      Pipeline::plan(input.format, to, options, diagnostics);
  if (!pipeline)
    return pipeline.takeError();
  Outputs outputs{options.check};
  Outputs::File &output = *outputs.add("the output", options.output);
  auto *stateMap = outputs.add("the state map", options.stateMap);
  auto *declarations = outputs.add("the declarations", options.declarations);
  auto *depfile = outputs.add("the depfile",
                              options.check ? std::nullopt : options.depfile);
  bool isClassical = input.format.readClassical;
  // Only an output that says all that the input says may take its place.
  bool mayReplace = &to == &input.format && !options.expands &&
                    !options.prunes &&
                    !(options.reduce && to.kind == ArtifactKind::Process);
  if (Error error =
          outputs.refuseToReplace(path, mayReplace ? 1 : 0, "the input",
                                  isClassical ? isInPlace : isSameRegularFile))
    return error;
  if (options.namesOf)
    if (Error error = outputs.refuseToReplace(*options.namesOf))
      return error;
  if (isClassical && options.keepsComments)
    return usageError(
        "--keep-comments does not apply to a classical Turing machine");
  if (options.verify && !to.supports(Direction::Read))
    return usageError("--verify has no promise to check: the format '" +
                      to.name + "' cannot be read back");
  if (options.verify && options.strategy == Strategy::Guess &&
      options.exploration.depth.value_or(0) == 0)
    return usageError(
        "--verify needs --depth=N, at least 1, with --strategy=guess",
        {"the machine has infinitely many states, so it can only be tested, by "
         "steering it through N visible actions"});
  if (Error error = outputs.open())
    return error;

  Stages stages(1);
  Importer importer(options, diagnostics);
  options.reading.surroundings = &importer;
  Options reading = options;
  // Tidying gives an output that has the statements of the input.
  bool tidies = input.format.kind == to.kind && input.format.readComments &&
                to.readComments && !options.reduce;
  // Without an initial process, `--verify` would have nothing to compare.
  reading.reading.acceptsLibrary =
      tidies && mayWriteTree(input.format, options) && !options.verify;
  options.to = &to;
  auto claims =
      options.formulas ? std::optional(Library::Refused) : std::nullopt;
  if (Error error = importer.read(input, reading, claims).moveInto(stages[0]))
    return error;
  FormulaExport formulas{options, diagnostics, std::move(importer.assertions)};
  if (options.core && input.format.kind == ArtifactKind::Process &&
      std::get<pi::Module>(stages.front()).differsFromSource)
    if (Error error = outputs.refuseToReplace(path))
      return error;
  bool addsNames = llvm::is_contained(llvm::make_second_range(pipeline->steps),
                                      passes::addingNames);
  if (addsNames)
    if (Error error = readNamesOf(options, importer, diagnostics))
      return error;
  if (Error error =
          importer.refuseUnusedOptions(describeInput(path) + " is not one"))
    return error;
  std::vector<std::string> others = importer.imports;
  for (const std::string &import : others)
    if (Error error = outputs.refuseToReplace(import, 0, "an import"))
      return error;
  if (addsNames)
    others.push_back(*options.namesOf);
  if (depfile)
    if (Error error =
            writeDepfile(options.output, path, others, depfile->stream()))
      return error;
  if (options.formulas)
    if (Error error = formulas.prepare(stages.front()))
      return error;
  Expected<Promise> promise = pipeline->run(stages, options, diagnostics);
  if (!promise)
    return promise.takeError();
  if (Error error = diagnostics.checkWarnings())
    return error;

  // The text is held back while `--verify` or a warning may yet fail it,
  // because a pipe cannot take it back. The writers of state spaces do not
  // warn.
  bool isHeld = options.verify || (options.forbidsWarnings &&
                                   to.kind != ArtifactKind::StateSpace);
  raw_ostream &out = isHeld ? output.held : output.stream();
  if (tidies)
    writeTidied(input, stages.back(),
                options.keepsComments || isInPlace(path, options.output),
                options, importer, diagnostics, out);
  else if (Error error = to.write(stages.back(), options, diagnostics, out))
    return error;
  if (options.verify)
    if (Error error = verifyOutput(path, *promise, to, output.heldText, options,
                                   diagnostics))
      return error;
  if (Error error = diagnostics.checkWarnings())
    return error;
  if (output.opened)
    output.stream() << output.heldText;
  const auto *space = std::get_if<sem::StateSpace>(&stages.back());
  // Several of the files may be one stream, which must get them in turn.
  output.stream().flush();
  if (stateMap) {
    writeStateMap(space->lts, space->describe, stateMap->stream());
    stateMap->stream().flush();
  }
  if (declarations)
    writeMcrl2Declarations(space->lts,
                           input.format.kind == ArtifactKind::StateSpace
                               ? std::nullopt
                               : std::optional(modelOf(stages.front())),
                           options.formulas ? options.exploration.poolSize : 0,
                           declarations->stream());
  others.push_back(input.path);
  if (!formulas.assertions.empty())
    if (Error error = formulas.write(stages, others, outputs))
      return error;
  return outputs.commit(diagnostics);
}

Error driver::translate(ArrayRef<std::string> paths,
                        const TranslateOptions &options,
                        Diagnostics &diagnostics) {
  StringRef path = paths.front();
  if (path == "-" && options.namesOf == "-")
    return usageError("the input and --names-of cannot both be standard input");
  if (options.depfile && options.output == "-")
    return usageError("--depfile needs a file to be the target of its rule",
                      {"name it with -o FILE"});
  Expected<Input> input = Input::load(path, options, diagnostics);
  if (!input)
    return input.takeError();
  Expected<const Format *> to =
      options.to ? options.to
                 : guessOutputFormat(options.output, input->format);
  return to ? translateTo(**to, *input, options, diagnostics) : to.takeError();
}

// `--verify`: holds the text of a translation to what the translation promises.

/// Makes a copy in which `truncated` is a label like any other. The text must
/// keep these marks, and what lies behind them is no part of the promise.
static lts::Lts exposeTruncation(const lts::Lts &system) {
  lts::Lts copy;
  copy.labels = system.labels.clone();
  copy.transitions = system.transitions;
  copy.stateCount = system.stateCount;
  copy.initial = system.initial;
  lts::LabelId mark = copy.labels.intern("\"truncated\"");
  for (lts::Transition &step : copy.transitions)
    if (step.label == lts::Lts::truncated)
      step.label = mark;
  return copy;
}

static Error fail(const Twine &message, StringRef details,
                  Diagnostics &diagnostics) {
  diagnostics.error("--verify failed: " + message);
  diagnostics.note(details.rtrim());
  return differenceFound();
}

static Error judge(const Comparison &comparison, const Subject &subject,
                   bool isStateSpace, Diagnostics &diagnostics) {
  std::string sides = subject.names[0] + " and " + subject.names[1];
  std::string relation = describeRelation(subject);
  if (comparison.verdict == Verdict::Equivalent) {
    diagnostics.note("verified: " + sides + " are " + relation);
    diagnostics.note(comparison.proof);
    return Error::success();
  }
  if (comparison.verdict == Verdict::Different) {
    std::string witness;
    llvm::raw_string_ostream stream(witness);
    printWitness(comparison, subject, stream);
    return fail(sides + " are not " + relation, witness, diagnostics);
  }
  if (subject.depth && comparison.depthReached >= subject.depth) {
    diagnostics.note("verified to depth " + Twine(*subject.depth) +
                     " only: that far, " + sides + " are " + relation);
    return Error::success();
  }
  std::vector<std::string> notes{describeReach(comparison)};
  if (!comparison.proof.empty())
    notes.push_back(comparison.proof);
  if (comparison.depthReached && !isStateSpace)
    notes.emplace_back("with --depth=N, it is enough to look N visible actions "
                       "ahead");
  return llvm::make_error<LimitError>(
      "--verify did not finish: " + comparison.obstacle, notes);
}

Error driver::verifyOutput(StringRef path, const Promise &promise,
                           const Format &to, StringRef text,
                           const TranslateOptions &options,
                           Diagnostics &diagnostics) {
  // The output's warnings would repeat those of the input, so it has
  // diagnostics of its own.
  std::string log;
  llvm::raw_string_ostream logStream(log);
  Diagnostics own(logStream);
  Options reading = options;
  reading.reading.main.reset();
  reading.prunes = false;
  // The imports that tidying keeps mean what they mean in the input's place.
  Input written{path.str(), own.addSource("<output>", text), to, nullptr};
  Expected<Artifact> output = Importer(reading, own).read(written, reading);
  if (report(output.takeError(), own) != ExitCode::Success)
    return fail("the output cannot be read back", log, diagnostics);
  if (promise.test)
    return promise.test(*output);

  const Artifact &original = *promise.reference;
  Subject subject{{"the input", "the output"},
                  promise.equivalence,
                  promise.proviso,
                  {&diagnostics.sources(), &own.sources()}};
  subject.depth = options.exploration.depth;
  equiv::CompareOptions comparing{subject.equivalence, std::nullopt,
                                  options.exploration.limits};
  if (to.kind == ArtifactKind::StateSpace) {
    const lts::Lts &expected = std::get<sem::StateSpace>(original).lts;
    const lts::Lts &actual = std::get<sem::StateSpace>(*output).lts;
    subject.names[0] = "the state space";
    bool isCut = equiv::hasTruncatedStates(expected) ||
                 equiv::hasTruncatedStates(actual);
    if (isCut)
      subject.proviso = "up to the truncated states";
    return judge(isCut ? compare(exposeTruncation(expected),
                                 exposeTruncation(actual), comparing)
                       : compare(expected, actual, comparing),
                 subject, /*isStateSpace=*/true, diagnostics);
  }
  comparing.depth = subject.depth;
  // No prover covers the machine of a process.
  comparing.stopsAtGrowth =
      modelOf(original).process() && modelOf(*output).machine();
  auto found = compare(modelOf(original), modelOf(*output), comparing);
  return found ? judge(*found, subject, /*isStateSpace=*/false, diagnostics)
               : found.takeError();
}
