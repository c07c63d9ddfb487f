// `rtmpi translate`. All that the command line alone can get wrong is refused
// before the work starts, and nothing is written before it has succeeded.

#include "Backend/Backend.h"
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
  Error write(const Artifact &result, const Format &format);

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

Error Outputs::write(const Artifact &result, const Format &format) {
  format.write(result, main->stream());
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

static Error translateTo(const Format &to, StringRef path, const Input &input,
                         const Options &options, Diagnostics &diagnostics) {
  Expected<Pipeline> pipeline =
      Pipeline::plan(input.format, to, options, diagnostics);
  if (!pipeline)
    return pipeline.takeError();
  if (Error error = refuseCollisions(path, &to == &input.format, options))
    return error;
  Outputs outputs;
  if (Error error = outputs.open(options))
    return error;

  Stages stages(1);
  if (Error error = input.parse(options, diagnostics).moveInto(stages.front()))
    return error;
  if (Error error = pipeline->run(stages, options, diagnostics))
    return error;
  return outputs.write(stages.back(), to);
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
