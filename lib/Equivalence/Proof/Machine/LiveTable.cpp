#include "Equivalence/Proof/Machine/LiveTable.h"

#include "IR/Spelling.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"

#include <set>

using namespace rtmpi;
using namespace rtmpi::equiv::control;
using rtm::Guard, rtm::Name;

/// The facts of a state take quadratic room, and its slices cubic.
static constexpr size_t mostNamesHeld = 100;
/// Each `fresh` stands for an inequality with every other variable.
static constexpr size_t mostVariables = 1000;

SmallVector<Name> equiv::control::variablesOf(const rtm::Rule &rule) {
  SmallVector<Name> variables;
  llvm::SmallDenseSet<uint32_t> seen;
  rule.forEachName([&](Name name) {
    if (name.isVariable() && seen.insert(name.key()).second)
      variables.push_back(name);
  });
  return variables;
}

static std::vector<uint32_t> keyOf(const rtm::Term &term, bool isState) {
  return {isState ? 1U : 0U, term.tag.index(),
          static_cast<uint32_t>(term.names.size())};
}

namespace {

/// What holds of the names of a rule whenever it fires.
class RuleFacts {
public:
  explicit RuleFacts(const rtm::Machine &machine) : machine(machine) {}

  /// Returns false if the rule can never fire.
  bool assume(const rtm::Rule &rule, const Item &source) {
    for (const Guard &guard : rule.guards)
      if (guard.kind == Guard::Kind::Equal)
        equate(guard.left, guard.right);
    for (const Guard &guard : rule.guards) {
      if (guard.kind == Guard::Kind::Unequal)
        separate(guard.left, guard.right);
      if (guard.kind != Guard::Kind::Fresh)
        continue;
      excludeConstants(guard.left);
      for (Name other : variablesOf(rule))
        if (other != guard.left)
          separate(guard.left, other);
    }
    for (auto [name, isExtruded] : rule.label.objects)
      if (isExtruded)
        excludeConstants(name);
    for (size_t i = 0; i < source.nameCount; ++i) {
      if (source.isNoConstant(i))
        excludeConstants(rule.source.names[i]);
      for (size_t j = 0; j < i; ++j)
        if (source.areApart(i, j))
          separate(rule.source.names[i], rule.source.names[j]);
    }
    return isPossible;
  }

  /// Returns a constant if the name is sure to be one.
  Name valueOf(Name name) const {
    for (auto next = equalTo.find(name.key()); next != equalTo.end();
         next = equalTo.find(name.key()))
      name = next->second;
    return name;
  }

  /// Returns the facts of a state that holds `names`.
  llvm::SmallBitVector project(ArrayRef<Name> names) const {
    size_t count = names.size();
    llvm::SmallBitVector facts(count * count);
    for (size_t i = 0; i < count; ++i)
      for (size_t j = 0; j < count; ++j)
        facts[i * count + j] =
            i == j ? isNoConstant(valueOf(names[i]))
                   : areApart(valueOf(names[i]), valueOf(names[j]));
    return facts;
  }

private:
  void equate(Name one, Name other) {
    one = valueOf(one);
    other = valueOf(other);
    if (one == other)
      return;
    if (!one.isVariable())
      std::swap(one, other);
    isPossible &= one.isVariable();
    equalTo[one.key()] = other;
  }

  void separate(Name one, Name other) {
    one = valueOf(one);
    other = valueOf(other);
    isPossible &= one != other;
    for (auto [left, right] : {std::pair(one, other), std::pair(other, one)})
      if (apart.insert({left.key(), right.key()}).second && !right.isVariable())
        ++excludedConstants[left.key()];
  }

  void excludeConstants(Name name) {
    name = valueOf(name);
    isPossible &= name.isVariable();
    excludedConstants[name.key()] = machine.constants.size();
  }

  bool isNoConstant(Name value) const {
    return value.isVariable() &&
           excludedConstants.lookup(value.key()) >= machine.constants.size();
  }

  bool areApart(Name one, Name other) const {
    if (!one.isVariable() && !other.isVariable())
      return one != other;
    return apart.contains({one.key(), other.key()}) ||
           (!one.isVariable() && isNoConstant(other)) ||
           (!other.isVariable() && isNoConstant(one));
  }

