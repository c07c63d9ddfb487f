// `rtmpi translate`. All that the command line alone can get wrong is refused
// before the work starts, and nothing is written before it has succeeded.

#include "Backend/Backend.h"
#include "Backend/Mcrl2/Mcrl2.h"
#include "Driver/Compare/Verify.h"
#include "Driver/Driver.h"
#include "Driver/FormulaExport.h"
#include "Driver/NamesOf.h"
#include "Driver/Outputs.h"
#include "Driver/Routes.h"
#include "Driver/Tidy.h"

#include "llvm/Support/FileSystem.h"

using namespace rtmpi;
using namespace rtmpi::driver;

namespace {

struct Destination {
  /// Messages call the file by this name.
  StringRef role;
  /// The path and the stream are missing if the file was not asked for.
  std::optional<std::string> path;
  raw_ostream *stream = nullptr;
};

} // namespace

static Error refuseSharing(ArrayRef<Destination> files) {
  for (size_t i = 0; i < files.size(); ++i)
    for (const Destination &other : files.take_front(i))
      if (const auto &path = files[i].path;
          path && other.path &&
          (isSameRegularFile(*other.path, *path) ||
           (other.path == "-" && path == "-")))
        return usageError(files[i].role + " and " + other.role +
                          " need different files");
  return Error::success();
}

/// Files are compared by identity, so that every link to the input counts too,
/// and so does `- -o FILE < FILE`.
static bool isInPlace(StringRef input, StringRef output) {
  auto written = identityOf(output);
  return output != "-" && written && written == identityOf(input);
}

static Error refuseToReplace(StringRef input, ArrayRef<Destination> files,
                             StringRef noun = "the input",
                             bool (*isSame)(StringRef, StringRef) = isInPlace) {
  for (const Destination &file : files)
    if (file.path && isSame(input, *file.path))
      return usageError(file.role + " would replace " + noun + ", '" +
                        (input == "-" ? *file.path : input.str()) + "'");
  return Error::success();
}

/// Reads the file of `--names-of`, if it is needed, and then knows every file
/// and `const` that the translation uses.
static Error finishReading(StringRef path, const Pipeline &pipeline,
                           ArrayRef<Destination> files, Importer &importer,
                           TranslateOptions &options,
                           Diagnostics &diagnostics) {
  bool addsNames = llvm::is_contained(pipeline.steps, &passes::addingNames);
  if (addsNames)
    if (Error error = readNamesOf(options, importer, diagnostics))
      return error;
  if (Error error =
          importer.refuseUnusedOptions(describeInput(path) + " is not one"))
    return error;
  std::vector<std::string> others = importer.imports();
  for (const std::string &import : others)
    if (Error error = refuseToReplace(import, files, "an import"))
      return error;
  if (addsNames)
    others.push_back(*options.namesOf);
  raw_ostream *depfile = files.back().stream;
  return depfile ? writeDepfile(options.output, path, others, *depfile)
                 : Error::success();
}

/// The formulas' files are known only once the input is read, so they are held
/// against the other `files` and the `sources` here.
static Error writeFormulas(const FormulaExport &formulas, const Stages &stages,
                           std::vector<Destination> files,
                           ArrayRef<std::string> sources, Outputs &outputs) {
  const TranslateOptions &options = formulas.options;
  for (const claim::Assertion &assertion : formulas.assertions)
    files.push_back({"a formula", formulas.pathOf(assertion)});
  auto own = ArrayRef<Destination>(files).take_back(formulas.assertions.size());
  for (const std::string &source : sources)
    if (Error error = refuseToReplace(source, own))
      return error;
  if (std::error_code failure =
          options.check ? std::error_code()
                        : llvm::sys::fs::create_directories(*options.formulas))
    return usageError("cannot make the folder '" + *options.formulas +
                      "': " + failure.message());
  if (Error error = refuseSharing(files))
    return error;
  std::vector<raw_ostream *> streams;
  for (const Destination &file : own)
    if (Error error = outputs.open(*file.path).moveInto(streams.emplace_back()))
      return error;
  formulas.write(stages, streams);
  return Error::success();
}

