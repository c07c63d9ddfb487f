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

#include "Equivalence/Proof/Provers.h"
#include "IR/Pi/PiCopy.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

#include <map>
#include <optional>

namespace rtmpi::equiv::control {

using pi::NameId, pi::Term, pi::TermId, pi::TermKind;
using Names = SmallVector<NameId, 2>;

/// A copy of a process whose calls are unfolded where they are looked at, which
/// keeps it structurally congruent. Each unfolded body has binders of its own,
/// so two names are the same exactly if their indices are.
class Unfolding : public pi::Module {
public:
  explicit Unfolding(const pi::Module &process)
      : Module(process), mostTerms(8 * process.terms.size() + 10'000) {}

  /// Replaces the term by its unfolding while it is a call, and returns it.
  /// Once the process has grown too much, a call stays one.
  Term open(TermId id) {
    while (terms[id].kind == TermKind::Call && terms.size() < mostTerms) {
      const pi::Definition &callee = definitions[terms[id].callee];
      pi::TermCopier copier(*this, *this);
      for (auto [parameter, name] :
           llvm::zip(callee.parameters, terms[id].names))
        copier.images[parameter] = name;
      TermId body = copier.copy(callee.body);
      terms[id] = terms[body];
    }
    return terms[id];
  }

  /// Returns the operands of nested terms of that kind, without any `0`.
  std::vector<TermId> operandsOf(TermId root, TermKind kind) {
    std::vector<TermId> operands;
    pi::walk(*this, root, [&](TermId id) {
      TermKind own = open(id).kind;
      if (own != kind && own != TermKind::Nil)
        operands.push_back(id);
      return own == kind;
    });
    return operands;
  }

private:
  size_t mostTerms;
};

/// The private names that the tape and the control share.
struct Interface {
  bool isChannel(NameId name) const {
    return name == read || name == write || name == moves[0] ||
           name == moves[1];
  }

  NameId read, write, blank, padding;
  std::array<NameId, 2> moves;
  /// How many names follow the tag of a symbol.
  size_t width = 0;
};

struct Handover {
  NameId symbol, state;
  /// The q and the y.
  Names held = {}, written = {};
  NameId move = {};
  /// The last prefix before it. It serves only to guess by.
  TermId action = {};
};

struct Offers {
  TermId term;
  Names cell;
  std::vector<Handover> handovers;
  /// The position of each handover, by its term.
  std::map<TermId, size_t> positions = {};
};

struct Server {
  Names held;
  std::map<NameId, Offers> bySymbol;
};

struct Control {
  /// Whether `binders` take a tuple of `count` names. In the core calculus, the
  /// one binder of an empty tuple is a link.
  bool receives(ArrayRef<NameId> binders, size_t count) const {
    return binders.size() == (isCore && count == 0 ? 1 : count);
  }

  /// Returns null if the control is stuck there.
  const Offers *offersAt(NameId state, NameId symbol) const {
    bool isOffered =
        servers.contains(state) && servers.at(state).bySymbol.contains(symbol);
    return isOffered ? &servers.at(state).bySymbol.at(symbol) : nullptr;
  }

  llvm::SetVector<NameId> privateNames;
  bool isCore = false, hasTape = false;
  /// Whether the servers are definitions, for which new names stand.
  bool callsStates = false;
  /// Without a tape only `blank` is set, to a name that no term uses.
  Interface interface;
  /// The control starts with an `Enter` or a call, or else with offers.
  Handover entry;
  Offers start;
  std::map<NameId, Server> servers;
};

/// But for `readEntry`, a method that fails to read its part sets `failure`.
struct ControlReader : Obligations {
  /// If `term` is an `Enter`, makes it the entry of a control with a tape.
  bool readEntry(TermId term) {
    std::optional<Tuple> cell = readEnter(term, control.entry);
    if (!cell)
      return false;
    control.hasTape = true;
    control.interface.read = cell->channel;
    control.interface.width = cell->names.size() - 1;
    return true;
  }

  /// The interface must be known.
  bool readServers(ArrayRef<TermId> replications) {
    std::vector<Tuple> inputs;
    for (TermId replication : replications) {
      TermId body = process[replication].body();
      for (TermId summand : process.operandsOf(body, TermKind::Sum)) {
        std::optional<Tuple> input = readInput(summand);
        if (!input || !isOwnChannel(input->channel) ||
            control.servers.count(input->channel) != 0)
          return fail("the control is no choice between distinct states");
        control.servers[input->channel].held = input->names;
        inputs.push_back(std::move(*input));
      }
    }
    return llvm::all_of(inputs, [&](const Tuple &input) {
      return readDispatch(input, control.servers[input.channel]);
    });
  }

  /// Reads the offers that a control without a tape starts with.
  bool readStart(TermId term) {
    Names own;
    for (NameId name : control.privateNames)
      if (control.servers.count(name) == 0)
        own.push_back(name);
    control.start.term = process.restrict(own, term);
    return readOffers(control.start);
  }

  /// Takes each definition for a server, and `call` for the entry.
  bool readDefinitions(const Term &call) {
    for (const pi::Definition &definition : process.definitions)
      control.privateNames.insert(
          nameOf[nameOf.add(process.binder(definition.name))]);
    control.entry = {control.interface.blank, nameOf[call.callee], call.names};
    for (pi::DefinitionId id : process.definitions.ids()) {
      Server &server = control.servers[nameOf[id]];
      server.held.assign(process[id].parameters);
      if (!readDispatch({{}, {}, process[id].body}, server))
        return false;
    }
    return true;
  }

