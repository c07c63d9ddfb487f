#include "Equivalence/Proof/Machine/Slice.h"

#include "Equivalence/Compare.h"
#include "IR/Pi/PiCopy.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::control;
using pi::NameId;
using pi::TermId;
using rtm::Guard;

using RuleNames = SmallVector<rtm::Name, 2>;

class SliceChecker::Builder {
public:
  Builder(const SliceChecker &whole, const Slice &slice);

  NameId stray() const { return copier.stray; }

  rtm::Machine machine;
  pi::Module process;

private:
  rtm::Name variable(size_t number);
  RuleNames variables(size_t count);
  std::string markOf(NameId symbol, NameId move, NameId state);
  rtm::Term finish(const Row &row, ItemId write, const RuleNames &names);
  void addRule(const Row &row, ItemId symbol);
  TermId show(const Handover &handover, const Offers &offers);
  TermId copyOffers(TermId root, const Slice &slice);
  TermId load(size_t position, const RuleNames &excluded, TermId rest);
  void addLoading(const Item &state, size_t count);

  const SliceChecker &whole;
  pi::TermCopier copier;
  const rtm::TagId ready = machine.tags.intern("ready"),
                   stopped = machine.tags.intern("stopped");
  std::map<std::array<NameId, 3>, size_t> outcomes;
  SmallVector<NameId> binders;
};

rtm::Name SliceChecker::Builder::variable(size_t number) {
  while (machine.variables.size() <= number)
    machine.variables.intern(std::to_string(machine.variables.size()));
  return rtm::VariableId(number);
}

RuleNames SliceChecker::Builder::variables(size_t count) {
  RuleNames names;
  while (names.size() < count)
    names.push_back(variable(names.size()));
  return names;
}

std::string SliceChecker::Builder::markOf(NameId symbol, NameId move,
                                          NameId state) {
  auto entry = outcomes.insert({{symbol, move, state}, outcomes.size()}).first;
  return whole.markPrefix + std::to_string(entry->second);
}

/// Returns the state that shows the outcome of `row`.
rtm::Term SliceChecker::Builder::finish(const Row &row, ItemId write,
                                        const RuleNames &names) {
  if (whole.isNil(row.target))
    return {stopped, {}};
  std::string mark =
      markOf(whole.naming.names.at(write), whole.naming.nameOf(row.rule->move),
             whole.naming.names.at(row.target));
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

void SliceChecker::Builder::addRule(const Row &row, ItemId symbol) {
  rtm::Rule rule = writeOut(whole.table, row, symbol, machine.constants);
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
        rule.guards.push_back({Guard::Kind::Unequal, name, stored});
  shown.append(rule.target.names);
  rule.target = finish(row, row.write.isValid() ? row.write : symbol, shown);
  machine.rules.push_back(std::move(rule));
}

TermId SliceChecker::Builder::show(const Handover &handover,
                                   const Offers &offers) {
  // A symbol that the machine never writes has an outcome that no rule shows.
  auto symbol = whole.naming.items.find(handover.symbol);
  size_t count = symbol == whole.naming.items.end()
                     ? 0
                     : whole.table.items[symbol->second].nameCount;
  Names shown;
  for (size_t i = 0; i < handover.written.size(); ++i) {
    NameId name = handover.written[i];
    bool isPadding = name == whole.control.interface.padding ||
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

TermId SliceChecker::Builder::copyOffers(TermId root, const Slice &slice) {
  return copier.copy(root, nullptr, [&](TermId id) {
    const Offers &offers = *slice.offers;
    if (auto found = offers.positions.find(id); found != offers.positions.end())
      return show(offers.handovers[found->second], offers);
    if (id != slice.sum)
      return TermId();
    SmallVector<TermId> summands;
    for (TermId summand : slice.summands)
      summands.push_back(copyOffers(summand, slice));
    return process.sum(summands);
  });
}

TermId SliceChecker::Builder::load(size_t position, const RuleNames &excluded,
                                   TermId rest) {
  rtm::Rule rule;
  rule.source = {ready, variables(position)};
  rule.target.tag = stopped;
  rule.label = {ActionKind::Input,
                machine.constants.intern(whole.markPrefix),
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
    rule.guards.push_back({Guard::Kind::Unequal, variable(position), name});
  machine.rules.push_back(std::move(rule));
  return process.input(process.constant(whole.markPrefix), binders[position],
                       rest);
}

void SliceChecker::Builder::addLoading(const Item &state, size_t count) {
  if (count == 0)
    return;
  while (binders.size() < count)
    binders.push_back(process.binder("x"));
  machine.constants.intern(whole.markPrefix);
  for (NameId constant : process.constants())
    machine.constants.intern(process[constant].spelling);
  for (size_t i = count; i-- > 0;) {
    bool isOfState = i < state.nameCount;
    RuleNames excluded;
    for (rtm::ConstantId id : machine.constants.ids())
      if (StringRef spelling = machine.constants[id];
          spelling.take_front(whole.markPrefix.size()) == whole.markPrefix ||
          (isOfState && state.isNoConstant(i) &&
           whole.table.machine.constants.find(spelling).isValid()))
        excluded.push_back(id);
    for (size_t j = 0; isOfState && j < i; ++j)
      if (state.areApart(i, j))
        excluded.push_back(variable(j));
    process.init = load(i, excluded, process.init);
  }
}

SliceChecker::Builder::Builder(const SliceChecker &whole, const Slice &slice)
    : whole(whole), copier(whole.process, process),
      binders(copier.bind(slice.held)) {
  const LiveTable &table = whole.table;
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

SliceChecker::SliceChecker(const LiveTable &table, const pi::Module &process,
                           const Control &control, const Naming &naming,
                           const Limits &limits)
    : table(table), process(process), control(control),
      naming(naming), limits{limits.maxStates, limits.maxMemoryMiB} {
  auto avoid = [&](StringRef constant) {
    while (constant.take_front(markPrefix.size()) == markPrefix)
      markPrefix += '#';
  };
  llvm::for_each(table.machine.constants, avoid);
  for (NameId constant : process.constants())
    avoid(process[constant].spelling);
}

bool SliceChecker::isNil(ItemId state) const {
  if (control.hasTape || !table.isStuck(state))
    return false;
  auto name = naming.names.find(state);
  const Offers *offers =
      name == naming.names.end()
          ? nullptr
          : control.offersAt(name->second, control.interface.blank);
  return !offers || process[offers->term].kind == pi::TermKind::Nil;
}

Error SliceChecker::check(const Slice &slice) const {
  auto fail = [&](const Twine &fault) {
    return unmet("in state " + table.describe(slice.state) + " at the symbol " +
                 table.describe(slice.symbol) + ", " + fault);
  };
  Builder sides(*this, slice);
  if (NameId stray = sides.stray(); stray.isValid())
    return fail("the control uses '" + process[stray].spelling +
                "' outside the tape's protocol");
  Form form = formOf(sides.machine, sides.process);
  if (provedForms.contains(form))
    return Error::success();
  Expected<Comparison> result =
      compare(sides.machine, sides.process,
              {Equivalence::Strong, std::nullopt, limits});
  if (!result)
    return fail(llvm::toString(result.takeError()));
  if (result->verdict == Verdict::Equivalent) {
    if (form.size() <= roomForForms) {
      roomForForms -= form.size();
      provedForms.insert(std::move(form));
    }
    return Error::success();
  }
  return result->verdict == Verdict::Different
             ? fail("the control does not take the steps of the table")
             : fail(result->obstacle);
}
