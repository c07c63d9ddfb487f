// RTM→π: the tape of linked cells, the head and the control of Luttik and Yang.

#pragma once

#include "IR/Pi.h"
#include "IR/Rtm.h"
#include "Support/Diagnostics.h"

#include <optional>

namespace rtmpi {

/// The process is divergence-preserving branching bisimilar to `machine`.
/// Refuses variables, inputs of given names and bound outputs.
std::optional<pi::Module> translateRtmToPi(const rtm::Machine &machine,
                                           Diagnostics &diagnostics);

} // namespace rtmpi
