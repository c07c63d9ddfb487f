// Input for the mCRL2 toolset, with the same labels as in `.aut` files. Each
// writer of a model returns what it has declared, which a formula may mention.

#pragma once

#include "Backend/Mcrl2/Vocabulary.h"
#include "IR/Claim/Claim.h"
#include "IR/Linear/LinearProcess.h"
#include "IR/Lts/Lts.h"
#include "IR/Model.h"

#include <optional>

namespace rtmpi {

/// A linear specification whose names are the constants and `poolSize` more.
mcrl2::Vocabulary writeMcrl2(const rtm::Machine &machine, unsigned poolSize,
                             raw_ostream &out);

mcrl2::Vocabulary writeMcrl2(const linear::Process &process, raw_ostream &out);

/// A label that no declaration could make mCRL2 accept, if there is one.
std::optional<StringRef> findUndeclarableLabel(const lts::Lts &system);

/// The sorts and actions of the labels of `system`, and any others that the
/// `model` behind it mentions. The first `poolSize` pool names are always
/// there.
mcrl2::Vocabulary writeMcrl2Declarations(const lts::Lts &system,
                                         std::optional<ModelRef> model,
                                         unsigned poolSize, raw_ostream &out);

/// The most names that the variables of `formula` can hold at once.
unsigned countBoundNames(const claim::Formula &formula);

/// Each constant of the assertion's formula must be declared.
void writeMcrl2Formula(const claim::Assertion &assertion,
                       const mcrl2::Vocabulary &declared, raw_ostream &out);

} // namespace rtmpi
