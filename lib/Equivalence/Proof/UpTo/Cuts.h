// Guesses where to cut a pair in two. A bad guess costs time, or a proof, but
// it cannot make a false one.

#pragma once

#include "Equivalence/Proof/UpTo/Splits.h"

namespace rtmpi::equiv::upto {

using Cuts = std::vector<Cut>;

/// Cancels the components that both sides have. A second cut cancels only those
/// that share no private name with the rest.
Cuts cutOffShared(const Pair &pair, Budget &budget);

/// Parts what resembles an `earlier` pair from what has been added since.
Cuts cutOffEarlier(const Pair &pair, const Pair &earlier, const Moulds &moulds,
                   Budget &budget);

/// Takes one component from each side, where the two offer the same actions.
Cuts cutOffAlike(const Pair &pair, const Moulds &moulds, Budget &budget);

} // namespace rtmpi::equiv::upto
