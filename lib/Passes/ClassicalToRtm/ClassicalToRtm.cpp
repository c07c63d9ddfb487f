// A reactive machine starts on a blank tape, always moves, and has no order
// among its rules. So the lowering adds states that put the word on the tape,
// turns a move that stays into a move right and a move back, and decides for
// each state and symbol which rules apply. Several tapes are first folded into
// one.
//
// Invariant: in a state of the original, the tape and the head are those of the
// original. The cost is linear in the word and in the table of all states and
// symbols, plus one row of that table for each wildcard that a state meets.

#include "Passes/ClassicalToRtm/ClassicalToRtm.h"

#include "Support/FreshSpellings.h"
#include "Support/Utf8.h"

#include "llvm/ADT/MapVector.h"

using namespace rtmpi;
using classical::StateId;
using classical::SymbolId;
using rtm::Move;
using rtm::Symbol;
using rtm::TagId;

namespace {

using Rules = SmallVector<const classical::Rule *, 1>;
/// Holds the rules that apply in one state, for each symbol.
using Row = IndexVector<SymbolId, Rules>;

/// The original's states are the first tags, in their order.
TagId tagOf(StateId state) { return TagId(state.index()); }

/// Keeps the rules of least rank.
void offer(const classical::Rule &rule, Rules &best) {
  if (!best.empty() && rule.rank < best.front()->rank)
    best.clear();
  if (best.empty() || rule.rank == best.front()->rank)
    best.push_back(&rule);
}

struct Lowering {
  Expected<LoweredClassical> run(StringRef asked) {
    while (!asked.empty()) {
      StringRef letter = takeCharacter(asked);
      letters.insert({letter, source.symbolOf(letter)});
    }
    origin.blankSpelling = source.symbols[classical::blank].str();
    if (!source.otherTapes.empty())
      if (Error error = foldTapes(source, origin))
        return error;
    bool listens = source.isFiniteAutomaton && !letters.empty();
    if (listens)
      trap = source.states.intern(withPrimes("trap", [&](StringRef name) {
        return source.states.find(name).isValid();
      }));
    for (StringRef state : source.states) {
      TagId tag = machine.tags.intern(state);
      spellings.reserve(state);
      if (origin.tapeCount == 1)
        origin.ownStates[tag] = tag;
    }
    for (StringRef symbol : source.symbols)
      spellings.reserve(symbol);
    if (source.hasLeftEdge)
      origin.edge = spellings.take("edge");
    if (listens)
      machine.initial.tag = tagOf(source.initial);
    else
      machine.initial.tag = letters.empty() ? writeWord() : askForWord();
    machine.initialLoc = source.initialLoc;
    surveyStates();
    for (StateId state : states.ids())
      listens ? listen(state) : lowerState(state);
    return LoweredClassical{std::move(machine), std::move(origin)};
  }

  TagId newTag(const Twine &base) {
    return machine.tags.intern(spellings.take(base.str()));
  }

  Symbol symbolOf(std::optional<SymbolId> symbol) {
    if (!symbol)
      return Symbol::any();
    return *symbol == classical::blank ? Symbol::blank()
                                       : cellOf(source.symbols[*symbol]);
  }

  Symbol cellOf(StringRef spelling) {
    return Symbol::of({machine.tags.intern(spelling), {}});
  }

  rtm::Rule &add(TagId from, TagId to, Symbol read, Symbol write, Move move,
                 SMLoc loc) {
    rtm::Rule &rule = machine.rules.emplace_back();
    rule.source.tag = from;
    rule.target.tag = to;
    rule.read = std::move(read);
    rule.write = std::move(write);
    rule.move = move;
    rule.loc = rule.labelLoc = loc;
    return rule;
  }

  rtm::Label input(StringRef name) {
    return {ActionKind::Input, machine.constants.intern(name), {}};
  }

  /// With several tapes, a letter is followed by a gap for each further tape.
  SmallVector<Symbol> cellsOf(SymbolId letter) {
    if (origin.tapeCount == 1)
      return {symbolOf(letter)};
    SmallVector<Symbol> cells(origin.tapeCount,
                              symbolOf(source.symbols.find(origin.gap)));
    if (letter != classical::blank)
      cells.front() = symbolOf(letter);
    return cells;
  }

