// A π term as text, for messages, comments and state maps.

#pragma once

#include "IR/Pi/Pi.h"

namespace rtmpi::pi {

/// Returns the term on one line, in source syntax. Binders are renamed where
/// their spelling would capture another name.
std::string toText(const Module &module, TermId term);

} // namespace rtmpi::pi
