// The table of the languages in which processes and machines can be written.
// The options `--from` and `--help`, the recognition of a file by its content
// and the fuzzer all follow from this table.

#pragma once

#include "Frontend/Frontend.h"
#include "IR/Classical/Classical.h"
#include "IR/Syntax/Comments.h"
#include "IR/Syntax/Syntax.h"

namespace rtmpi::frontend {

/// How much a text, which may be faulty, looks like a language.
enum class Resemblance : uint8_t { None, Weak, Strong, Certain };

struct Language {
  /// The option `--from` takes this name.
  StringRef name;
  /// The extension is in lower case and has its dot. Languages may share one.
  /// It is empty if only the content can tell.
  StringRef extension;
  /// The help shows the summary. Messages say "this looks like" and the noun.
  StringRef summary, noun;
  Resemblance (*resembles)(StringRef text);

  /// A language has exactly one of these three readers.
  decltype(&readPi) readProcess = nullptr;
  decltype(&readRtm) readMachine = nullptr;
  std::optional<classical::Machine> (*readClassical)(
      StringRef text, Diagnostics &diagnostics) = nullptr;
  /// Reads a text that the reader has accepted once more, for its comments.
  /// Only tidying needs that, and a language may do without it.
  Comments (*readComments)(StringRef text) = nullptr;
  /// Does the same for its syntax tree. The `--main` of `options` replaces the
  /// initial process there, and a `-D` the value of a `Const`.
  syntax::File (*readSyntax)(StringRef text, const ProcessReadOptions &options,
                             Diagnostics &diagnostics) = nullptr;
  /// A second extension, if there is one, means the same as the first.
  StringRef otherExtension = {};
  /// Whether `--one-way-tape` applies.
  bool mayHaveOneWayTape = false;
};

/// Each is defined at the end of the reader in its folder. An extension stands
/// for the first language that has it.
extern const Language rtmLanguage, piLanguage, pifraLanguage, agentLanguage,
    jflapLanguage, tmioLanguage, bbchallengeLanguage, morphettLanguage;
inline constexpr const Language *languages[] = {
    &rtmLanguage,   &piLanguage,   &pifraLanguage,       &agentLanguage,
    &jflapLanguage, &tmioLanguage, &bbchallengeLanguage, &morphettLanguage};

/// Does for other input what `options.assertions` does for π source. The claims
/// may call the definitions of `process`, unless that is null.
bool expandClaims(syntax::File assertions, const pi::Module *process,
                  const ProcessReadOptions &options, Diagnostics &diagnostics);

/// Returns the language that `text` resembles more than any other, or null.
const Language *guessLanguage(StringRef text);

} // namespace rtmpi::frontend
