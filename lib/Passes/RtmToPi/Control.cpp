// The finite control of Luttik and Yang, section 3.2.
//
// Each summand of the paper's S is a definition. These never call each other:
// a step enters its target by a handshake with !S. So each needs only the names
// that its own steps mention as parameters, and the whole is linear in the
// table. With p for the names of a state and x for those of a cell, it is
//
//   Enter(s, p) = read(f, x).s<p>.f<x>
//   control     = Enter(initial, its names) | !(S_s + ...)
//   S_s         = s(p).(d(x).offers + ...), with a summand for each symbol d
//
// and a step of an offer goes on as write<e, y>.left<>.Enter(t, q), or with
// right. Every cell is padded to one width. A tag is a channel and nothing
// else, and the padding is passed on but never used, so no test meets either of
// them.
//
// Without a tape, a state is the definition S(p) = offers, and a step is a
// call.

#include "Passes/RtmToPi/Summands.h"

#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::pi;
using namespace rtmpi::rtm2pi;

/// Longer spellings are cut, and longer comments left out, so that lines fit.
constexpr size_t maxStemLength = 32;
constexpr size_t maxCommentedLength = 40;

static constexpr llvm::StringLiteral controlComment =
    "The control (S) has a definition for each state. Called on the state's "
    "name and then on a\nsymbol's, it offers the rules for the two: act, "
    "write, move, read, and call the next state.";

/// Keeps the parts of `text` that can stand in an unquoted name: `hold(a, b)`
/// gives `hold_a_b`.
static std::string stemOf(StringRef text) {
  std::string stem;
  bool isAfterGap = false;
  for (char c : text) {
    bool fits = llvm::isAlnum(c) || c == '_' || c == '\'';
    if (fits && isAfterGap && !stem.empty())
      stem += '_';
    if (fits)
      stem += c;
    isAfterGap = !fits;
  }
  return stem.substr(0, maxStemLength);
}

/// Whether a comment should say that `name`, past its prefix, stands for
/// `text`.
static bool needsComment(const Name &name, StringRef text) {
  return StringRef(name.spelling).substr(2) != text &&
         text.size() <= maxCommentedLength;
}

static SmallVector<NameId> initialNames(const TermBuilder &builder,
                                        const Table &table) {
  SmallVector<NameId> names;
  if (table.states[Table::initial].nameCount > 0)
    for (rtm::Name name : table.machine.initial.names)
      names.push_back(builder.nameOf(name.constant()));
  return names;
}

namespace {

struct ControlBuilder {
  void run();
  std::string nameStatesAndSymbols();
  TermId enterState(NameId read, NameId state, ArrayRef<NameId> names);
  TermId defineState(StateId id, bool isFirst);
  NameId parameter(NameId argument);
  TermId buildStep(const Step &step, const Scope &scope);
  TermId buildDispatch(const State &state, Scope &scope);

  TermBuilder &builder;
  const Table &table;
  OfferPlanner &planner;
  /// These private names stand for the states and the tape symbols.
  IndexVector<StateId, NameId> states = {};
  IndexVector<SymbolId, NameId> symbols = {};
  /// The padding fills a cell whose symbol holds fewer names than the widest.
  /// It is invalid if no symbol holds any.
  NameId padding = {};
  HeadChannels channels = {};
  /// The parameters of the state that is being defined, by their arguments.
  std::map<NameId, NameId> parameterFor = {};
};

} // namespace

/// Returns a line for each symbol that its name does not spell out.
std::string ControlBuilder::nameStatesAndSymbols() {
  auto nameFor = [&](const char *prefix, StringRef text) {
    return builder.binder(builder.spellings.take(prefix + stemOf(text)));
  };
  for (const State &state : table.states)
    states.add(nameFor("s_", state.text));
  symbols.add(builder.role("blank"));
  std::string legend;
  for (const Symbol &symbol : llvm::drop_begin(table.symbols)) {
    const Name &name =
        builder[symbols[symbols.add(nameFor("d_", symbol.text))]];
    if (needsComment(name, symbol.text))
      legend += "\n" + name.spelling + " is the symbol " + symbol.text + ".";
  }
  if (table.cellWidth > 0) {
    padding = builder.role("pad");
    legend += "\nA symbol is a tag and its names, filled up with " +
              builder[padding].spelling + ".";
  }
  return legend;
}

/// Builds `read(f, x).state<names>.f<x>`, which reads the tape and then enters
/// `state`.
TermId ControlBuilder::enterState(NameId read, NameId state,
                                  ArrayRef<NameId> names) {
  SmallVector<NameId> cell = builder.symbolRoles("f", table.cellWidth);
  TermId dispatch = builder.output(
      cell.front(), ArrayRef<NameId>(cell).drop_front(), builder.nil());
  return builder.input(read, cell, builder.output(state, names, dispatch));
}

NameId ControlBuilder::parameter(NameId argument) {
  NameId &own = parameterFor[argument];
  if (!own.isValid())
    own = builder.binder(builder[argument].spelling);
  return own;
}

