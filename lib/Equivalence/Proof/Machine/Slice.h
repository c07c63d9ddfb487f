// Checks the control in one state and at one symbol, by the ordinary semantics
// and the ordinary game. Two small systems must be strongly bisimilar:
//
// - Both first receive the names that the state and the cell hold, one at a
//   time. They stop at a name that the facts of the state rule out.
// - The machine then takes one of its rules, and the process runs its offers.
// - Where a rule is done or a handover starts, each shows the *outcome*: it
//   sends the names that are written and those that the next state holds, on a
//   new constant that stands for the symbol, the move and that state.
//
// So for all names, the offers take exactly the steps of the rules, each into
// the handover for its outcome. The offers may use no private name, and the
// padding only as padding, so none of these can leak or be tested.
//
// A slice has only the constants that it mentions. Any other behaves as a new
// name does, once `fresh` is written out as inequalities. The cost of a slice
// is thus independent of the rest of the table, but exponential in the number
// of its names that may coincide. Renaming the constants of both systems alike
// keeps them bisimilar, so slices that differ only in that are checked once.

#pragma once

#include "Equivalence/Proof/Machine/Naming.h"

namespace rtmpi::equiv::control {

/// The rules and the offers for a state and a symbol, or a part of each.
struct Slice {
  ItemId state, symbol;
  /// Their outcomes must all have names.
  std::vector<unsigned> rows;
  /// This is null if there are none.
  const Offers *offers = nullptr;
  /// The binders of the offers for the names of the state and the cell.
  Names held = {};
  /// Whether the state holds just the names that the machine starts with.
  bool isStart = false;
  /// If `sum` is valid, then only these of its summands count.
  pi::TermId sum = {};
  std::vector<pi::TermId> summands = {};
};

using RuleNames = SmallVector<rtm::Name, 2>;

/// The two systems of a slice. No constant of either side may start with
/// `markPrefix`.
struct SliceSystems {
  SliceSystems(const Naming &naming, StringRef markPrefix, const Slice &slice)
      : naming(naming), markPrefix(markPrefix), copier(naming.process, process),
        binders(copier.bind(slice.held)) {
    const LiveTable &table = naming.table;
    const Item &state = table.items[slice.state];
    for (unsigned position : slice.rows)
      addRule(table.rows[position], slice.symbol);
    process.init =
        slice.offers ? copyOffers(slice.offers->term, slice) : process.nil();
    machine.initial.tag = ready;
    if (!slice.isStart)
      addLoading(state, state.nameCount + table.items[slice.symbol].nameCount);
    else if (state.nameCount > 0)
      for (rtm::Name name : table.machine.initial.names)
        machine.initial.names.push_back(
            machine.constants.intern(table.machine.constants[name.constant()]));
  }

  rtm::Name variable(size_t number) {
    while (machine.variables.size() <= number)
      machine.variables.intern(std::to_string(machine.variables.size()));
    return rtm::VariableId(number);
  }

  RuleNames variables(size_t count) {
    RuleNames names;
    while (names.size() < count)
      names.push_back(variable(names.size()));
    return names;
  }

  std::string markOf(NameId symbol, NameId move, NameId state) {
    auto entry =
        outcomes.insert({{symbol, move, state}, outcomes.size()}).first;
    return markPrefix.str() + std::to_string(entry->second);
  }

  /// Returns the state that shows the outcome of `row`.
  rtm::Term finish(const Row &row, ItemId write, const RuleNames &names) {
    if (naming.isNil(row.target))
      return {stopped, {}};
    std::string mark =
        markOf(naming.names.at(write), naming.nameOf(row.rule->move),
               naming.names.at(row.target));
    if (!machine.tags.find(mark).isValid()) {
      rtm::Rule &rule = machine.rules.emplace_back();
      rule.source = {machine.tags.intern(mark), variables(names.size())};
      rule.target.tag = stopped;
      rule.label = {ActionKind::Output, machine.constants.intern(mark), {}};
      for (rtm::Name name : rule.source.names)
        rule.label.objects.push_back({name});
    }
    return {machine.tags.find(mark), names};
  }

