#include "Driver/Input.h"

#include "Support/SourceStream.h"

using namespace rtmpi;
using namespace rtmpi::driver;

Expected<Input> Input::load(StringRef path, const Options &options,
                            Diagnostics &diagnostics) {
  std::unique_ptr<SourceStream> stream = SourceStream::open(path, diagnostics);
  if (!stream)
    return alreadyReported();
  const Format *known =
      options.from ? options.from : guessScannedFormat(path, stream->peek());
  std::optional<StringRef> text = "";
  if (!known || !known->scan)
    text = std::exchange(stream, nullptr)->loadAll();
  if (!text)
    return alreadyReported();
  Expected<const Format *> format =
      known ? known : guessInputFormat(path, *text);
  if (!format)
    return format.takeError();
  if (options.reading.main && (*format)->kind != ArtifactKind::Process)
    return usageError("--main applies only to a process, and " +
                      describeInput(path) + " is not one");
  return Input{*text, **format, std::move(stream)};
}