  struct Tuple {
    NameId channel;
    Names names;
    TermId rest;
  };

  /// Reads the names that travel one by one over the link that `first` passes.
  Tuple readLinked(const Term &first) {
    Tuple linked{first.channel, {}, first.body()};
    for (Term term = process.open(linked.rest);
         term.kind == first.kind && term.channel == first.names[0];
         term = process.open(linked.rest = term.body()))
      linked.names.push_back(term.names[0]);
    return linked;
  }

  std::optional<Tuple> readInput(TermId id) {
    Term term = process.open(id);
    if (term.kind != TermKind::Input)
      return std::nullopt;
    Tuple direct{term.channel, term.names, term.body()};
    if (!control.isCore)
      return direct;
    Tuple linked = readLinked(term);
    return linked.names.size() > 1 ? linked : direct;
  }

  std::optional<Tuple> readOutput(TermId id) {
    Term term = process.open(id);
    if (term.kind == TermKind::Output)
      return Tuple{term.channel, term.names, term.body()};
    if (!control.isCore || term.kind != TermKind::Restrict)
      return std::nullopt;
    Term first = process.open(term.body());
    if (first.kind != TermKind::Output || first.names != term.names)
      return std::nullopt;
    Tuple linked = readLinked(first);
    // A single name travels without a link.
    if (linked.names.size() == 1)
      return std::nullopt;
    return linked;
  }

  /// Returns the input with which `Enter` reads the tape.
  std::optional<Tuple> readEnter(TermId id, Handover &handover) {
    std::optional<Tuple> cell = readInput(id);
    if (!cell || cell->names.empty())
      return std::nullopt;
    std::optional<Tuple> state = readOutput(cell->rest);
    if (!state)
      return std::nullopt;
    std::optional<Tuple> symbol = readOutput(state->rest);
    if (!symbol || symbol->channel != cell->names[0] || !isNil(symbol->rest) ||
        !ArrayRef<NameId>(cell->names).drop_front().equals(symbol->names))
      return std::nullopt;
    handover.state = state->channel;
    handover.held = state->names;
    return cell;
  }

  std::optional<Handover> readHandover(TermId id) {
    const Interface &interface = control.interface;
    // A call of a definition without a body is left to be unfolded to `0`.
    if (const Term &term = process[id];
        control.callsStates && term.kind == TermKind::Call &&
        process[process[term.callee].body].kind != TermKind::Nil)
      return Handover{interface.blank, nameOf[term.callee], term.names};
    std::optional<Tuple> first = readOutput(id);
    if (!first)
      return std::nullopt;
    if (!control.hasTape) {
      if (control.servers.count(first->channel) == 0 || !isNil(first->rest))
        return std::nullopt;
      return Handover{interface.blank, first->channel, first->names};
    }
    if (first->channel != interface.write ||
        first->names.size() != interface.width + 1)
      return std::nullopt;
    std::optional<Tuple> move = readOutput(first->rest);
    if (!move || !move->names.empty() ||
        !llvm::is_contained(interface.moves, move->channel))
      return std::nullopt;
    Names written(llvm::drop_begin(first->names));
    Handover handover{first->names[0], {}, {}, written, move->channel};
    std::optional<Tuple> cell = readEnter(move->rest, handover);
    if (!cell || cell->channel != interface.read ||
        cell->names.size() != interface.width + 1)
      return std::nullopt;
    return handover;
  }

  bool readOffers(Offers &offers) {
    bool isSequential = true;
    TermId action;
    walk(process, offers.term, [&](TermId id) {
      if (std::optional<Handover> handover = readHandover(id)) {
        handover->action = action;
        offers.positions[id] = offers.handovers.size();
        offers.handovers.push_back(std::move(*handover));
        return false;
      }
      TermKind kind = process[id].kind;
      if (process[id].isPrefix())
        action = id;
      isSequential &= kind != TermKind::Parallel &&
                      kind != TermKind::Replicate && kind != TermKind::Call;
      return isSequential;
    });
    return isSequential ||
           fail("a step of the control forks, replicates or recurses");
  }

  bool readDispatch(const Tuple &input, Server &server) {
    if (!control.hasTape) {
      Offers &offers = server.bySymbol[control.interface.blank];
      offers.term = input.rest;
      return readOffers(offers);
    }
    for (TermId summand : process.operandsOf(input.rest, TermKind::Sum)) {
      std::optional<Tuple> symbol = readInput(summand);
      if (!symbol || !isOwnChannel(symbol->channel) ||
          !control.receives(symbol->names, control.interface.width) ||
          server.bySymbol.count(symbol->channel) != 0)
        return fail("after '" + process[input.channel].spelling +
                    "' the control is no choice between distinct symbols");
      Offers &offers = server.bySymbol[symbol->channel];
      offers = {symbol->rest, symbol->names, {}};
      if (!readOffers(offers))
        return false;
    }
    return true;
  }

  bool isOwnChannel(NameId name) const {
    return control.privateNames.contains(name) &&
           !control.interface.isChannel(name);
  }

  bool isNil(TermId id) { return process.open(id).kind == TermKind::Nil; }

  Unfolding process;
  Control control = {};
  IndexVector<pi::DefinitionId, NameId> nameOf = {};
};

} // namespace rtmpi::equiv::control
