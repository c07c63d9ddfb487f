#include "Driver/Driver.h"

#include "Support/Wording.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::driver;

namespace {

/// The message is empty if there is nothing more to say.
struct Failure : llvm::ErrorInfo<Failure, llvm::StringError> {
  Failure(ExitCode code, const Twine &message,
          std::vector<std::string> notes = {})
      : ErrorInfo(message, llvm::inconvertibleErrorCode()), code(code),
        notes(std::move(notes)) {}

  ExitCode code;
  std::vector<std::string> notes;
  static char ID; // NOLINT(readability-identifier-naming): LLVM's protocol
};

char Failure::ID;

} // namespace

Error driver::usageError(const Twine &message, std::vector<std::string> notes) {
  return llvm::make_error<Failure>(ExitCode::BadInput, message,
                                   std::move(notes));
}

Error driver::internalError(const Twine &message) {
  std::vector<std::string> notes{"this is a bug in rtmpi, not in the input"};
  return llvm::make_error<Failure>(ExitCode::InternalError, message, notes);
}

Error driver::blameOnRtmpi(Error error) {
  return llvm::handleErrors(std::move(error), [](llvm::StringError &fault) {
    return internalError(fault.getMessage());
  });
}

Error driver::endWith(ExitCode code) {
  return llvm::make_error<Failure>(code, "");
}

Error driver::endWithGravest(ArrayRef<ExitCode> outcomes) {
  for (ExitCode gravest : {ExitCode::InternalError, ExitCode::BadInput,
                           ExitCode::Difference, ExitCode::LimitReached})
    if (llvm::is_contained(outcomes, gravest))
      return endWith(gravest);
  return Error::success();
}

Error driver::unknownWord(const Twine &what, StringRef word,
                          ArrayRef<std::string> choices) {
  std::string message = ("unknown " + what + " '" + word + "'").str();
  if (std::optional<std::string> nearest = findNearest(word, choices))
    return usageError(message + "; did you mean '" + *nearest + "'?");
  return usageError(message, {"the choices are " + llvm::join(choices, ", ")});
}

ExitCode driver::report(Error error, Diagnostics &diagnostics, SMLoc place) {
  ExitCode result = ExitCode::Success;
  auto print = [&](ExitCode code, StringRef text, ArrayRef<std::string> notes,
                   SMLoc loc = {}) {
    result = code;
    if (!text.empty())
      diagnostics.error(loc.isValid() ? loc : place, text);
    for (const std::string &note : notes)
      diagnostics.note(note);
  };
  llvm::handleAllErrors(
      std::move(error),
      [&](const Failure &failure) {
        print(failure.code, failure.getMessage(), failure.notes);
      },
      [&](const LimitError &limit) {
        print(ExitCode::LimitReached, limit.text, limit.notes, limit.loc);
      },
      [&](const llvm::ErrorInfoBase &other) {
        print(ExitCode::BadInput, other.message(), {});
      });
  return result;
}
