// `rtmpi translate`. All that the command line alone can get wrong is refused
// before the work starts, and nothing is written before it has succeeded.

#include "Backend/Backend.h"
#include "Driver/Compare/Verify.h"
#include "Driver/Driver.h"
#include "Driver/Input.h"
#include "Driver/Routes.h"
#include "Support/OutputFile.h"

using namespace rtmpi;
using namespace rtmpi::driver;

namespace {

class Outputs {
public:
  Error open(const Options &options);
  raw_ostream &stream() { return main->stream(); }
  /// For when the text of `result` has gone to `stream`.
  Error commit(const Artifact &result);

private:
  std::unique_ptr<OutputFile> main, stateMap;
};

} // namespace

Error Outputs::open(const Options &options) {
  if (Error error = OutputFile::open(options.output).moveInto(main))
    return error;
  return options.stateMap
             ? OutputFile::open(*options.stateMap).moveInto(stateMap)
             : Error::success();
}

Error Outputs::commit(const Artifact &result) {
  if (!stateMap)
    return OutputFile::commit(main.get());
  const auto &space = std::get<sem::StateSpace>(result);
  writeStateMap(space.lts, space.describe, stateMap->stream());
  return OutputFile::commit({main.get(), stateMap.get()});
}

static Error refuseCollisions(StringRef input, bool keepsFormat,
                              const Options &options) {
  if (!keepsFormat && isSameRegularFile(input, options.output))
    return usageError("the output would replace the input, '" + input + "'");
  if (!options.stateMap)
    return Error::success();
  if (isSameRegularFile(input, *options.stateMap))
    return usageError("the state map would replace the input, '" + input + "'");
  if (isSameRegularFile(options.output, *options.stateMap) ||
      (options.output == "-" && options.stateMap == "-"))
    return usageError("the state map and the output need different files");
  return Error::success();
}

/// Holds the text back until it has passed: a pipe cannot take it back.
static Error writeVerified(const Stages &stages, const Format &to,
                           const Options &options, Diagnostics &diagnostics,
                           raw_ostream &out) {
  std::string text;
  llvm::raw_string_ostream stream(text);
  to.write(stages.back(), stream);
  if (Error error = verifyOutput(stages, to, text, options, diagnostics))
    return error;
  out << text;
  return Error::success();
}

static Error translateTo(const Format &to, StringRef path, const Input &input,
                         const Options &options, Diagnostics &diagnostics) {
  Expected<Pipeline> pipeline =
      Pipeline::plan(input.format, to, options, diagnostics);
  if (!pipeline)
    return pipeline.takeError();
  if (Error error = refuseCollisions(path, &to == &input.format, options))
    return error;
  if (options.verify && !to.read)
    return usageError("--verify has no promise to check: the format '" +
                      to.name + "' cannot be read back");
  Outputs outputs;
  if (Error error = outputs.open(options))
    return error;

  Stages stages(1);
  if (Error error = input.parse(options, diagnostics).moveInto(stages.front()))
    return error;
  if (Error error = pipeline->run(stages, options, diagnostics))
    return error;
  if (!options.verify)
    to.write(stages.back(), outputs.stream());
  else if (Error error = writeVerified(stages, to, options, diagnostics,
                                       outputs.stream()))
    return error;
  return outputs.commit(stages.back());
}

Error driver::translate(StringRef path, const Options &options,
                        Diagnostics &diagnostics) {
  Expected<Input> input = Input::load(path, options, diagnostics);
  if (!input)
    return input.takeError();
  Expected<const Format *> to =
      options.to ? options.to
                 : guessOutputFormat(options.output, input->format);
  if (!to)
    return to.takeError();
  return translateTo(**to, path, *input, options, diagnostics);
}
