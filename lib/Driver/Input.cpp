#include "Driver/Input.h"

#include "Support/Source.h"

using namespace rtmpi;
using namespace rtmpi::driver;

Expected<Input> Input::load(StringRef path, const Options &options,
                            Diagnostics &diagnostics) {
  std::optional<StringRef> text = loadSource(path, diagnostics);
  if (!text)
    return alreadyReported();
  Expected<const Format *> format =
      options.from ? options.from : guessInputFormat(path, *text);
  if (!format)
    return format.takeError();
  if (options.reading.main && (*format)->kind != ArtifactKind::Process)
    return usageError("--main applies only to a process, and " +
                      describeInput(path) + " is not one");
  return Input{*text, **format};
}
