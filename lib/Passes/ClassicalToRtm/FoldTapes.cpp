// With k tapes, cell i of tape t lies in cell k * i + t, and the cell under
// each head holds a marked symbol. One step of the original goes as follows.
//
// 1. The machine visits each cell that a rule of the state tests, and keeps in
//    its own state which rules still fit.
// 2. It goes to the head of the first tape. The step that it takes there is the
//    original's, and the only one that may be a choice.
// 3. It carries out the effects of the chosen rule, one by one.
//
// Invariant: the cells that were ever used form one stretch without blanks, and
// a search for a head starts in that stretch or just right of it. So a step of
// the original takes time linear in the stretch.

#include "Passes/ClassicalToRtm/ClassicalToRtm.h"
#include "Support/FreshSpellings.h"
#include "Support/Limits.h"

#include <deque>
#include <map>

using namespace rtmpi;
using namespace rtmpi::classical;

namespace {

constexpr size_t mostRules = 2'000'000;

/// An offset and a tape.
using Place = std::pair<unsigned, unsigned>;
constexpr Place firstHead{0, 0};

/// The `rules` of `state` have passed their tests up to the place `tested`.
struct Decision {
  StateId state;
  std::vector<size_t> rules;
  Place tested = firstHead;

  auto operator<=>(const Decision &) const = default;
};

struct Folder {
  Error run() {
    addSymbols();
    isFinal.resize(machine.states.size());
    for (StateId state : std::exchange(machine.finalStates, {}))
      isFinal[state.index()] = true;
    for (StateId state : machine.states.ids())
      waiting.push_back({state, {state, {}}});
    for (size_t index = 0; index < rules.size(); ++index)
      if (size_t state = rules[index].source->index();
          !isFinal[state] || machine.endSymbol)
        waiting[state].second.rules.push_back(index);
    if (machine.endSymbol)
      machine.endSymbol = marked[0][*machine.endSymbol];

    // The first states put the heads on the tapes.
    owner = machine.initial;
    for (unsigned tape = origin.tapeCount; tape-- > 0;) {
      StateId next = std::exchange(machine.initial, newState("start"));
      SymbolId first = tape == 0 ? blank : machine.otherTapes[tape - 1];
      add(machine.initial, {}, marked[tape][first], Move::Right, next);
      for (SymbolId symbol : symbols)
        if (tape == 0 && symbol != blank)
          add(machine.initial, symbol, marked[0][symbol], Move::Right, next);
    }
    for (; !waiting.empty() && !isTooLarge(); waiting.pop_front()) {
      const auto &[start, decision] = waiting.front();
      owner = decision.state;
      loc = decision.rules.empty() ? machine.initialLoc
                                   : rules[decision.rules.front()].loc;
      decide(start, decision);
    }
    if (!isTooLarge())
      return Error::success();
    return withLimitPlace(llvm::make_error<LimitError>(
                              "on one tape, this machine needs more than " +
                              Twine(mostRules) + " rules"),
                          loc);
  }

  void addSymbols() {
    for (StringRef state : machine.states)
      spellings.reserve(state);
    origin.gap = spellings.take("gap");
    gap = machine.symbols.intern(origin.gap);
    marked.resize(origin.tapeCount);
    for (unsigned tape = 0; tape < origin.tapeCount; ++tape)
      for (SymbolId symbol : symbols) {
        StringRef name = machine.symbols[plain(symbol)];
        std::string mark =
            spellings.take(("head" + Twine(tape + 1) + "_" + name).str());
        marked[tape].add(machine.symbols.intern(mark));
        origin.heads[mark] = {tape, name.str()};
      }
  }

  SymbolId plain(SymbolId symbol) const {
    return symbol == blank ? gap : symbol;
  }
  bool isTooLarge() const {
    return machine.states.size() * machine.symbols.size() > mostRules;
  }
  StateId newState(StringRef job) {
    return machine.states.intern(
        spellings.take((machine.states[owner] + "_" + job).str()));
  }
  Rule &add(StateId from, std::optional<SymbolId> read,
            std::optional<SymbolId> write, Move move, StateId to) {
    return machine.rules.emplace_back(
        Rule{from, to, read, write, {}, move, read ? 0U : 1U, loc});
  }

  /// Looks for a head, first to the right. `onHead` adds the rules
  /// for finding it on each symbol.
  void seek(StateId start, llvm::function_ref<void(StateId, SymbolId)> onHead) {
    StateId back = newState("back");
    add(start, blank, {}, Move::Left, back);
    add(start, {}, {}, Move::Right, start);
    add(back, {}, {}, Move::Left, back).exceptions = {blank};
    for (StateId state : {start, back})
      for (SymbolId symbol : symbols)
        onHead(state, symbol);
  }

  /// Returns a state that passes `distance` cells, and adds them to the
  /// stretch.
  StateId walk(unsigned distance, Move move, StateId next) {
    for (; distance > 0 && !isTooLarge(); --distance) {
      StateId state = newState("walk");
      add(state, blank, gap, move, next);
      add(state, {}, {}, move, next);
      next = state;
    }
    return next;
  }

