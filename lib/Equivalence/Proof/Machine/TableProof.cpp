// Proves two machines strongly bisimilar for all tapes, from their tables.
//
// 1. Each live rule (LiveTable.h) becomes a *step* between two states, with a
//    symbol read, a symbol written and a form (Form.cpp). At first `*` counts
//    as one more symbol. If that fails, it is written out for each live symbol.
// 2. A guess pairs the live symbols of the two sides one to one.
// 3. Under that pairing, the initial states must be strongly bisimilar in the
//    graph of steps, and hold the same names.
//
// Relate two configurations if their states are bisimilar and their cells are
// paired, and both hold the same names in the same places. Steps of one form
// have the same instances, so the two take the same actions into related
// configurations. Nothing of this depends on how the pairing was guessed.
//
// If the symbols are spelled alike, the time is near linear in the table.

#include "Equivalence/Proof/Provers.h"

#include "Equivalence/Proof/Machine/LiveTable.h"
#include "Equivalence/Refinement/Refiner.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::control;

/// The work is the numbers in forms, and the edges of the graphs.
static constexpr uint64_t baseWork = 10'000'000, workPerRule = 200;

namespace {

/// A state, a symbol or a step, of either side.
using Node = uint32_t;
using Classes = std::vector<uint32_t>;
/// The symbols at one position of the two lists are paired.
using Pairing = std::array<std::vector<Node>, 2>;

/// A `*` that meets only `m(a)` may be written out as `m(a)` or as `m($x)`.
enum class Wildcards : uint8_t { Kept, BySymbol, ByTag };

struct TableProof {
  bool run(const rtm::Machine &left, const rtm::Machine &right) {
    add(left, 0);
    add(right, 1);
    if (initialNames[0] != initialNames[1] ||
        symbols[0].size() != symbols[1].size())
      return false;
    if (provesInOrderOf(Classes(spellings.size())))
      return true;
    Pairing chosen;
    Classes classes = classesUnder(chosen, /*looksBack=*/true);
    if (!startAlike(classes))
      return false;
    while (!provesInOrderOf(classes))
      if (!breakTie(chosen, classes))
        return false;
    return true;
  }

  struct Step {
    Node source, read, target, write;
    uint32_t form;
  };
  enum Label : uint8_t { Takes, From, Reads, Writes, IsBlank, FirstUnused };
  static constexpr Node wildcard = 0;

  void add(const rtm::Machine &machine, unsigned side) {
    LiveTable table(machine, wildcards == Wildcards::ByTag);
    auto nodeOf = [first = Node(spellings.size())](ItemId id) {
      return id.isValid() ? first + id.index() : wildcard;
    };
    spellings.resize(spellings.size() + table.items.size());
    initials[side] = nodeOf(LiveTable::initial);
    blanks[side] = nodeOf(LiveTable::blank);
    for (size_t i = 0; i < table.items[LiveTable::initial].nameCount; ++i)
      initialNames[side].push_back(
          machine.constants[machine.initial.names[i].constant()]);
    for (ItemId id : table.liveSymbols) {
      symbols[side].push_back(nodeOf(id));
      spellings[nodeOf(id)] = table.describe(id);
    }
    for (unsigned position : table.liveRows) {
      const Row &row = table.rows[position];
      ArrayRef<ItemId> reads = row.read;
      if (!row.read.isValid() && wildcards != Wildcards::Kept)
        reads = table.liveSymbols;
      for (ItemId read : reads) {
        Form form = formOf(writeOut(table, row, read, constants));
        if (!budget.spend(form.size()))
          return;
        steps.push_back(
            {nodeOf(row.source), nodeOf(read), nodeOf(row.target),
             nodeOf(row.write.isValid() ? row.write : read),
             forms.try_emplace(std::move(form), forms.size()).first->second});
      }
    }
  }

  /// Returns nothing once the budget is spent. With `looksBack`, symbols also
  /// differ if their steps do, which shows which of them may be paired.
  Classes classesUnder(const Pairing &pairing, bool looksBack) {
    if (budget.isSpent())
      return {};
    refinement::Graph graph(spellings.size() + steps.size(), [&](auto addArc) {
      auto link = [&](Node from, uint32_t label, Node to) {
        addArc(from, refinement::Arc(label, to));
      };
      for (unsigned side : {0, 1}) {
        link(blanks[side], IsBlank, wildcard);
        for (size_t i = 0; i < pairing[side].size(); ++i)
          link(pairing[side][i], FirstUnused + i, wildcard);
      }
      Node node = spellings.size();
      for (auto [source, read, target, write, form] : steps) {
        link(source, Takes, node);
        link(node, Reads, read);
        link(node, Writes, write);
        link(node, FirstUnused + form, target);
        if (looksBack) {
          link(node, From, source);
          link(read, Reads, node);
          link(write, Writes, node);
        }
        ++node;
      }
    });
    budget.spend(graph.size() + graph.itemCount());
    return refinement::refine(graph, /*isBranching=*/false);
  }

  bool startAlike(const Classes &classes) const {
    return !classes.empty() && classes[initials[0]] == classes[initials[1]];
  }

  /// Pairs the symbols by class and then by spelling, and checks that guess.
  bool provesInOrderOf(const Classes &classes) {
    for (std::vector<Node> &side : symbols)
      llvm::sort(side, [&](Node one, Node other) {
        return std::tie(classes[one], spellings[one], one) <
               std::tie(classes[other], spellings[other], other);
      });
    return startAlike(classesUnder(symbols, /*looksBack=*/false));
  }

  /// Chooses a partner for a symbol that shares its class, and never takes that
  /// choice back. The symbols must be sorted by class.
  bool breakTie(Pairing &chosen, Classes &classes) {
    auto tied = std::ranges::adjacent_find(
        symbols[0], {}, [&](Node symbol) { return classes[symbol]; });
    if (tied == symbols[0].end())
      return false;
    chosen[0].push_back(*tied);
    chosen[1].emplace_back();
    for (Node partner : symbols[1]) {
      if (classes[partner] != classes[*tied])
        continue;
      chosen[1].back() = partner;
      if (Classes finer = classesUnder(chosen, /*looksBack=*/true);
          startAlike(finer)) {
        classes = std::move(finer);
        return true;
      }
    }
    return false;
  }

  Wildcards wildcards;
  Budget &budget;
  StringTable<rtm::ConstantId> constants = {};
  std::map<Form, uint32_t> forms = {};
  std::vector<Step> steps = {};
  /// There is one for each node that is no step.
  std::vector<std::string> spellings{"*"};
  std::array<Node, 2> initials = {}, blanks = {};
  std::array<std::vector<StringRef>, 2> initialNames = {};
  Pairing symbols = {};
};

} // namespace

ProofAttempt equiv::proveTables(const rtm::Machine &left,
                                const rtm::Machine &right) {
  for (const rtm::Machine *machine : {&left, &right})
    if (std::optional<std::string> excess = LiveTable::findExcess(*machine))
      return {ProofAttempt::Failed, *excess};
  Budget budget(baseWork +
                workPerRule * (left.rules.size() + right.rules.size()));
  for (Wildcards wildcards :
       {Wildcards::Kept, Wildcards::BySymbol, Wildcards::ByTag})
    if (TableProof{wildcards, budget}.run(left, right))
      return {ProofAttempt::Proved,
              "proved for all tapes, by matching the two tables"};
  return {ProofAttempt::Failed,
          budget.isSpent() ? "matching the two tables reached its bound on work"
                           : "the two tables were not matched rule for rule"};
}
