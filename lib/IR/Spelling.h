// How a name is written in each format.

#pragma once

#include "Support/LLVM.h"

#include "llvm/ADT/STLFunctionalExtras.h"

#include <optional>
#include <string>
#include <vector>

namespace rtmpi {

/// A name in π source, quoted where it must be.
std::string spellPiName(StringRef name);

/// A tag or a constant in a machine table, quoted where it must be.
std::string spellRtmWord(StringRef word);

/// A state or a symbol of a table, such as `hold(a, b)`, with its words quoted.
std::string spellRtmTerm(StringRef tag, ArrayRef<std::string> names);

/// `n1`, `n2`, …: the names that are no constants.
std::string spellPoolName(uint64_t number);
bool isPoolName(StringRef name);

/// A constant in an `.aut` label or an mCRL2 specification. One-to-one, and
/// never a pool name or a word that mCRL2 or our labels reserve.
std::string spellLabelName(StringRef name);

/// Undoes `spellLabelName`. No constant is spelled like a pool name, like
/// `other`, or like another tool's action with data.
std::optional<std::string> readLabelName(StringRef text);

/// Whether `text` is a word of ASCII letters, digits, `_` and primes; and
/// whether it also starts with a capital, as the name of a process does.
bool isPlainWord(StringRef text);
bool isProcessWord(StringRef text);

/// The nearest such word, for places where quotes are not allowed.
std::string toPlainWord(StringRef text);
std::string toProcessWord(StringRef text);

/// Applies `mend`, which never gives an empty word, and keeps the results
/// distinct. A word that needs no mending has first claim on its spelling.
std::vector<std::string>
mendWords(ArrayRef<StringRef> words,
          llvm::function_ref<std::string(StringRef)> mend);

} // namespace rtmpi