  const rtm::Machine &machine;
  llvm::SmallDenseMap<uint32_t, Name> equalTo;
  /// These hold the keys of values, so all equations must come first.
  llvm::SmallDenseSet<std::pair<uint32_t, uint32_t>> apart;
  llvm::SmallDenseMap<uint32_t, size_t> excludedConstants;
  bool isPossible = true;
};

/// Numbers the states and symbols, and propagates liveness.
struct TableBuilder {
  void run() {
    const rtm::Machine &machine = table.machine;
    for (const rtm::Rule &rule : machine.rules)
      for (const rtm::Term *term :
           {&rule.source, &rule.target, &rule.read.term, &rule.write.term})
        if (llvm::any_of(term->names, std::mem_fn(&Name::isVariable)))
          holders.insert(
              keyOf(*term, term == &rule.source || term == &rule.target));
    reach(table.items.add({}), {}, RuleFacts(machine));
    reach(intern(machine.initial, /*isState=*/true), machine.initial.names,
          RuleFacts(machine));
    for (const rtm::Rule &rule : machine.rules)
      table.rows.push_back(
          {&rule, intern(rule.source, /*isState=*/true), intern(rule.read),
           intern(rule.target, /*isState=*/true), intern(rule.write)});

    IndexVector<ItemId, std::vector<unsigned>> waiting(table.items.size());
    for (unsigned position = 0; position < table.rows.size(); ++position)
      for (ItemId id : {table.rows[position].source, table.rows[position].read})
        if (id.isValid())
          waiting[id].push_back(position);
    isLive.resize(table.rows.size());
    // The list grows meanwhile.
    for (size_t done = 0; done != pending.size();)
      for (unsigned position : waiting[pending[done++]])
        fire(position);
  }

  using Key = std::vector<uint32_t>;

  ItemId intern(const rtm::Term &term, bool isState) {
    Key key = keyOf(term, isState);
    bool holdsNames = holders.contains(key) ||
                      (joinsTerms && term.names.size() <= mostNamesHeld);
    if (!holdsNames)
      for (Name name : term.names)
        key.push_back(name.key());
    ItemId &id = ids[key];
    if (!id.isValid())
      id =
          table.items.add({&term, holdsNames ? term.names.size() : 0, isState});
    return id;
  }

  ItemId intern(const rtm::Symbol &symbol) {
    if (symbol.kind == rtm::Symbol::Kind::Term)
      return intern(symbol.term, /*isState=*/false);
    return symbol.kind == rtm::Symbol::Kind::Blank ? LiveTable::blank
                                                   : ItemId();
  }

  void reach(ItemId id, ArrayRef<Name> names, const RuleFacts &facts) {
    Item &item = table.items[id];
    names = names.take_front(item.nameCount);
    llvm::SmallBitVector known;
    if (item.isState)
      known = facts.project(names);
    else
      for (Name name : names)
        table.storesNames |= facts.valueOf(name).isVariable();
    if (item.isLive && (known &= item.facts) == item.facts)
      return;
    item.isLive = true;
    item.facts = known;
    pending.push_back(id);
  }

  void fire(unsigned position) {
    auto [rule, source, read, target, write] = table.rows[position];
    RuleFacts facts(table.machine);
    if (!table.items[source].isLive ||
        (read.isValid() && !table.items[read].isLive) ||
        !facts.assume(*rule, table.items[source]))
      return;
    if (!isLive[position]) {
      isLive[position] = true;
      table.liveRows.push_back(position);
      table.items[source].rowsBySymbol[read].push_back(position);
    }
    table.extrudes |= llvm::any_of(rule->label.objects,
                                   std::mem_fn(&rtm::Object::isExtruded));
    reach(target, rule->target.names, facts);
    if (write.isValid())
      reach(write, rule->write.term.names, facts);
  }

  LiveTable &table;
  bool joinsTerms;
  std::set<Key> holders = {};
  std::map<Key, ItemId> ids = {};
  std::vector<bool> isLive = {};
  std::vector<ItemId> pending = {};
};

} // namespace

std::optional<std::string> LiveTable::findExcess(const rtm::Machine &machine) {
  for (const rtm::Rule &rule : machine.rules) {
    if (std::max(rule.source.names.size(), rule.target.names.size()) >
            mostNamesHeld &&
        rule.hasVariables())
      return "a state holds more than " + std::to_string(mostNamesHeld) +
             " names";
    if (variablesOf(rule).size() > mostVariables &&
        std::ranges::count(rule.guards, Guard::Kind::Fresh, &Guard::kind) > 0)
      return "a rule with 'fresh' has more than " +
             std::to_string(mostVariables) + " variables";
  }
  return std::nullopt;
}

LiveTable::LiveTable(const rtm::Machine &machine, bool joinsTerms)
    : machine(machine) {
  TableBuilder{*this, joinsTerms}.run();
  for (ItemId id : items.ids())
    if (items[id].isLive && !items[id].isState)
      liveSymbols.push_back(id);
}

std::vector<unsigned> LiveTable::rowsAt(ItemId state, ItemId symbol) const {
  const auto &bySymbol = items[state].rowsBySymbol;
  std::vector<unsigned> found;
  for (ItemId read : {symbol, ItemId()})
    if (auto own = bySymbol.find(read); own != bySymbol.end())
      llvm::append_range(found, own->second);
  llvm::sort(found);
  return found;
}

SmallVector<std::string> LiveTable::constantsOf(ItemId id) const {
  SmallVector<std::string> constants;
  for (Name name : llvm::drop_begin(items[id].term->names, items[id].nameCount))
    constants.push_back(machine.constants[name.constant()].str());
  return constants;
}

std::string LiveTable::describe(ItemId id) const {
  if (id == blank)
    return "'_'";
  return "'" +
         spellRtmTerm(machine.tags[items[id].term->tag], constantsOf(id)) + "'";
}
