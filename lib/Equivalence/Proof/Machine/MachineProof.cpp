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

#include "Equivalence/Proof/Provers.h"

#include "Equivalence/Proof/Machine/Slice.h"
#include "Equivalence/Proof/Machine/Split.h"
#include "Support/SortUnique.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::control;
using pi::NameId;

/// With more rules for one symbol, a state is checked one channel at a time.
static constexpr size_t mostRulesInOnePart = 16;
/// A process with neither tape nor servers is finite. With few constants, the
/// search may be quicker than the proof of a slice with more than `fewStates`.
static constexpr uint64_t fewConstants = 50, fewStates = 10'000;

namespace {

/// Checks the control under one guess of its names.
struct ControlProof : SliceChecker {
  using SliceChecker::SliceChecker;

  Error run() const;
  Error checkName(ItemId id, ItemId source = {}) const;
  Error checkNames() const;
  Error checkEntry() const;
  std::vector<ItemId> symbolsToCheck(ItemId state) const;
  Slice sliceAt(ItemId state, ItemId symbol) const;
  std::map<StringRef, Slice> splitByChannel(const Slice &whole) const;
  Error checkInParts(const Slice &slice) const;
};

} // namespace

/// An error says that the item follows the state `source`, if that is valid.
Error ControlProof::checkName(ItemId id, ItemId source) const {
  const Item &item = table.items[id];
  auto fail = [&](const char *fault) {
    std::string place =
        source.isValid() ? "after state " + table.describe(source) + ", " : "";
    return unmet(place + (item.isState ? "the state " : "the symbol ") +
                 table.describe(id) + fault);
  };
  auto found = naming.names.find(id);
  if (found == naming.names.end())
    return fail(" has no name in the control");
  NameId name = found->second;
  auto server = control.servers.find(name);
  bool isServed = server != control.servers.end();
  bool isPrivate =
      control.privateNames.contains(name) || name == control.interface.blank;
  if (!isPrivate || control.interface.isChannel(name) ||
      (isServed && !item.isState))
    return fail(" has no private name of its own");
  if (isServed ? !control.receives(server->second.held, item.nameCount)
               : !item.isState && item.nameCount > control.interface.width)
    return fail(" holds another number of names in the process");
  return Error::success();
}

/// Checks the names of all that a run can write or enter.
Error ControlProof::checkNames() const {
  if (Error error = checkName(LiveTable::blank))
    return error;
  for (unsigned position : table.liveRows) {
    const Row &row = table.rows[position];
    for (ItemId id : {row.target, row.write}) {
      if (!id.isValid() || (id == row.target && isNil(id)))
        continue;
      if (Error error = checkName(id, row.source))
        return error;
    }
  }
  return Error::success();
}

Error ControlProof::checkEntry() const {
  ArrayRef<rtm::Name> names = table.machine.initial.names;
  names = names.take_front(table.items[LiveTable::initial].nameCount);
  ArrayRef<NameId> held = control.entry.held;
  auto isSame = [&](rtm::Name own, NameId other) {
    return process[other].isConstant &&
           process[other].spelling == table.machine.constants[own.constant()];
  };
  if (!std::equal(names.begin(), names.end(), held.begin(), held.end(), isSame))
    return unmet("the control starts with other names than the machine");
  if (Error error = checkName(LiveTable::initial))
    return error;
  if (naming.names.at(LiveTable::initial) != control.entry.state)
    return unmet("the control does not start in the initial state");
  return Error::success();
}

/// Returns the live symbols at which the state has rules or offers.
std::vector<ItemId> ControlProof::symbolsToCheck(ItemId state) const {
  const Item &item = table.items[state];
  if (!item.rowsForAny.empty())
    return table.liveSymbols;
  std::vector<ItemId> symbols;
  llvm::append_range(symbols, llvm::make_first_range(item.rowsBySymbol));
  auto server = control.servers.find(naming.names.at(state));
  if (server != control.servers.end())
    for (const auto &offered : server->second.bySymbol)
      if (auto symbol = naming.items.find(offered.first);
          symbol != naming.items.end() && !table.items[symbol->second].isState)
        symbols.push_back(symbol->second);
  sortUnique(symbols);
  return symbols;
}

Slice ControlProof::sliceAt(ItemId state, ItemId symbol) const {
  NameId channel = naming.names.at(state);
  Slice slice{state, symbol, table.rowsAt(state, symbol),
              control.offersAt(channel, naming.names.at(symbol))};
  auto hold = [&](ArrayRef<NameId> binders, ItemId id) {
    llvm::append_range(slice.held,
                       binders.take_front(table.items[id].nameCount));
  };
  if (slice.offers) {
    hold(control.servers.at(channel).held, state);
    hold(slice.offers->cell, symbol);
  }
  return slice;
}

/// Returns the first prefix, choice or `0` in the term.
static pi::TermId coreOf(const pi::Module &process, pi::TermId id) {
  while (!process[id].isPrefix() && process[id].children.size() == 1)
    id = process[id].body();
  return id;
}

