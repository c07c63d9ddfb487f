#include "Equivalence/Proof/Machine/Control.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::equiv::control;
using namespace rtmpi::pi;

const Offers *Control::offersAt(NameId state, NameId symbol) const {
  auto server = servers.find(state);
  if (server == servers.end())
    return nullptr;
  auto found = server->second.bySymbol.find(symbol);
  return found == server->second.bySymbol.end() ? nullptr : &found->second;
}

bool ControlReader::isOwnChannel(NameId name) const {
  return control.privateNames.contains(name) &&
         !control.interface.isChannel(name);
}

/// Reads the names that travel one by one over the link that `first` passes.
ControlReader::Tuple ControlReader::readLinked(const Term &first) {
  Tuple linked{first.channel, {}, first.body()};
  for (Term term = process.open(linked.rest);
       term.kind == first.kind && term.channel == first.names[0];
       term = process.open(linked.rest = term.body()))
    linked.names.push_back(term.names[0]);
  return linked;
}

std::optional<ControlReader::Tuple> ControlReader::readInput(TermId id) {
  Term term = process.open(id);
  if (term.kind != TermKind::Input)
    return std::nullopt;
  Tuple direct{term.channel, term.names, term.body()};
  if (!control.isCore)
    return direct;
  Tuple linked = readLinked(term);
  return linked.names.size() > 1 ? linked : direct;
}

std::optional<ControlReader::Tuple> ControlReader::readOutput(TermId id) {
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
std::optional<ControlReader::Tuple>
ControlReader::readEnter(TermId id, Handover &handover) {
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

bool ControlReader::readEntry(TermId term) {
  std::optional<Tuple> cell = readEnter(term, control.entry);
  if (!cell)
    return false;
  control.hasTape = true;
  control.interface.read = cell->channel;
  control.interface.width = cell->names.size() - 1;
  return true;
}

Handover ControlReader::handoverOf(TermId id, const Term &call) const {
  return {id, {},        control.interface.blank, {}, nameOf[call.callee],
          {}, call.names};
}

std::optional<Handover> ControlReader::readHandover(TermId id) {
  const Interface &interface = control.interface;
  // A call of a definition without a body is left to be unfolded to `0`.
  if (const Term &term = process[id];
      control.callsStates && term.kind == TermKind::Call &&
      process[process[term.callee].body].kind != TermKind::Nil)
    return handoverOf(id, term);
  std::optional<Tuple> first = readOutput(id);
  if (!first)
    return std::nullopt;
  if (!control.hasTape) {
    if (control.servers.count(first->channel) == 0 || !isNil(first->rest))
      return std::nullopt;
    return Handover{id, {},          interface.blank, {}, first->channel,
                    {}, first->names};
  }
  if (first->channel != interface.write ||
      first->names.size() != interface.width + 1)
    return std::nullopt;
  std::optional<Tuple> move = readOutput(first->rest);
  if (!move || !move->names.empty() ||
      !llvm::is_contained(interface.moves, move->channel))
    return std::nullopt;
  Names written(llvm::drop_begin(first->names));
  Handover handover{id, {}, first->names[0], move->channel, {}, written, {}};
  std::optional<Tuple> cell = readEnter(move->rest, handover);
  if (!cell || cell->channel != interface.read ||
      cell->names.size() != interface.width + 1)
    return std::nullopt;
  return handover;
}

Error ControlReader::readOffers(Offers &offers) {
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
    isSequential &= kind != TermKind::Parallel && kind != TermKind::Replicate &&
                    kind != TermKind::Call;
    return isSequential;
  });
  if (!isSequential)
    return unmet("a step of the control forks, replicates or recurses");
  return Error::success();
}

Error ControlReader::readDispatch(const Tuple &input, Server &server) {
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
      return unmet("after '" + process[input.channel].spelling +
                   "' the control is no choice between distinct symbols");
    Offers &offers = server.bySymbol[symbol->channel];
    offers = {symbol->rest, symbol->names, {}};
    if (Error error = readOffers(offers))
      return error;
  }
  return Error::success();
}

Error ControlReader::readServers(ArrayRef<TermId> replications) {
  std::vector<Tuple> inputs;
  for (TermId replication : replications) {
    TermId body = process[replication].body();
    for (TermId summand : process.operandsOf(body, TermKind::Sum)) {
      std::optional<Tuple> input = readInput(summand);
      if (!input || !isOwnChannel(input->channel) ||
          control.servers.count(input->channel) != 0)
        return unmet("the control is no choice between distinct states");
      control.servers[input->channel].held = input->names;
      inputs.push_back(std::move(*input));
    }
  }
  for (const Tuple &input : inputs)
    if (Error error = readDispatch(input, control.servers[input.channel]))
      return error;
  return Error::success();
}

Error ControlReader::readStart(TermId term) {
  Names own;
  for (NameId name : control.privateNames)
    if (control.servers.count(name) == 0)
      own.push_back(name);
  control.start.term = process.restrict(own, term);
  return readOffers(control.start);
}

Error ControlReader::readDefinitions(const Term &call) {
  for (const Definition &definition : process.definitions)
    control.privateNames.insert(
        nameOf[nameOf.add(process.binder(definition.name))]);
  control.entry = handoverOf({}, call);
  for (DefinitionId id : process.definitions.ids()) {
    Server &server = control.servers[nameOf[id]];
    server.held.assign(process[id].parameters);
    if (Error error = readDispatch({{}, {}, process[id].body}, server))
      return error;
  }
  return Error::success();
}
