// Pictures, in the language of Graphviz.

#pragma once

#include "IR/Lts.h"
#include "IR/Rtm.h"

namespace rtmpi {

/// The control graph, with the labels `a[d/e]M` of Luttik and Yang.
void writeDot(const rtm::Machine &machine, raw_ostream &out);

/// A truncated state is dashed.
void writeDot(const lts::Lts &system,
              llvm::function_ref<std::string(lts::StateId)> describe,
              raw_ostream &out);

} // namespace rtmpi
