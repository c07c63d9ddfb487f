// How a name is written in each format.

#pragma once

#include "Support/LLVM.h"

#include <string>

namespace rtmpi {

/// A name in π source, quoted where it must be.
std::string spellPiName(StringRef name);

/// A tag or a constant in a machine table, quoted where it must be.
std::string spellRtmWord(StringRef word);

/// A constant in an `.aut` label or an mCRL2 specification. One-to-one, and
/// never a pool name or a word that mCRL2 or our labels reserve.
std::string spellLabelName(StringRef name);

} // namespace rtmpi