  /// Writes the word from its end, and then walks to the head's place. Returns
  /// the first state.
  TagId writeWord() {
    SmallVector<Symbol> symbols;
    if (origin.edge)
      symbols = {cellOf(*origin.edge)};
    size_t head = symbols.size() + source.word.head * origin.tapeCount;
    for (SymbolId letter : source.word.symbols)
      symbols.append(cellsOf(letter));
    size_t count = symbols.empty() ? 0 : symbols.size() + 1 + head;
    std::vector<TagId> chain;
    chain.reserve(count + 1);
    for (size_t step = 0; step < count; ++step)
      chain.push_back(newTag("word_" + Twine(step + 1)));
    chain.push_back(tagOf(source.initial));
    for (size_t step = 0; step < count; ++step)
      if (step < symbols.size())
        add(chain[step], chain[step + 1], Symbol::blank(),
            symbols[symbols.size() - 1 - step], Move::Left, source.initialLoc);
      else
        add(chain[step], chain[step + 1], Symbol::any(), Symbol::any(),
            Move::Right, source.initialLoc);
    return chain.front();
  }

  /// Writes a symbol for each action until `start`, and then walks back to the
  /// first. Returns the first state.
  TagId askForWord() {
    SMLoc loc = source.initialLoc;
    Symbol blank = Symbol::blank(), edge = blank;
    TagId ask = newTag("ask"), rewind = newTag("rewind"), first = ask;
    // A blank cannot show where a word begins that may hold blanks.
    if (origin.edge || llvm::is_contained(llvm::make_second_range(letters),
                                          classical::blank)) {
      edge = cellOf(origin.edge ? *origin.edge : spellings.take("edge"));
      first = newTag("mark_edge");
      add(first, ask, blank, edge, Move::Right, loc);
    }
    TagId afterLetter = ask;
    for (unsigned tape = 1; tape < origin.tapeCount; ++tape) {
      TagId next = std::exchange(afterLetter, newTag("ask_gap"));
      add(afterLetter, next, blank, cellsOf(classical::blank).front(),
          Move::Right, loc);
    }
    SmallVector<Symbol> passed;
    for (auto [letter, id] : letters) {
      SmallVector<Symbol> cells = cellsOf(id);
      add(ask, afterLetter, blank, cells.front(), Move::Right, loc).label =
          input(letter);
      for (const Symbol &symbol : cells)
        if (!llvm::is_contained(passed, symbol))
          add(rewind, rewind, passed.emplace_back(symbol), symbol, Move::Left,
              loc);
    }
    add(ask, rewind, blank, blank, Move::Left, loc).label = input("start");
    add(rewind, tagOf(source.initial), edge, origin.edge ? edge : blank,
        Move::Right, loc);
    return first;
  }

  void surveyStates() {
    states.resize(source.states.size(), {.loc = source.initialLoc});
    for (StateId state : source.finalStates)
      states[state].isFinal = true;
    for (const classical::Rule &rule : llvm::reverse(source.rules))
      if (rule.target)
        states[*rule.target].loc = rule.loc;
    for (const classical::Rule &rule : source.rules)
      (rule.source ? states[*rule.source].rules : rulesOfEveryState)
          .push_back(&rule);
    for (State &state : states)
      if (!state.rules.empty())
        state.loc = state.rules.front()->loc;
  }

  Row rowOf(StateId state) const {
    Row row(source.symbols.size());
    for (const Rules *rules : {&states[state].rules, &rulesOfEveryState})
      for (const classical::Rule *rule : *rules) {
        if (rule->read) {
          offer(*rule, row[*rule->read]);
          continue;
        }
        for (SymbolId symbol : row.ids())
          if (!llvm::is_contained(rule->exceptions, symbol))
            offer(*rule, row[symbol]);
      }
    return row;
  }

  void lowerState(StateId state) {
    bool isFinal = states[state].isFinal;
    if (isFinal && !source.endSymbol)
      return addHalt(state, Symbol::any(), tagOf(state));
    Row row = rowOf(state);
    if (isFinal)
      row[*source.endSymbol].clear();
    const Rules &onBlank = row[classical::blank];
    if (!isFinal &&
        llvm::all_of(row, [&](const Rules &rules) { return rules == onBlank; }))
      return lowerCell(state, Symbol::any(), onBlank);
    // Of folded tapes, an own state sees only the first head, and no other
    // halts.
    bool isOwn = origin.ownStates.count(tagOf(state)) != 0;
    for (SymbolId symbol : row.ids())
      if (auto head = origin.heads.find(source.symbols[symbol]);
          !row[symbol].empty() || origin.tapeCount == 1 ||
          (isOwn && head != origin.heads.end() && head->second.first == 0))
        lowerCell(state, symbolOf(symbol), row[symbol]);
  }

