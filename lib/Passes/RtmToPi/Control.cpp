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

#include "IR/Spelling.h"
#include "Passes/RtmToPi/Table.h"
#include "Passes/RtmToPi/TermBuilder.h"

using namespace rtmpi;
using namespace rtmpi::pi;
using namespace rtmpi::rtm2pi;

/// Longer spellings are cut, and longer comments left out, so that lines fit.
constexpr size_t maxStemLength = 32;
constexpr size_t maxCommentedLength = 40;

constexpr llvm::StringLiteral controlComment =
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

namespace {

struct ControlBuilder {
  void buildWithoutTape() {
    for (const State &state : table.states)
      definitions.add(builder.declare(toProcessWord(stemOf(state.text))));
    for (StateId id : table.states.ids()) {
      const State &state = table.states[id];
      SmallVector<NameId> names = bind(0, state.nameCount, state.steps);
      builder.define(definitions[id], names, buildSum(state, state.steps), "");
    }
    builder.init = builder.call(definitions[Table::initial], initialNames());
    builder.comment = "A machine that leaves its tape blank, as a process with "
                      "a definition for each state.";
  }

  void buildWithTape() {
    builder.comment =
        "A reactive Turing machine as a process, after Luttik and "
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
    parts.push_back(
        enterState(channels.read, states[Table::initial], initialNames()));
    if (!calls.empty())
      parts.push_back(builder.replicate(builder.sum(calls)));
    builder.init =
        builder.restrict(channels.after(privateNames), builder.parallel(parts));
  }

  SmallVector<NameId> initialNames() const {
    SmallVector<NameId> names;
    if (table.states[Table::initial].nameCount > 0)
      for (rtm::Name name : machine.initial.names)
        names.push_back(builder.nameOf(name.constant()));
    return names;
  }

