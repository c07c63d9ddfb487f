#include "Driver/Input.h"

#include "Support/SourceStream.h"

using namespace rtmpi;
using namespace rtmpi::driver;

Expected<Input> Input::load(StringRef path, const Options &options,
                            Diagnostics &diagnostics, bool takesFrom) {
  std::unique_ptr<SourceStream> stream;
  if (Error error =
          SourceStream::open(path, options.exploration.limits, diagnostics)
              .moveInto(stream))
    return error;
  const Format *known =
      options.from ? options.from : guessScannedFormat(path, stream->peek());
  StringRef text;
  if (!known || !known->scan)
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
