// Finds what can occur in a run, by propagation: a rule is live once its source
// and the symbol it reads are, and then so are its target and the symbol it
// writes. No run leaves the live part.
//
// The names of a state count as distinct until a live rule may enter it with a
// constant or a repeated name. The rules of that state are then looked at
// again, so each is visited about once for each name of its source.

#include "Passes/RtmToPi/Table.h"

#include "IR/Spelling.h"

#include "llvm/ADT/DenseSet.h"

using namespace rtmpi;
using namespace rtmpi::rtm2pi;

/// How many rules `*` may stand for in all.
constexpr size_t maxExpandedRules = 2'000'000;

/// A state or a symbol of the machine, live or not.
using ItemId = Index<struct ItemTag>;

namespace {

struct Item : Symbol {
  bool isState = false;
  bool isLive = false;
  llvm::SmallBitVector distinct = {};
  SmallVector<unsigned, 2> waitingRules = {};
  /// A live item has one of these numbers.
  StateId state = {};
  SymbolId symbol = {};
};

struct RuleItems {
  Clause clause;
  /// `read` and `write` are invalid for `*`.
  ItemId source, read, target, write;
  bool isLive = false;
};

/// The states, or the symbols.
struct Kind {
  void noteVariables(const rtm::Term &term) {
    if (llvm::any_of(term.names, std::mem_fn(&rtm::Name::isVariable)))
      holders.insert({term.tag, term.names.size()});
  }
  ArrayRef<rtm::Name> namesOf(const rtm::Term &term) const {
    if (term.names.empty() || !holders.contains({term.tag, term.names.size()}))
      return {};
    return term.names;
  }

  /// These tags hold names, if they have that many.
  llvm::DenseSet<std::pair<rtm::TagId, size_t>> holders;
  llvm::StringMap<ItemId> ids;
};

/// Keeps in `distinct` only what `facts` prove of `names`. Returns whether that
/// is less than before.
bool narrow(llvm::SmallBitVector &distinct, ArrayRef<Operand> names,
            const Facts &facts) {
  size_t countBefore = distinct.count();
  for (size_t i = 0; i < names.size(); ++i) {
    bool stays = distinct[i] && facts.areApart(names[i], anyConstant);
    for (size_t j = 0; stays && j < i; ++j)
      stays = !distinct[j] || facts.areApart(names[i], names[j]);
    distinct[i] = stays;
  }
  return distinct.count() < countBefore;
}

class Expander {
public:
  explicit Expander(const rtm::Machine &machine) : machine(machine) {
    for (const rtm::Rule &rule : machine.rules) {
      states.noteVariables(rule.source);
      states.noteVariables(rule.target);
      symbols.noteVariables(rule.read.term);
      symbols.noteVariables(rule.write.term);
    }
    size_t cellWidth = 0;
    for (auto [tag, nameCount] : symbols.holders)
      cellWidth = std::max(cellWidth, nameCount);

    ItemId initial = intern(states, &machine.initial);
    items[initial].distinct.reset();
    reach(initial);
    reach(symbol(rtm::Symbol::blank()));
    rules.reserve(machine.rules.size());
    for (const rtm::Rule &rule : machine.rules)
      addRule(rule, cellWidth);
  }

