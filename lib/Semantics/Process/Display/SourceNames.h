// Leads from a state, which keeps neither places nor spellings, back to the
// source: where its components stand, and what its private names are called.

#pragma once

#include "Semantics/Process/Code/Program.h"

namespace rtmpi::sem {

/// Undoes the sharing of compiled prefixes.
/// Gives a program with the same behaviour, and one source for each prefix.
/// `shared` must have been compiled without a flow, and so with every prefix.
Program separatePrefixes(const Program &shared);

/// The likeliest spelling of `name`, or `p` if no choice of `soup` holds it.
/// One compiled prefix may stand for several terms. So each prefix that holds
/// the name shares one vote among the spellings that its terms give it.
StringRef findSourceSpelling(const Program &program, const Soup &soup,
                             Name name);

} // namespace rtmpi::sem
