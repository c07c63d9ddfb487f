// Guesses which private name of the process stands for which state, symbol and
// move of the machine. The proof trusts no guess: it checks each step under it.
//
// The guess follows the live rules outwards from the initial state, and pairs
// each with a handover that comes after a like action. That takes linear time
// if rules and handovers come in the same order, or if spellings have settled
// the matter.

#pragma once

#include "Equivalence/Proof/Machine/Control.h"
#include "Equivalence/Proof/Machine/LiveTable.h"
#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"

#include <set>

namespace rtmpi::equiv::control {

struct Naming {
  /// With `trustsSpellings`, `s_idle` is the state `idle` and `d_one` the
  /// symbol `one`. Without a tape, that state is `idle` or `Idle`.
  void guess(bool trustsSpellings) {
    assign(LiveTable::blank, control.interface.blank);
    if (control.entry.state.isValid())
      assign(LiveTable::initial, control.entry.state);
    if (trustsSpellings)
      readSpellings();
    followRules();
    pairsStuckStates = true;
    if (!control.hasTape)
      followRules();
    if (!moves[0].isValid())
      moves = control.interface.moves;
  }

  NameId nameOf(rtm::Move move) const {
    return moves[static_cast<size_t>(move)];
  }

  /// Without a tape, the process of a stuck state is mostly just `0`. It may
  /// also be offers that never apply, and is then checked like any other.
  bool isNil(ItemId state) const {
    if (control.hasTape || !table.isStuck(state))
      return false;
    const Offers *offers =
        names.contains(state)
            ? control.offersAt(names.at(state), control.interface.blank)
            : nullptr;
    return !offers || process[offers->term].kind == TermKind::Nil;
  }

  void assign(ItemId item, NameId name) {
    if (!names.contains(item) && items.emplace(name, item).second)
      names[item] = name;
  }

  void assignMove(rtm::Move move, NameId name) {
    moves = control.interface.moves;
    if (nameOf(move) != name)
      std::swap(moves[0], moves[1]);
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
    auto known = names.find(item);
    return known == names.end() ? !items.contains(name) : known->second == name;
  }

  bool mayEqual(rtm::Name own, NameId other) const {
    return own.isVariable() || !process[other].isConstant ||
           table.machine.constants[own.constant()] == process[other].spelling;
  }

  bool mayHold(ItemId item, const rtm::Term &term,
               ArrayRef<NameId> given) const {
    given = given.take_until(
        [&](NameId name) { return name == control.interface.padding; });
    size_t count = table.items[item].nameCount;
    for (auto [own, other] : llvm::zip(term.names, given.take_front(count)))
      if (!mayEqual(own, other))
        return false;
    return given.size() == count;
  }

  bool isLike(const rtm::Label &label, TermId action) const {
    if (!action.isValid())
      return false;
    const pi::Term &prefix = process[action];
    if (label.kind == ActionKind::Tau || prefix.kind == TermKind::Tau)
      return label.kind == ActionKind::Tau && prefix.kind == TermKind::Tau;
    if ((label.kind == ActionKind::Input) != prefix.bindsNames() ||
        label.objects.size() != prefix.names.size())
      return false;

    for (auto [object, name] : llvm::zip(label.objects, prefix.names))
      if (!mayEqual(object.name, name))
        return false;
    return mayEqual(label.channel, prefix.channel);
  }

  bool fits(const Row &row, ItemId write, const Handover &handover) const {
    NameId move = nameOf(row.rule->move);
    return (!move.isValid() || move == handover.move) &&
           mayBe(row.target, handover.state) && mayBe(write, handover.symbol) &&
           mayHold(row.target, row.rule->target, handover.held) &&
           (names.contains(write) ||
            mayHold(write, row.rule->write.term, handover.written)) &&
           isLike(row.rule->label, handover.action);
  }

  void pairUp(ItemId state, ItemId symbol, const Offers &offers) {
    size_t count = offers.handovers.size(), next = 0;
    for (unsigned position : table.rowsAt(state, symbol)) {
      const Row &row = table.rows[position];
      ItemId write = row.write.isValid() ? row.write : symbol;
      bool isKnown = names.contains(row.target) && names.contains(write) &&
                     (!control.hasTape || moves[0].isValid());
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
      if (!names.contains(row.source) || !names.contains(read) ||
          !seen.emplace(row.source, read).second)
        continue;
      if (const Offers *offers =
              control.offersAt(names[row.source], names[read]))
        pairUp(row.source, read, *offers);
    }
  }

  const LiveTable &table;
  const pi::Module &process;
  const Control &control;
  /// Both tables are partial. No two items share a name, and no two moves do.
  std::map<ItemId, NameId> names = {};
  std::map<NameId, ItemId> items = {};
  std::array<NameId, 2> moves = {};
  /// Without a tape, most stuck states have no name, so they choose last.
  bool pairsStuckStates = false;
};

} // namespace rtmpi::equiv::control
