// The rules that every IR obeys, whether a frontend or a pass built it.

#pragma once

#include "IR/Lts.h"
#include "IR/Pi.h"
#include "IR/Rtm.h"
#include "Support/Diagnostics.h"

namespace rtmpi {

bool verify(const pi::Module &module, Diagnostics &diagnostics);
bool verify(const rtm::Machine &machine, Diagnostics &diagnostics);
bool verify(const lts::Lts &lts, Diagnostics &diagnostics);

} // namespace rtmpi