  /// Adds the rule for `effect`, where the head of its tape is on `symbol`.
  void act(StateId from, SymbolId symbol, const Effect &effect, StateId next) {
    const auto &marks = marked[effect.tape];
    SymbolId written = effect.write.value_or(symbol);
    if (effect.move == Move::Stay) {
      add(from, marks[symbol], marks[written], Move::Right, next);
      return;
    }
    StateId &move = moves[{{effect.tape, {}, effect.move}, next}];
    if (!move.isValid()) {
      StateId mark = newState("mark");
      add(mark, blank, marks[blank], Move::Right, next);
      for (SymbolId found : symbols)
        add(mark, plain(found), marks[found], Move::Right, next);
      move = walk(origin.tapeCount - 1, effect.move, mark);
    }
    add(from, marks[symbol], plain(written), effect.move, move);
  }

  StateId effectsOf(const Rule &rule) {
    StateId next = *rule.target;
    for (const Effect &effect : llvm::reverse(rule.effects)) {
      if (isTooLarge() || (!effect.write && effect.move == Move::Stay))
        continue;
      StateId &start = effects[{effect, next}];
      if (!start.isValid()) {
        start = newState("write");
        seek(start, [&](StateId state, SymbolId symbol) {
          act(state, symbol, effect, next);
        });
      }
      next = start;
    }
    return next;
  }

  /// Returns the state that goes on once `symbol` was found at `place`.
  StateId narrow(const Decision &decision, Place place, SymbolId symbol) {
    Decision next{decision.state, decision.rules, place};
    llvm::erase_if(next.rules, [&](size_t rule) {
      return llvm::any_of(rules[rule].tests, [&](const Test &test) {
        return Place(test.offset, test.tape) == place && test.symbol != symbol;
      });
    });
    StateId &state = decisions[next];
    if (!state.isValid())
      waiting.emplace_back(state = newState("read"), std::move(next));
    return state;
  }

  void decide(StateId start, const Decision &decision) {
    std::optional<Place> next;
    for (size_t rule : decision.rules)
      for (const Test &test : rules[rule].tests)
        if (Place place(test.offset, test.tape); place > decision.tested)
          next = std::min(place, next.value_or(place));
    if (!next)
      return commit(start, decision);
    Place place = *next;
    StateId ahead;
    if (place.first != 0) {
      StateId peek = newState("peek");
      add(peek, blank, gap, Move::Right, narrow(decision, place, blank));
      for (SymbolId symbol : symbols)
        add(peek, plain(symbol), {}, Move::Right,
            narrow(decision, place, symbol));
      ahead = walk(place.first * origin.tapeCount - 1, Move::Right, peek);
    }
    seek(start, [&](StateId state, SymbolId symbol) {
      add(state, marked[place.second][symbol], {}, Move::Right,
          ahead.isValid() ? ahead : narrow(decision, place, symbol));
    });
  }

  void commit(StateId start, const Decision &decision) {
    StateId own = newState("step");
    origin.ownStates[rtm::TagId(own.index())] = rtm::TagId(owner.index());
    if (isFinal[owner.index()])
      machine.finalStates.push_back(own);
    seek(start, [&](StateId state, SymbolId symbol) {
      add(state, marked[0][symbol], {}, Move::Stay, own);
    });
    for (size_t index : decision.rules) {
      const Rule &rule = rules[index];
      loc = rule.loc;
      StateId next = effectsOf(rule);
      for (SymbolId symbol : symbols)
        if (rule.read.value_or(symbol) == symbol &&
            !llvm::is_contained(rule.exceptions, symbol)) {
          act(own, symbol, {0, rule.write, rule.move}, next);
          machine.rules.back().rank = rule.rank;
        }
    }
  }

  Machine &machine;
  Origin &origin;
  const std::vector<Rule> rules = std::exchange(machine.rules, {});
  /// These are the original's symbols.
  const IdRange<SymbolId> symbols = machine.symbols.ids();
  SymbolId gap = {};
  /// Holds the marked symbols of each tape.
  std::vector<IndexVector<SymbolId, SymbolId>> marked = {};
  std::vector<bool> isFinal = {};
  FreshSpellings spellings = {};
  /// New states are named after `owner`, and new rules are placed at `loc`.
  StateId owner = {};
  SMLoc loc = machine.initialLoc;

  /// Equal work is done by one state. The last part of a key says what follows.
  std::map<std::pair<Effect, StateId>, StateId> effects = {}, moves = {};
  std::map<Decision, StateId> decisions = {};
  std::deque<std::pair<StateId, Decision>> waiting = {};
};

} // namespace

Error rtmpi::foldTapes(Machine &machine, Origin &origin) {
  origin.tapeCount = machine.otherTapes.size() + 1;
  return Folder{machine, origin}.run();
}