  void addRule(const Row &row, ItemId symbol) {
    rtm::Rule rule = writeOut(naming.table, row, symbol, machine.constants);
    // The machine needs a spelling for each variable.
    variables(variablesOf(rule).size());
    RuleNames cell = std::exchange(rule.read, {}).term.names;
    RuleNames shown = std::exchange(rule.write, {}).term.names;
    rule.source.tag = ready;
    rule.source.names.append(cell);
    rule.move = rtm::Move::Right;
    // The tape of a machine that extrudes holds only constants.
    for (auto [name, isExtruded] : rule.label.objects)
      if (isExtruded)
        for (rtm::Name stored : cell)
          rule.guards.push_back({rtm::Guard::Kind::Unequal, name, stored});
    shown.append(rule.target.names);
    rule.target = finish(row, row.write.isValid() ? row.write : symbol, shown);
    machine.rules.push_back(std::move(rule));
  }

  TermId show(const Handover &handover, const Offers &offers) {
    // A symbol that the machine never writes has an outcome that no rule shows.
    auto symbol = naming.items.find(handover.symbol);
    size_t count = symbol == naming.items.end()
                       ? 0
                       : naming.table.items[symbol->second].nameCount;
    Names shown;
    for (size_t i = 0; i < handover.written.size(); ++i) {
      NameId name = handover.written[i];
      bool isPadding = name == naming.control.interface.padding ||
                       llvm::is_contained(offers.cell, name);
      if (i < count || !isPadding)
        shown.push_back(name);
    }
    std::string mark = markOf(handover.symbol, handover.move, handover.state);
    // The mark tells where the written names end only if they are that many.
    if (shown.size() != count)
      mark = markOf({}, {}, {});
    shown.append(handover.held);
    return process.output(process.constant(mark), copier.imagesOf(shown),
                          process.nil());
  }

  TermId copyOffers(TermId root, const Slice &slice) {
    return copier.copy(root, nullptr, [&](TermId id) {
      const Offers &offers = *slice.offers;
      if (auto found = offers.positions.find(id);
          found != offers.positions.end())
        return show(offers.handovers[found->second], offers);
      if (id != slice.sum)
        return TermId();
      SmallVector<TermId> summands;
      for (TermId summand : slice.summands)
        summands.push_back(copyOffers(summand, slice));
      return process.sum(summands);
    });
  }

  TermId load(size_t position, const RuleNames &excluded, TermId rest) {
    rtm::Rule rule;
    rule.source = {ready, variables(position)};
    rule.target.tag = stopped;
    rule.label = {ActionKind::Input,
                  machine.constants.intern(markPrefix),
                  {rtm::Object()}};
    for (rtm::Name name : excluded) {
      rule.label.objects[0].name = name;
      machine.rules.push_back(rule);
      NameId own = name.isVariable()
                       ? binders[name.variable().index()]
                       : process.constant(machine.constants[name.constant()]);
      rest = process.mismatch(binders[position], own, rest);
    }
    rule.label.objects[0].name = variable(position);
    rule.target = {ready, variables(position + 1)};
    for (rtm::Name name : excluded)
      rule.guards.push_back(
          {rtm::Guard::Kind::Unequal, variable(position), name});
    machine.rules.push_back(std::move(rule));
    return process.input(process.constant(markPrefix), binders[position], rest);
  }

  void addLoading(const Item &state, size_t count) {
    if (count == 0)
      return;
    while (binders.size() < count)
      binders.push_back(process.binder("x"));
    machine.constants.intern(markPrefix);
    for (NameId constant : process.constants())
      machine.constants.intern(process[constant].spelling);
    for (size_t i = count; i-- > 0;) {
      bool isOfState = i < state.nameCount;
      RuleNames excluded;
      for (rtm::ConstantId id : machine.constants.ids())
        if (StringRef spelling = machine.constants[id];
            spelling.take_front(markPrefix.size()) == markPrefix ||
            (isOfState && state.isNoConstant(i) &&
             naming.table.machine.constants.find(spelling).isValid()))
          excluded.push_back(id);
      for (size_t j = 0; isOfState && j < i; ++j)
        if (state.areApart(i, j))
          excluded.push_back(variable(j));
      process.init = load(i, excluded, process.init);
    }
  }

  const Naming &naming;
  StringRef markPrefix;
  rtm::Machine machine;
  pi::Module process;
  pi::TermCopier copier;
  const rtm::TagId ready = machine.tags.intern("ready"),
                   stopped = machine.tags.intern("stopped");
  std::map<std::array<NameId, 3>, size_t> outcomes;
  SmallVector<NameId> binders;
};

} // namespace rtmpi::equiv::control
