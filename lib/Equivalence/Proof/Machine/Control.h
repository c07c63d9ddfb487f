// Reads the control of a process as a table (Luttik and Yang, section 3.2).
// With all of s, d, e, t, read, write and move private, the control must be
//
//   Enter(t, q) | !(s(p).(d(x).offers + ...) + ...) | ...
//   Enter(t, q) = read(f, x).t<q>.f<x>
//
// The offers are sequential, and each of their paths may end in a *handover*,
//
//   write<e, y>.move<>.Enter(t, q)
//
// No two servers share their s, and no two summands of a server their d. So
// beside an abstract tape, a handover is a single path of silent steps. It ends
// in the offers for t and the next symbol, or is stuck if there are none. In
// the core calculus a tuple travels over a link that only its two ends know,
// which makes the path longer and adds no choice.
//
// Without a tape, the control is `offers | !s(p).offers | ...`, and a handover
// is `t<q>`. Or the states are definitions, and a handover is a call. Reading
// takes linear time.

#pragma once

#include "Equivalence/Proof/Machine/Unfolding.h"

#include "llvm/ADT/SetVector.h"

#include <map>
#include <optional>

namespace rtmpi::equiv::control {

using Names = SmallVector<pi::NameId, 2>;

/// The private names that the tape and the control share.
struct Interface {
  bool isChannel(pi::NameId name) const {
    return name == read || name == write || name == moves[0] ||
           name == moves[1];
  }

  pi::NameId read, write, blank, padding;
  std::array<pi::NameId, 2> moves;
  /// How many names follow the tag of a symbol.
  size_t width = 0;
};

struct Handover {
  pi::TermId term;
  /// The last prefix before it. It serves only to guess by.
  pi::TermId action;
  pi::NameId symbol, move, state;
  /// The y and the q.
  Names written, held;
};

struct Offers {
  pi::TermId term;
  Names cell;
  std::vector<Handover> handovers;
  /// The position of each handover, by its term.
  std::map<pi::TermId, size_t> positions = {};
};

struct Server {
  Names held;
  std::map<pi::NameId, Offers> bySymbol;
};

struct Control {
  /// Whether `binders` take a tuple of `count` names. In the core calculus, the
  /// one binder of an empty tuple is a link.
  bool receives(ArrayRef<pi::NameId> binders, size_t count) const {
    return binders.size() == (isCore && count == 0 ? 1 : count);
  }
  /// Returns null if the control is stuck there.
  const Offers *offersAt(pi::NameId state, pi::NameId symbol) const;

  llvm::SetVector<pi::NameId> privateNames;
  bool isCore = false, hasTape = false;
  /// Whether the servers are definitions, for which new names stand.
  bool callsStates = false;
  /// Without a tape only `blank` is set, to a name that no term uses.
  Interface interface;
  /// The control starts with an `Enter` or a call, or else with offers.
  Handover entry;
  Offers start;
  std::map<pi::NameId, Server> servers;
};

class ControlReader {
public:
  ControlReader(Unfolding &process, Control &control)
      : process(process), control(control) {}

  /// If `term` is an `Enter`, makes it the entry of a control with a tape.
  bool readEntry(pi::TermId term);
  /// The interface must be known.
  Error readServers(ArrayRef<pi::TermId> replications);
  /// Reads the offers that a control without a tape starts with.
  Error readStart(pi::TermId term);
  /// Takes each definition for a server, and `call` for the entry.
  Error readDefinitions(const pi::Term &call);

private:
  struct Tuple {
    pi::NameId channel;
    Names names;
    pi::TermId rest;
  };

  Tuple readLinked(const pi::Term &first);
  std::optional<Tuple> readInput(pi::TermId id);
  std::optional<Tuple> readOutput(pi::TermId id);
  std::optional<Tuple> readEnter(pi::TermId id, Handover &handover);
  Handover handoverOf(pi::TermId id, const pi::Term &call) const;
  std::optional<Handover> readHandover(pi::TermId id);
  Error readOffers(Offers &offers);
  Error readDispatch(const Tuple &input, Server &server);
  bool isOwnChannel(pi::NameId name) const;
  bool isNil(pi::TermId id) {
    return process.open(id).kind == pi::TermKind::Nil;
  }

  Unfolding &process;
  Control &control;
  IndexVector<pi::DefinitionId, pi::NameId> nameOf;
};

} // namespace rtmpi::equiv::control
