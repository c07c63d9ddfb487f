// Input for the mCRL2 toolset, with the same labels as in `.aut` files.

#pragma once

#include "IR/Linear/LinearProcess.h"
#include "IR/Lts/Lts.h"
#include "IR/Model.h"

#include <optional>

namespace rtmpi {

/// A linear specification whose names are the constants and `poolSize` more.
void writeMcrl2(const rtm::Machine &machine, unsigned poolSize,
                raw_ostream &out);

void writeMcrl2(const linear::Process &process, raw_ostream &out);

/// A label that no declaration could make mCRL2 accept, if there is one.
std::optional<StringRef> findUndeclarableLabel(const lts::Lts &system);

/// The sorts and actions of the labels of `system`, and any others that the
/// `model` behind it mentions.
void writeMcrl2Declarations(const lts::Lts &system,
                            std::optional<ModelRef> model, raw_ostream &out);

} // namespace rtmpi
