// Proves a machine and a process divergence-preserving branching bisimilar for
// all tapes, after Luttik and Yang, section 3.
//
// 1. The process is a tape beside a control, and the two share only a private
//    interface (Split.h).
// 2. The tape behaves as the abstract tape (TapeProof.cpp). Its silent steps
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

#include "Equivalence/Compare.h"
#include "Equivalence/Proof/Machine/Slice.h"
#include "Equivalence/Proof/Machine/Split.h"
#include "Support/Algorithms.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::control;

/// With more rules for one symbol, a state is checked one channel at a time.
static constexpr size_t mostRulesInOnePart = 16;
/// A process with neither tape nor servers is finite. With few constants, the
/// search may be quicker than the proof of a slice with more than `fewStates`.
static constexpr uint64_t fewConstants = 50, fewStates = 10'000;

/// Returns the first prefix, choice or `0` in the term.
static pi::TermId coreOf(const pi::Module &process, pi::TermId id) {
  while (!process[id].isPrefix() && process[id].children.size() == 1)
    id = process[id].body();
  return id;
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

namespace {

/// Checks the control under one guess of its names.
struct ControlProof : Naming, Obligations {
  bool run() {
    auto avoid = [&](StringRef constant) {
      while (constant.take_front(markPrefix.size()) == markPrefix)
        markPrefix += '#';
    };
    llvm::for_each(table.machine.constants, avoid);
    for (NameId constant : process.constants())
      avoid(process[constant].spelling);

    if (!checkNames() || !checkEntry())
      return false;
    for (ItemId state : llvm::make_first_range(names))
      if (table.items[state].isState)
        for (ItemId symbol : symbolsToCheck(state))
          if (!checkInParts(sliceAt(state, symbol)))
            return false;
    return true;
  }

  /// A failure says that the item follows the state `source`, if that is valid.
  bool checkName(ItemId id, ItemId source = {}) {
    const Item &item = table.items[id];
    auto failAs = [&](const char *fault) {
      std::string place = source.isValid()
                              ? "after state " + table.describe(source) + ", "
                              : "";
      return fail(place + (item.isState ? "the state " : "the symbol ") +
                  table.describe(id) + fault);
    };
    if (!names.contains(id))
      return failAs(" has no name in the control");
    NameId name = names.at(id);
    auto server = control.servers.find(name);
    bool isServed = server != control.servers.end();
    bool isPrivate =
        control.privateNames.contains(name) || name == control.interface.blank;
    if (!isPrivate || control.interface.isChannel(name) ||
        (isServed && !item.isState))
      return failAs(" has no private name of its own");
    return (isServed
                ? control.receives(server->second.held, item.nameCount)
                : item.isState || item.nameCount <= control.interface.width) ||
           failAs(" holds another number of names in the process");
  }

  /// Checks the names of all that a run can write or enter.
  bool checkNames() {
    return checkName(LiveTable::blank) &&
           llvm::all_of(table.liveRows, [&](unsigned position) {
             const Row &row = table.rows[position];
             return (isNil(row.target) || checkName(row.target, row.source)) &&
                    (!row.write.isValid() || checkName(row.write, row.source));
           });
  }

  bool checkEntry() {
    constexpr ItemId initial = LiveTable::initial, blank = LiveTable::blank;
    if (!control.entry.state.isValid())
      return checkInParts({.state = initial,
                           .symbol = blank,
                           .rows = table.rowsAt(initial, blank),
                           .offers = &control.start,
                           .isStart = true});
    ArrayRef<rtm::Name> own = table.machine.initial.names;
    own = own.take_front(table.items[initial].nameCount);
    ArrayRef<NameId> held = control.entry.held;
    auto isSame = [&](rtm::Name one, NameId other) {
      return process[other].isConstant &&
             process[other].spelling == table.machine.constants[one.constant()];
    };
    if (!std::equal(own.begin(), own.end(), held.begin(), held.end(), isSame))
      return fail("the control starts with other names than the machine");
    return checkName(initial) &&
           (names.at(initial) == control.entry.state ||
            fail("the control does not start in the initial state"));
  }

  /// Returns the live symbols at which the state has rules or offers.
  std::vector<ItemId> symbolsToCheck(ItemId state) const {
    const Item &item = table.items[state];
    if (item.rowsBySymbol.contains(ItemId()))
      return table.liveSymbols;
    std::vector<ItemId> symbols;
    llvm::append_range(symbols, llvm::make_first_range(item.rowsBySymbol));
    auto server = control.servers.find(names.at(state));
    if (server != control.servers.end())
      for (const auto &offered : server->second.bySymbol)
        if (auto symbol = items.find(offered.first);
            symbol != items.end() && !table.items[symbol->second].isState)
          symbols.push_back(symbol->second);
    sortUnique(symbols);
    return symbols;
  }

  Slice sliceAt(ItemId state, ItemId symbol) const {
    NameId channel = names.at(state);
    Slice slice{state, symbol, table.rowsAt(state, symbol),
                control.offersAt(channel, names.at(symbol))};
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

  /// What is silent or has a variable for its channel goes by the empty text.
  std::map<StringRef, Slice> splitByChannel(const Slice &whole) const {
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
      bool isFixed =
          label.kind != ActionKind::Tau && !label.channel.isVariable();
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

  /// Each input of a slice ranges over all its constants, so a large one is
  /// tried in parts first. Strong bisimilarity is kept by `+`, with one
  /// exception: a part may extrude a name that only another part holds, and
  /// their sum may not.
  bool checkInParts(const Slice &slice) {
    auto needsWhole = [&](unsigned position) {
      return mayExtrudeHeldName(*table.rows[position].rule);
    };
    std::map<StringRef, Slice> parts;
    if (slice.offers && slice.rows.size() > mostRulesInOnePart &&
        llvm::none_of(slice.rows, needsWhole))
      parts = splitByChannel(slice);
    auto holds = [&](const auto &part) { return check(part.second); };
    return (parts.size() > 1 && llvm::all_of(parts, holds)) || check(slice);
  }

  bool check(const Slice &slice) {
    auto failAs = [&](const Twine &fault) {
      return fail("in state " + table.describe(slice.state) +
                  " at the symbol " + table.describe(slice.symbol) + ", " +
                  fault);
    };
    SliceSystems sides(*this, markPrefix, slice);
    if (NameId stray = sides.copier.stray; stray.isValid())
      return failAs("the control uses '" + process[stray].spelling +
                    "' outside the tape's protocol");
    Form form = formOf(sides.machine, sides.process);
    if (provedForms.contains(form))
      return true;
    Expected<Comparison> result =
        compare(sides.machine, sides.process,
                {Equivalence::Strong, std::nullopt, limits});
    if (!result)
      return failAs(llvm::toString(result.takeError()));
    if (result->verdict == Verdict::Different)
      return failAs("the control does not take the steps of the table");
    if (result->verdict == Verdict::Undecided)
      return failAs(result->obstacle);
    if (form.size() <= roomForForms) {
      roomForForms -= form.size();
      provedForms.insert(std::move(form));
    }
    return true;
  }

  Limits limits;
  std::string markPrefix = "#";
  std::set<Form> provedForms = {};
  /// How many more numbers those forms may hold.
  size_t roomForForms = 1 << 20;
};

} // namespace

/// Returns the obligation that failed, if one did.
static std::optional<std::string> prove(const rtm::Machine &machine,
                                        Split &split, const Limits &limits) {
  if (std::optional<std::string> excess = LiveTable::findExcess(machine))
    return excess;
  if (!split.run())
    return split.failure;
  LiveTable table(machine);
  if (table.extrudes && table.storesNames)
    return "the machine may extrude a name that lies on its tape";
  if (!split.control.hasTape && table.liveSymbols.size() > 1)
    return "the process has no tape";
  if (split.control.hasTape)
    if (auto failure = proveTape(split.tape, split.tapeInterface, limits))
      return failure;

  ControlProof spelled{{table, split.process, split.control},
                       {},
                       {limits.maxStates, limits.maxMemoryMiB}};
  ControlProof inferred = spelled;
  spelled.guess(/*trustsSpellings=*/true);
  if (spelled.run())
    return std::nullopt;
  inferred.guess(/*trustsSpellings=*/false);
  bool isNew =
      inferred.names != spelled.names || inferred.moves != spelled.moves;
  // The first guess is the likelier one, so its failure is reported.
  return isNew && inferred.run() ? std::nullopt
                                 : std::optional(spelled.failure);
}

ProofAttempt equiv::proveMachine(const rtm::Machine &machine,
                                 const pi::Module &process, Limits limits) {
  Split split(process);
  if (!split.looksLikeMachine())
    return {};
  if (split.control.callsStates && machine.constants.size() <= fewConstants)
    limits.maxStates = std::min(limits.maxStates, fewStates);
  bool hasTape = split.control.hasTape;
  if (std::optional<std::string> failure = prove(machine, split, limits))
    return {hasTape ? ProofAttempt::Failed : ProofAttempt::NotApplicable,
            *failure};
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