static Error translateTo(const Format &to, const Input &input,
                         TranslateOptions options, Diagnostics &diagnostics) {
  StringRef path = input.path;
  Expected<Pipeline> pipeline =
      Pipeline::plan(input.format, to, options, diagnostics);
  if (!pipeline)
    return pipeline.takeError();
  Destination files[] = {
      {"the output", options.output},
      {"the state map", options.stateMap},
      {"the declarations", options.declarations},
      {"the depfile", options.check ? std::nullopt : options.depfile}};
  auto &[output, stateMap, declarations, depfile] = files;
  bool isClassical = input.format.readClassical;
  // Only an output that says all that the input says may take its place.
  bool mayReplace = &to == &input.format && !options.expands &&
                    !options.prunes &&
                    !(options.reduce && to.kind == ArtifactKind::Process);
  if (Error error = refuseToReplace(
          path, ArrayRef<Destination>(files).drop_front(mayReplace ? 1 : 0),
          "the input", isClassical ? isInPlace : isSameRegularFile))
    return error;
  if (Error error = refuseSharing(files))
    return error;
  if (options.namesOf)
    if (Error error = refuseToReplace(*options.namesOf, files))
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
  Outputs outputs(options.check);
  for (Destination &file : files)
    if (file.path)
      if (Error error = outputs.open(*file.path).moveInto(file.stream))
        return error;

  Stages stages(1);
  Importer importer(options, diagnostics);
  options.reading.surroundings = &importer;
  Options reading = options;
  bool tidies = isTidying(input.format, to, options);
  // Without an initial process, `--verify` would have nothing to compare.
  reading.reading.acceptsLibrary =
      tidies && mayWriteTree(input.format, options) && !options.verify;
  options.to = &to;
  FormulaExport formulas{options, diagnostics};
  if (options.formulas) {
    Expected<ClaimedModel> claimed =
        importer.readClaims(input, reading, Library::Refused);
    if (!claimed)
      return claimed.takeError();
    stages.front() = std::move(claimed->artifact);
    formulas.assertions = std::move(claimed->assertions);
  } else if (Error error =
                 importer.read(input, reading).moveInto(stages.front())) {
    return error;
  }
  if (options.core && input.format.kind == ArtifactKind::Process &&
      std::get<pi::Module>(stages.front()).differsFromSource)
    if (Error error = refuseToReplace(path, output))
      return error;
  if (Error error =
          finishReading(path, *pipeline, files, importer, options, diagnostics))
    return error;
  if (options.formulas)
    if (Error error = formulas.prepare(stages.front()))
      return error;
  Expected<Promise> promise = pipeline->run(stages, options, diagnostics);
  if (!promise)
    return promise.takeError();

  // `--verify` holds the text back until it has passed, because a pipe cannot
  // take it back.
  std::string heldText;
  llvm::raw_string_ostream held(heldText);
  raw_ostream &out = options.verify ? held : *output.stream;
  if (tidies)
    writeTidied(input, stages.back(),
                options.keepsComments || isInPlace(path, options.output),
                options, importer, diagnostics, out);
  else if (Error error = to.write(stages.back(), options, diagnostics, out))
    return error;
  if (options.verify)
    if (Error error =
            verifyOutput(path, *promise, to, heldText, options, diagnostics))
      return error;
  *output.stream << heldText;
  const auto *space = std::get_if<sem::StateSpace>(&stages.back());
  // Several of the files may be one stream, which must get them in turn.
  output.stream->flush();
  if (stateMap.stream) {
    writeStateMap(space->lts, space->describe, *stateMap.stream);
    stateMap.stream->flush();
  }
  if (declarations.stream)
    writeMcrl2Declarations(space->lts,
                           input.format.kind == ArtifactKind::StateSpace
                               ? std::nullopt
                               : std::optional(modelOf(stages.front())),
                           options.formulas ? options.exploration.poolSize : 0,
                           *declarations.stream);
  if (!formulas.assertions.empty()) {
    std::vector<std::string> sources = importer.imports();
    sources.insert(sources.end(),
                   {input.path, options.namesOf.value_or(input.path)});
    if (Error error = writeFormulas(formulas, stages,
                                    {std::begin(files), std::end(files)},
                                    sources, outputs))
      return error;
  }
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
  if (!to)
    return to.takeError();
  return translateTo(**to, *input, options, diagnostics);
}
