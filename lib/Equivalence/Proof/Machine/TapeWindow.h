// Runs a piece of a tape through the protocol of the abstract tape.

#pragma once

#include "Equivalence/Proof/Machine/TapeProof.h"
#include "Semantics/Process/Steps/Offers.h"

namespace rtmpi::equiv {

using TapeSymbol = SmallVector<sem::Name, 4>;

/// Takes the steps of the process semantics, and insists that the protocol
/// leaves no other. A method that returns false has set `failure`.
///
/// Every name that the environment supplies is a *placeholder*: a fixed name
/// that occurs nowhere else, and stands for any public name.
class TapeWindow {
public:
  TapeWindow(const sem::Program &program, const sem::Universe &universe,
             const TapeInterface &interface);

  /// Sets `soup` to the initial state, and takes its silent steps.
  bool start();
  /// These take the silent steps that follow, too.
  bool readAndWrite(const TapeSymbol &read, const TapeSymbol &written);
  bool move(bool isLeft);

  TapeSymbol newSymbol();
  bool isPlaceholder(sem::Name name) const {
    return name.isVisible() && !universe.isConstant(name);
  }
  SmallVector<sem::Name> channelsOf(uint32_t atom) const;
  bool offersMove(uint32_t atom) const;
  bool offersOnlyOn(uint32_t atom, sem::Name channel) const;
  bool fail(StringRef obligation);

  sem::Soup soup;
  /// The rest of the tape may hold the private names below this number...
  uint32_t sharedCount = 0;
  /// ...and it makes offers on these.
  SmallVector<sem::Name, 2> outerLinks;
  TapeSymbol blank;
  std::string failure;

private:
  bool settle();
  bool survey();
  bool spawned(bool isWithinBudget);
  bool is(sem::Offer offer, ActionKind kind, sem::Name channel,
          size_t length) const;
  bool isOnlyOffer(ActionKind kind, sem::Name channel, size_t length);
  bool take(sem::Offer offer, ArrayRef<sem::Name> received = {});
  bool send(sem::Name channel, ArrayRef<sem::Name> names);
  bool receive(sem::Name channel, ArrayRef<sem::Name> names);
  sem::Name newPlaceholder() { return sem::Name::fixed(nextPlaceholder++); }

  const sem::Program &program;
  const sem::Universe &universe;
  const bool abbreviatesTuples;
  /// Bounds the atoms of a window, and the silent steps between two actions.
  const size_t mostWork;
  sem::Spawner spawner;
  sem::Name read, write, left, right;
  uint32_t nextPlaceholder;

  /// What `survey` found.
  sem::Offers offers;
  SmallVector<sem::Offer, 2> publicOffers;
  std::optional<sem::Handshake> silentStep;
};

} // namespace rtmpi::equiv