  /// Returns a line for each symbol that its name does not spell out.
  std::string nameStatesAndSymbols() {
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

  /// Builds `read(f, x).state<names>.f<x>`, which reads the tape and then
  /// enters `state`.
  TermId enterState(NameId read, NameId state, ArrayRef<NameId> names) {
    SmallVector<NameId> cell = builder.symbolRoles("f", table.cellWidth);
    TermId dispatch = builder.output(
        cell.front(), ArrayRef<NameId>(cell).drop_front(), builder.nil());
    return builder.input(read, cell, builder.output(state, names, dispatch));
  }

  /// Returns the call of the new definition.
  TermId defineState(StateId id, bool isFirst) {
    const State &state = table.states[id];
    parameterFor.clear();
    NameId self = parameter(states[id]);
    SmallVector<NameId> names = bind(0, state.nameCount, state.steps);
    TermId body = builder.input(self, names, buildDispatch(state));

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

  NameId parameter(NameId argument) {
    NameId &own = parameterFor[argument];
    if (!own.isValid())
      own = builder.binder(builder[argument].spelling);
    return own;
  }

  /// Builds what follows the action of a step.
  TermId buildStep(const Step &step) {
    if (!definitions.empty())
      return builder.call(definitions[step.target],
                          namesOf(step.clause->target));
    bool isLeft = step.clause->rule->move == rtm::Move::Left;
    NameId target = parameter(states[step.target]);
    SmallVector<NameId> written{parameter(symbols[step.write])};
    written.append(namesOf(table.writtenBy(step)));
    while (written.size() <= table.cellWidth)
      written.push_back(parameter(padding));
    NameId move = parameter(isLeft ? channels.left : channels.right);
    TermId rest = enterState(parameter(channels.read), target,
                             namesOf(step.clause->target));
    rest = builder.output(move, {}, rest);
    return builder.output(parameter(channels.write), written, rest);
  }

  TermId buildDispatch(const State &state) {
    SmallVector<TermId> bySymbol;
    for (ArrayRef<Step> rest = state.steps; !rest.empty();) {
      SymbolId read = rest.front().read;
      ArrayRef<Step> steps =
          rest.take_while([&](const Step &step) { return step.read == read; });
      rest = rest.drop_front(steps.size());
      SmallVector<NameId> cell =
          bind(steps.front().clause->firstOfCell, table.cellWidth, steps);
      TermId offers = buildSum(state, steps);
      bySymbol.push_back(builder.input(parameter(symbols[read]), cell, offers));
    }
    return builder.sum(bySymbol);
  }

  /// Binds `count` slots from `first` on, spelled as in `steps`. The slots
  /// after them go out of scope.
  SmallVector<NameId> bind(Operand first, size_t count, ArrayRef<Step> steps) {
    SmallVector<NameId> names;
    for (Operand slot = first; names.size() < count; ++slot) {
      rtm::VariableId variable;
      bool isNamed = llvm::any_of(steps, [&](const Step &step) {
        variable = step.clause->variableAt(slot);
        return variable.isValid() &&
               !isTaken(machine.variables[variable], slot);
      });
      names.push_back(bindSlot(slot, isNamed ? variable : rtm::VariableId()));
    }
    return names;
  }

  SmallVector<NameId> namesOf(ArrayRef<Operand> operands) const {
    return llvm::to_vector(
        llvm::map_range(operands, [&](Operand each) { return nameOf(each); }));
  }

  /// Writes the offers of a state as a term. Each summand is
  ///
  ///   [guard]new z.prefix.([y=a]P + [y=b]Q + [y!=a][y!=b]R)
  ///
  /// where the guard, the extruded names z and the tests may be absent, and
  /// each of P, Q and R is a step or a further sum of tests.
  TermId buildSum(const State &state, ArrayRef<Step> steps) {
    SmallVector<TermId> summands;
    for (const Offer &offer : planner.plan(state, steps)) {
      TermId summand = buildAction(offer);
      for (Literal literal : llvm::reverse(offer.guard))
        summand = test(literal, summand, offer.label->rule->loc);
      summands.push_back(summand);
    }
    return builder.sum(summands);
  }

  NameId nameOf(Operand operand) const {
    return isSlot(operand) ? binders[operand]
                           : builder.nameOf(constantOf(operand));
  }

  /// Whether the binder of a slot before `slot` has this spelling.
  bool isTaken(StringRef spelling, Operand slot) const {
    return llvm::any_of(
        ArrayRef<NameId>(binders).take_front(slot), [&](NameId other) {
          return other.isValid() && builder[other].spelling == spelling;
        });
  }

  NameId bindSlot(Operand slot, rtm::VariableId variable) {
    binders.resize(slot);
    StringRef stem = variable.isValid() ? machine.variables[variable] : "x";
    auto isHeld = [&](StringRef spelling) { return isTaken(spelling, slot); };
    unsigned last = slot;
    return binders.emplace_back(builder.binder(
        isHeld(stem) ? withNumber(stem, last, isHeld) : stem.str()));
  }

  TermId test(Literal literal, TermId body, SMLoc loc) {
    NameId left = nameOf(literal.left);
    if (literal.isEqual)
      return builder.match(left, nameOf(literal.right), body, loc);
    if (literal.right != anyConstant)
      return builder.mismatch(left, nameOf(literal.right), body, loc);
    for (size_t i = machine.constants.size(); i > 0; --i)
      body = builder.mismatch(left, builder.nameOf(rtm::ConstantId(i - 1)),
                              body, loc);
    return body;
  }

  TermId buildDecision(const Decision &node) {
    if (node.isLeaf())
      return buildStep(*node.step);
    SMLoc loc = node.step->clause->rule->loc;
    SmallVector<TermId> summands;
    for (auto [name, branch] : llvm::zip(node.cases, node.branches))
      summands.push_back(
          test({node.subject, name, true}, buildDecision(branch), loc));
    TermId last = buildDecision(node.branches.back());
    for (Operand name : llvm::reverse(node.cases))
      last = test({node.subject, name, false}, last, loc);
    summands.push_back(last);
    return builder.sum(summands);
  }

  TermId buildAction(const Offer &offer) {
    // The rule of the last leaf tends to have a variable for each received
    // name.
    const Decision *last = &offer.decision;
    while (!last->isLeaf())
      last = &last->branches.back();
    const Clause &clause = *offer.label, &naming = *last->step->clause;
    const rtm::Label &label = clause.rule->label;
    SmallVector<NameId> bound;
    Operand slot = clause.firstObject;
    for (const rtm::Object &object : label.objects) {
      if (object.isExtruded || clause.isInput())
        bound.push_back(bindSlot(slot, naming.variableAt(slot)));
      ++slot;
    }
    TermId body = buildDecision(offer.decision);
    SMLoc loc = clause.rule->labelLoc;
    if (label.kind == ActionKind::Tau)
      return builder.tau(body, loc);
    NameId channel = nameOf(clause.channel);
    if (clause.isInput())
      return builder.input(channel, bound, body, loc);
    return builder.restrict(
        bound, builder.output(channel, namesOf(clause.objects), body, loc),
        loc);
  }

  OfferPlanner &planner;
  const Table &table = planner.table;
  const rtm::Machine &machine = table.machine;
  TermBuilder builder{machine};
  /// The binder of each slot in the state at hand, or an invalid name.
  SmallVector<NameId> binders = {};
  /// Only a process without a tape has these.
  IndexVector<StateId, DefinitionId> definitions = {};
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

Module rtm2pi::buildProcess(OfferPlanner &planner, bool hasTape) {
  ControlBuilder control{planner};
  hasTape ? control.buildWithTape() : control.buildWithoutTape();
  return std::move(static_cast<Module &>(control.builder));
}
