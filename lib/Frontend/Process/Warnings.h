// Warnings for processes that are valid, but are likely not what was meant.

#pragma once

#include "Frontend/Process/ModuleBuilder.h"

namespace rtmpi::frontend {

/// Warns of each binder over a call that leads to a constant of the same
/// spelling, as in `def Send = a<b>; init new a.Send;`. Also warns of a `new`
/// whose neighbour uses such a constant, as in `new c.P(c) | Q(c)`. `module`
/// must verify.
void warnOfMissedBinders(const pi::Module &module, Diagnostics &diagnostics);

/// Warns of a constant that occurs only in one match, and is close to another.
void warnOfLoneConstants(const pi::Module &module, Diagnostics &diagnostics);

/// Warns of π source that seems written with another syntax in mind. Nearly any
/// word is an input, so such slips are no errors. The calls must be resolved.
void warnOfSlips(const ModuleBuilder &builder);

} // namespace rtmpi::frontend