  void lowerCell(StateId state, const Symbol &read, const Rules &rules) {
    if (rules.empty())
      addHalt(state, read, tagOf(state));
    for (const classical::Rule *rule : rules) {
      StateId target = rule->target.value_or(state);
      TagId next = tagOf(target);
      if (rule->move == classical::Move::Stay)
        next = wayBackTo(target, rule->loc);
      else if (rule->move == classical::Move::Left && origin.edge)
        next = edgeTestFor(target, rule->loc);
      add(tagOf(state), next, read, rule->write ? symbolOf(rule->write) : read,
          rule->move == classical::Move::Left ? Move::Left : Move::Right,
          rule->loc);
    }
  }

  /// A finite automaton takes each letter as it comes, and needs no tape.
  void listen(StateId state) {
    Row row = rowOf(state);
    Symbol blank = Symbol::blank();
    for (auto [letter, id] : letters) {
      const classical::Rule *rule = row[id].empty() ? nullptr : row[id].front();
      add(tagOf(state), tagOf(rule ? *rule->target : trap), blank, blank,
          Move::Right, rule ? rule->loc : states[state].loc)
          .label = input(letter);
    }
    TagId end = newTag(source.states[state] + "_end");
    origin.ownStates[end] = tagOf(state);
    add(tagOf(state), end, blank, blank, Move::Right, states[state].loc).label =
        input("start");
    addHalt(state, blank, end);
  }

  void addHalt(StateId state, const Symbol &read, TagId from) {
    State &halting = states[state];
    StringRef name = source.states[state];
    if (!halting.stopped.isValid()) {
      halting.stopped = newTag(name + "_stopped");
      origin.haltedIn[halting.stopped] = origin.ownStates[from];
    }
    bool accepts = halting.isFinal && read == symbolOf(source.endSymbol);
    StringRef outcome = accepts ? source.finalOutcome : source.otherOutcome;
    add(from, halting.stopped, read, read, Move::Right, halting.loc).label = {
        ActionKind::Output,
        machine.constants.intern("halt"),
        {{machine.constants.intern(outcome.empty() ? name : outcome)}}};
  }

  TagId wayBackTo(StateId state, SMLoc loc) {
    TagId &wayBack = states[state].wayBack;
    if (!wayBack.isValid()) {
      wayBack = newTag(source.states[state] + "_stay");
      add(wayBack, tagOf(state), Symbol::any(), Symbol::any(), Move::Left, loc);
    }
    return wayBack;
  }

  /// Takes the head back from the edge, and leaves it where it is otherwise.
  TagId edgeTestFor(StateId state, SMLoc loc) {
    TagId &test = states[state].edgeTest;
    if (!test.isValid()) {
      test = newTag(source.states[state] + "_edge");
      Symbol edge = cellOf(*origin.edge);
      add(test, tagOf(state), edge, edge, Move::Right, loc);
      for (SymbolId id : source.symbols.ids())
        add(test, wayBackTo(state, loc), symbolOf(id), symbolOf(id),
            Move::Right, loc);
    }
    return test;
  }

  struct State {
    Rules rules = {};
    bool isFinal = false;
    /// A rule that enters or leaves the state stands for it in the file.
    SMLoc loc;
    /// These states are added when they are first needed.
    TagId wayBack = {}, edgeTest = {}, stopped = {};
  };

  classical::Machine source;
  /// The keys are the characters that the environment may give.
  llvm::MapVector<StringRef, SymbolId> letters = {};
  IndexVector<StateId, State> states = {};
  Rules rulesOfEveryState = {};
  /// A finite automaton that has no rule for a letter listens on in this state.
  StateId trap = {};
  FreshSpellings spellings = {};
  rtm::Machine machine = {};
  classical::Origin origin = classical::Origin();
};

} // namespace

Expected<LoweredClassical> rtmpi::lowerClassical(classical::Machine source,
                                                 StringRef asked) {
  return Lowering{std::move(source)}.run(asked);
}
