// The state space of a linear process, by trying every summand in every state.

#pragma once

#include "IR/Linear/LinearProcess.h"
#include "IR/Lts/Lts.h"

#include <optional>

namespace rtmpi::test::naive {

/// Gives nothing beyond `maxStates`. Throws if a label would show a name that
/// is not public.
std::optional<lts::Lts> explore(const linear::Process &process,
                                size_t maxStates);

} // namespace rtmpi::test::naive
