// The part of the process that follows the machine's table.

#pragma once

#include "Passes/RtmToPi/FiniteTable.h"
#include "Passes/RtmToPi/TermBuilder.h"

namespace rtmpi::rtm2pi {

/// The private names that stand for the states and the tape symbols.
struct Alphabet {
  Alphabet(TermBuilder &builder, const FiniteTable &table);

  IndexVector<StateId, pi::NameId> states;
  IndexVector<SymbolId, pi::NameId> symbols;
  /// A line for each symbol that its name does not spell out.
  std::string legend;
};

/// Adds a definition for each state that has a step. Returns the parallel
/// components of the control, about to read the tape in the initial state.
SmallVector<pi::TermId> buildControl(TermBuilder &builder,
                                     const FiniteTable &table,
                                     const Alphabet &alphabet,
                                     const HeadChannels &channels);

} // namespace rtmpi::rtm2pi