/// What is silent or has a variable for its channel goes by the empty text.
std::map<StringRef, Slice>
ControlProof::splitByChannel(const Slice &whole) const {
  Slice empty = whole;
  empty.rows = {};
  empty.sum = coreOf(process, whole.offers->term);
  std::map<StringRef, Slice> parts;
  if (process[empty.sum].kind != pi::TermKind::Sum)
    return parts;
  auto partFor = [&](StringRef channel) -> Slice & {
    return parts.try_emplace(channel, empty).first->second;
  };
  for (unsigned position : whole.rows) {
    const rtm::Label &label = table.rows[position].rule->label;
    bool isFixed = label.kind != ActionKind::Tau && !label.channel.isVariable();
    partFor(isFixed ? table.machine.constants[label.channel.constant()] : "")
        .rows.push_back(position);
  }
  for (pi::TermId summand : process[empty.sum].children) {
    NameId channel = process[coreOf(process, summand)].channel;
    bool isFixed = channel.isValid() && process[channel].isConstant;
    partFor(isFixed ? StringRef(process[channel].spelling) : "")
        .summands.push_back(summand);
  }
  return parts;
}

/// Returns false only if the guards rule it out.
static bool mayExtrudeHeldName(const rtm::Rule &rule) {
  ArrayRef<rtm::Name> held = rule.source.names;
  return llvm::any_of(rule.label.objects, [&](rtm::Object object) {
    auto isFresh = [&](const rtm::Guard &guard) {
      return guard.kind == rtm::Guard::Kind::Fresh && guard.left == object.name;
    };
    return object.isExtruded &&
           llvm::any_of(held, std::mem_fn(&rtm::Name::isVariable)) &&
           (llvm::is_contained(held, object.name) ||
            llvm::none_of(rule.guards, isFresh));
  });
}

/// Each input of a slice ranges over all its constants, so a large one is tried
/// in parts first. Strong bisimilarity is kept by `+`, with one exception: a
/// part may extrude a name that only another part holds, and their sum may not.
Error ControlProof::checkInParts(const Slice &slice) const {
  auto needsWhole = [&](unsigned position) {
    return mayExtrudeHeldName(*table.rows[position].rule);
  };
  if (slice.offers && slice.rows.size() > mostRulesInOnePart &&
      llvm::none_of(slice.rows, needsWhole)) {
    std::map<StringRef, Slice> parts = splitByChannel(slice);
    if (parts.size() > 1 && llvm::none_of(parts, [&](const auto &part) {
          return llvm::errorToBool(check(part.second));
        }))
      return Error::success();
  }
  return check(slice);
}

Error ControlProof::run() const {
  if (Error error = checkNames())
    return error;
  constexpr ItemId initial = LiveTable::initial, blank = LiveTable::blank;
  if (Error error = control.entry.state.isValid()
                        ? checkEntry()
                        : checkInParts({initial,
                                        blank,
                                        table.rowsAt(initial, blank),
                                        &control.start,
                                        {},
                                        /*isStart=*/true}))
    return error;
  for (ItemId state : llvm::make_first_range(naming.names))
    if (table.items[state].isState)
      for (ItemId symbol : symbolsToCheck(state))
        if (Error error = checkInParts(sliceAt(state, symbol)))
          return error;
  return Error::success();
}

/// Reports the failure of the first guess, which is the likelier one.
static Error proveControl(const LiveTable &table, const Split &split,
                          const Limits &limits) {
  auto guess = [&](bool trustsSpellings) {
    return guessNaming(table, split.process, split.control, trustsSpellings);
  };
  auto prove = [&](const Naming &naming) {
    return ControlProof(table, split.process, split.control, naming, limits)
        .run();
  };
  Naming spelled = guess(/*trustsSpellings=*/true);
  Error error = prove(spelled);
  if (!error)
    return error;
  Naming inferred = guess(/*trustsSpellings=*/false);
  if (inferred == spelled || llvm::errorToBool(prove(inferred)))
    return error;
  llvm::consumeError(std::move(error));
  return Error::success();
}

static Error prove(const rtm::Machine &machine, Split &split,
                   const Limits &limits) {
  if (Error error = LiveTable::checkWidth(machine))
    return error;
  if (Error error = split.run())
    return error;
  LiveTable table(machine);
  if (table.extrudes && table.storesNames)
    return unmet("the machine may extrude a name that lies on its tape");
  if (!split.control.hasTape && table.liveSymbols.size() > 1)
    return unmet("the process has no tape");
  if (split.control.hasTape)
    if (std::optional<std::string> failure =
            proveTape(split.tape, split.tapeInterface, limits))
      return unmet(*failure);
  return proveControl(table, split, limits);
}

ProofAttempt equiv::proveMachine(const rtm::Machine &machine,
                                 const pi::Module &process, Limits limits) {
  Split split(process);
  if (!split.looksLikeMachine())
    return {};
  if (split.control.callsStates && machine.constants.size() <= fewConstants)
    limits.maxStates = std::min(limits.maxStates, fewStates);
  bool hasTape = split.control.hasTape;
  if (Error error = prove(machine, split, limits))
    return {hasTape ? ProofAttempt::Failed : ProofAttempt::NotApplicable,
            llvm::toString(std::move(error))};
  return {ProofAttempt::Proved,
          hasTape ? "proved for all tapes, by checking the tape and the "
                    "control apart"
                  : "proved by checking each state of the control apart"};
}

bool equiv::isProvedByTables(const pi::Module &left, const pi::Module &right,
                             ArrayRef<rtm::Machine> machines,
                             const Limits &limits) {
  auto machineOf = [&](const pi::Module &process) {
    return llvm::find_if(machines, [&](const rtm::Machine &machine) {
      return proveMachine(machine, process, limits).outcome ==
             ProofAttempt::Proved;
    });
  };
  const rtm::Machine *one = machineOf(left);
  const rtm::Machine *other = one == machines.end() ? one : machineOf(right);
  return other != machines.end() &&
         proveTables(*one, *other).outcome == ProofAttempt::Proved;
}