TermId ControlBuilder::buildStep(const Step &step, const Scope &scope) {
  bool isLeft = step.clause->rule->move == rtm::Move::Left;
  NameId target = parameter(states[step.target]);
  SmallVector<NameId> written{parameter(symbols[step.write])};
  written.append(scope.namesOf(table.writtenBy(step)));
  while (written.size() <= table.cellWidth)
    written.push_back(parameter(padding));
  NameId move = parameter(isLeft ? channels.left : channels.right);
  TermId rest = enterState(parameter(channels.read), target,
                           scope.namesOf(step.clause->target));
  rest = builder.output(move, {}, rest);
  return builder.output(parameter(channels.write), written, rest);
}

TermId ControlBuilder::buildDispatch(const State &state, Scope &scope) {
  SmallVector<TermId> bySymbol;
  for (ArrayRef<Step> rest = state.steps; !rest.empty();) {
    SymbolId read = rest.front().read;
    ArrayRef<Step> steps =
        rest.take_while([&](const Step &step) { return step.read == read; });
    rest = rest.drop_front(steps.size());
    SmallVector<NameId> cell = scope.bind(
        steps.front().clause->layout.firstOfCell, table.cellWidth, steps);
    TermId offers =
        scope.buildSum(planner.plan(state, steps), [&](const Step &step) {
          return buildStep(step, scope);
        });
    bySymbol.push_back(builder.input(parameter(symbols[read]), cell, offers));
  }
  return builder.sum(bySymbol);
}

/// Returns the call of the new definition.
TermId ControlBuilder::defineState(StateId id, bool isFirst) {
  const State &state = table.states[id];
  Scope scope(builder, table.machine);
  parameterFor.clear();
  NameId self = parameter(states[id]);
  SmallVector<NameId> names = scope.bind(0, state.nameCount, state.steps);
  TermId body = builder.input(self, names, buildDispatch(state, scope));

  // The state itself comes first, the rest in the order of their creation.
  SmallVector<NameId> arguments{states[id]}, parameters{self};
  parameterFor.erase(states[id]);
  llvm::append_range(arguments, llvm::make_first_range(parameterFor));
  llvm::append_range(parameters, llvm::make_second_range(parameterFor));

  SmallVector<std::string, 2> comments;
  if (isFirst)
    comments.push_back(controlComment.str());
  if (needsComment(builder[self], state.text))
    comments.push_back("State " + state.text + ".");
  DefinitionId definition =
      builder.declare("S_" + builder[self].spelling.substr(2));
  builder.define(definition, parameters, body, llvm::join(comments, "\n"));
  return builder.call(definition, arguments);
}

void ControlBuilder::run() {
  builder.comment = "A reactive Turing machine as a process, after Luttik and "
                    "Yang (LMCS 17(1:14), 2021, section 3).";
  builder.initComment = "The tape beside the control. Only the machine's own "
                        "actions are visible." +
                        nameStatesAndSymbols();
  channels = builder.headChannels();
  SmallVector<NameId> privateNames(states.begin(), states.end()),
      blank{symbols[Table::blank]};
  llvm::append_range(privateNames, symbols);
  if (padding.isValid())
    privateNames.push_back(blank.emplace_back(padding));
  SmallVector<TermId> parts{
      buildTape(builder, blank, table.cellWidth, channels)},
      calls;
  for (StateId id : table.states.ids())
    if (!table.states[id].steps.empty())
      calls.push_back(defineState(id, calls.empty()));
  parts.push_back(enterState(channels.read, states[Table::initial],
                             initialNames(builder, table)));
  if (!calls.empty())
    parts.push_back(builder.replicate(builder.sum(calls)));
  builder.init =
      builder.restrict(channels.after(privateNames), builder.parallel(parts));
}

void rtm2pi::buildWithTape(TermBuilder &builder, const Table &table,
                           OfferPlanner &planner) {
  ControlBuilder{builder, table, planner}.run();
}

void rtm2pi::buildWithoutTape(TermBuilder &builder, const Table &table,
                              OfferPlanner &planner) {
  IndexVector<StateId, DefinitionId> definitions;
  for (const State &state : table.states)
    definitions.add(builder.declare(toProcessWord(stemOf(state.text))));
  for (StateId id : table.states.ids()) {
    const State &state = table.states[id];
    Scope scope(builder, table.machine);
    SmallVector<NameId> names = scope.bind(0, state.nameCount, state.steps);
    TermId body =
        scope.buildSum(planner.plan(state, state.steps), [&](const Step &step) {
          return builder.call(definitions[step.target],
                              scope.namesOf(step.clause->target));
        });
    builder.define(definitions[id], names, body, "");
  }
  builder.init =
      builder.call(definitions[Table::initial], initialNames(builder, table));
  builder.comment = "A machine that leaves its tape blank, as a process with a "
                    "definition for each state.";
}
