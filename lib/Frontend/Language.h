// Tells the input languages apart by content, also in a faulty file.

#pragma once

#include "Support/LLVM.h"

namespace rtmpi::frontend {

enum class Language : uint8_t { Unknown, Agent, Pi, Pifra, Rtm };

Language guessLanguage(StringRef text);

/// Whether `text` starts with `keyword` and goes on as a statement would. Where
/// the keyword serves as a name, an operator follows it instead.
bool opensStatement(StringRef text, StringRef keyword);

/// Whether `text` starts as `P =` or `P(a, b) =` does.
bool startsDefinition(StringRef text);

} // namespace rtmpi::frontend
