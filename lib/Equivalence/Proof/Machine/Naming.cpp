#include "Equivalence/Proof/Machine/Naming.h"

#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::equiv::control;
using pi::NameId;

namespace {

struct Guesser {
  void assign(ItemId item, NameId name) {
    if (!naming.names.contains(item) && naming.items.emplace(name, item).second)
      naming.names[item] = name;
  }

  void assignMove(rtm::Move move, NameId name) {
    naming.moves = control.interface.moves;
    if (naming.nameOf(move) != name)
      std::swap(naming.moves[0], naming.moves[1]);
  }

  void readSpellings() {
    llvm::StringMap<NameId> spelled;
    for (NameId name : control.privateNames)
      spelled.try_emplace(process[name].spelling, name);
    for (ItemId id : table.items.ids()) {
      const Item &item = table.items[id];
      if (!item.isLive || id == LiveTable::blank)
        continue;
      std::string spelling = table.machine.tags[item.term->tag].str();
      for (const std::string &constant : table.constantsOf(id))
        spelling += "_" + constant;
      if (control.hasTape)
        spelling.insert(0, item.isState ? "s_" : "d_");
      else if (control.callsStates)
        spelling = toProcessWord(spelling);
      if (NameId name = spelled.lookup(spelling); name.isValid())
        assign(id, name);
    }
    for (NameId name : control.interface.moves)
      if (name.isValid() && process[name].spelling == "left")
        assignMove(rtm::Move::Left, name);
  }

  bool mayBe(ItemId item, NameId name) const {
    auto known = naming.names.find(item);
    return known == naming.names.end() ? !naming.items.contains(name)
                                       : known->second == name;
  }

  bool mayEqual(rtm::Name own, NameId other) const {
    return own.isVariable() || !process[other].isConstant ||
           table.machine.constants[own.constant()] == process[other].spelling;
  }

  bool mayHold(ItemId item, const rtm::Term &term,
               ArrayRef<NameId> names) const {
    names = names.take_until(
        [&](NameId name) { return name == control.interface.padding; });
    size_t count = table.items[item].nameCount;
    for (auto [own, other] : llvm::zip(term.names, names.take_front(count)))
      if (!mayEqual(own, other))
        return false;
    return names.size() == count;
  }

  bool isLike(const rtm::Label &label, pi::TermId action) const {
    if (!action.isValid())
      return false;
    const pi::Term &prefix = process[action];
    if (label.kind == ActionKind::Tau || prefix.kind == pi::TermKind::Tau)
      return label.kind == ActionKind::Tau && prefix.kind == pi::TermKind::Tau;
    if ((label.kind == ActionKind::Input) != prefix.bindsNames() ||
        label.objects.size() != prefix.names.size())
      return false;

    for (auto [object, name] : llvm::zip(label.objects, prefix.names))
      if (!mayEqual(object.name, name))
        return false;
    return mayEqual(label.channel, prefix.channel);
  }

  bool fits(const Row &row, ItemId write, const Handover &handover) const {
    NameId move = naming.nameOf(row.rule->move);
    return (!move.isValid() || move == handover.move) &&
           mayBe(row.target, handover.state) && mayBe(write, handover.symbol) &&
           mayHold(row.target, row.rule->target, handover.held) &&
           (naming.names.contains(write) ||
            mayHold(write, row.rule->write.term, handover.written)) &&
           isLike(row.rule->label, handover.action);
  }

  void pairUp(ItemId state, ItemId symbol, const Offers &offers) {
    size_t count = offers.handovers.size(), next = 0;
    for (unsigned position : table.rowsAt(state, symbol)) {
      const Row &row = table.rows[position];
      ItemId write = row.write.isValid() ? row.write : symbol;
      bool isKnown = naming.names.contains(row.target) &&
                     naming.names.contains(write) &&
                     (!control.hasTape || naming.moves[0].isValid());
      if (!control.hasTape && table.isStuck(row.target) != pairsStuckStates)
        continue;
      // A known rule only keeps the two orders in step, so it need not search.
      size_t tries = isKnown ? std::min<size_t>(count, 1) : count;
      for (size_t i = next; i < next + tries; ++i) {
        const Handover &handover = offers.handovers[i % count];
        if (!fits(row, write, handover))
          continue;
        assign(row.target, handover.state);
        assign(write, handover.symbol);
        assignMove(row.rule->move, handover.move);
        next = i + 1;
        break;
      }
    }
  }

  void followRules() {
    if (!control.entry.state.isValid())
      pairUp(LiveTable::initial, LiveTable::blank, control.start);
    std::set<std::pair<ItemId, ItemId>> seen;
    for (unsigned position : table.liveRows) {
      const Row &row = table.rows[position];
      ItemId read = row.read.isValid() ? row.read : LiveTable::blank;
      if (!naming.names.contains(row.source) || !naming.names.contains(read) ||
          !seen.emplace(row.source, read).second)
        continue;
      if (const Offers *offers =
              control.offersAt(naming.names[row.source], naming.names[read]))
        pairUp(row.source, read, *offers);
    }
  }

  const LiveTable &table;
  const pi::Module &process;
  const Control &control;
  Naming naming = {};
  /// Without a tape, most stuck states have no name, so they choose last.
  bool pairsStuckStates = false;
};

} // namespace

Naming equiv::control::guessNaming(const LiveTable &table,
                                   const pi::Module &process,
                                   const Control &control,
                                   bool trustsSpellings) {
  Guesser guesser{table, process, control};
  guesser.assign(LiveTable::blank, control.interface.blank);
  if (control.entry.state.isValid())
    guesser.assign(LiveTable::initial, control.entry.state);
  if (trustsSpellings)
    guesser.readSpellings();
  guesser.followRules();
  if (!control.hasTape) {
    guesser.pairsStuckStates = true;
    guesser.followRules();
  }
  if (!guesser.naming.moves[0].isValid())
    guesser.naming.moves = control.interface.moves;
  return std::move(guesser.naming);
}
