// The part of the process that is the same for every machine.

#pragma once

#include "Passes/RtmToPi/TermBuilder.h"

namespace rtmpi::rtm2pi {

/// Defines cells, blank generators and the head. Returns a blank tape whose
/// only free names are `blank` and `channels`.
pi::TermId buildTape(TermBuilder &builder, pi::NameId blank,
                     const HeadChannels &channels);

} // namespace rtmpi::rtm2pi