  std::optional<Table> run(Diagnostics &diagnostics) {
    while (!pending.empty())
      for (unsigned waiting : items[pending.pop_back_val()].waitingRules)
        fire(rules[waiting]);
    std::erase_if(rules, [](const RuleItems &rule) { return !rule.isLive; });
    for (Item &item : items)
      if (item.isLive && item.isState) {
        item.state = table.states.add({item, item.distinct, {}});
      } else if (item.isLive) {
        item.symbol = table.symbols.add(item);
        table.cellWidth = std::max(table.cellWidth, item.nameCount);
      }

    // The steps point at the clauses, which therefore must not move.
    table.clauses.reserve(rules.size());
    size_t expanded = 0;
    for (RuleItems &rule : rules) {
      expanded += rule.read.isValid() ? 0 : table.symbols.size();
      if (expanded > maxExpandedRules) {
        diagnostics.error(rule.clause.rule->loc,
                          "the process would be too large: with " +
                              Twine(table.symbols.size()) +
                              " tape symbols, '*' stands for more than " +
                              Twine(maxExpandedRules) + " rules by here");
        return std::nullopt;
      }
      addSteps(rule);
    }
    for (State &state : table.states)
      llvm::stable_sort(state.steps, [](const Step &left, const Step &right) {
        return left.read < right.read;
      });
    return std::move(table);
  }

private:
  /// The term is null for the blank.
  ItemId intern(Kind &kind, const rtm::Term *term) {
    Item item{{"_"}, &kind == &states};
    if (term) {
      item.nameCount = kind.namesOf(*term).size();
      item.distinct.resize(item.nameCount, true);
      SmallVector<std::string, 2> names;
      for (rtm::Name name : llvm::drop_begin(term->names, item.nameCount))
        names.push_back(machine.constants[name.constant()].str());
      item.text = spellRtmTerm(machine.tags[term->tag], names);
    }
    ItemId &id = kind.ids[std::to_string(item.nameCount) + " " + item.text];
    return id.isValid() ? id : id = items.add(std::move(item));
  }

  ItemId symbol(const rtm::Symbol &symbol) {
    if (symbol.kind == rtm::Symbol::Kind::Any)
      return {};
    return intern(symbols, symbol.kind == rtm::Symbol::Kind::Blank
                               ? nullptr
                               : &symbol.term);
  }

  void addRule(const rtm::Rule &rule, unsigned cellWidth) {
    HeldNames held{states.namesOf(rule.source), symbols.namesOf(rule.read.term),
                   states.namesOf(rule.target),
                   symbols.namesOf(rule.write.term)};
    std::optional<Clause> clause = normalize(rule, held, cellWidth);
    if (!clause)
      return;
    RuleItems added{std::move(*clause), intern(states, &rule.source),
                    symbol(rule.read), intern(states, &rule.target),
                    symbol(rule.write)};
    for (ItemId needed : {added.source, added.read})
      if (needed.isValid())
        items[needed].waitingRules.push_back(rules.size());
    rules.push_back(std::move(added));
  }

  void reach(ItemId id, bool hasChanged = false) {
    if (id.isValid() && (!std::exchange(items[id].isLive, true) || hasChanged))
      pending.push_back(id);
  }

  void fire(RuleItems &rule) {
    const Clause &clause = rule.clause;
    Facts facts(items[rule.source].distinct);
    if (!items[rule.source].isLive ||
        (rule.read.isValid() && !items[rule.read].isLive) ||
        !facts.assumeAll(clause.guard) || !facts.assumeAll(clause.tests))
      return;
    rule.isLive = true;
    for (const auto &object : llvm::enumerate(clause.rule->label.objects))
      if (object.value().isExtruded)
        facts.assumeDistinct(clause.firstObject + object.index());
    reach(rule.target,
          narrow(items[rule.target].distinct, clause.target, facts));
    reach(rule.write);
  }

  void addSteps(RuleItems &rule) {
    const Clause &clause = table.clauses.emplace_back(std::move(rule.clause));
    auto addStep = [&](SymbolId read) {
      SymbolId write = rule.write.isValid() ? items[rule.write].symbol : read;
      table.states[items[rule.source].state].steps.push_back(
          {read, write, items[rule.target].state, &clause});
    };
    if (rule.read.isValid())
      return addStep(items[rule.read].symbol);
    for (SymbolId read : table.symbols.ids())
      addStep(read);
  }

  const rtm::Machine &machine;
  Kind states, symbols;
  IndexVector<ItemId, Item> items;
  std::vector<RuleItems> rules;
  SmallVector<ItemId> pending;
  Table table{machine};
};

} // namespace

std::optional<Table> rtm2pi::expandTable(const rtm::Machine &machine,
                                         Diagnostics &diagnostics) {
  return Expander(machine).run(diagnostics);
}
