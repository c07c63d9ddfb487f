// Proves a machine and a process divergence-preserving branching bisimilar for
// all tapes, after Luttik and Yang, section 3.
//
// 1. The process is a tape beside a control, and the two share only a private
//    interface (Split.h).
// 2. The tape behaves as the abstract tape (TapeProof.h). Its silent steps
//    involve nothing else and decide nothing, so that tape may take its place.
// 3. The control is a table of offers, which end in handovers (Control.h).
// 4. Every run of the machine stays within its live table (LiveTable.h).
// 5. Each live state and symbol has a private name of its own (Naming.h). None
//    is a channel of the tape, and no symbol is the channel of a server.
// 6. In each live state and at each live symbol, the offers take the steps of
//    the rules (Slice.h). A pair with neither rules nor offers is stuck on both
//    sides, and takes no time.
// 7. A machine that extrudes names keeps only constants on its tape. Otherwise
//    it could extrude a name that lies there, which no process can.
//
// Relate each configuration to the offers for its state and symbol, beside the
// abstract tape with the same contents, and to every term of a handover that
// leads there. By 6 the two match each other's steps. By 3 and 5 a handover is
// a finite path of silent steps without a choice, so it is inert and adds no
// divergence. The blank tape is its own mirror image, so it does not matter
// which of the two moves is called left.
//
// The time is near linear in the table, with `*` written out.

#pragma once

#include "Equivalence/Proof/ProofAttempt.h"
#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "Support/Limits.h"

namespace rtmpi::equiv {

/// The prover does not apply to a process that has no control. Nor does it
/// report a failure where there is no tape, as the search decides that case.
ProofAttempt proveMachine(const rtm::Machine &machine,
                          const pi::Module &process, const Limits &limits);

} // namespace rtmpi::equiv
