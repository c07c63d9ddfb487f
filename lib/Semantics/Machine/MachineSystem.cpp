// The steps of a finite or orbit-finite machine.

#include "IR/Spelling.h"
#include "Semantics/Machine/Runner.h"
#include "Support/Bounds.h"
#include "Support/Wording.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr size_t cellsShownOnEachSide = 16;

/// Puts the tapes in one row, in which the first head is the view's own.
static void showSideBySide(ArrayRef<classical::Tape> tapes, size_t reach,
                           TapeView &view) {
  auto leaveOut = [&](size_t count) {
    if (count != 0)
      view.cells.push_back("(" + std::to_string(count) + " more)");
  };
  for (const auto &[cells, head] : tapes) {
    bool isFirst = view.cells.empty();
    if (!isFirst)
      view.cells.emplace_back("|");
    size_t start = head - std::min(head, reach),
           end = head + 1 + std::min(cells.size() - head - 1, reach);
    leaveOut(start);
    for (size_t place = start; place < end; ++place) {
      std::string text = cells[place] ? spellRtmWord(*cells[place]) : "_";
      if (place == head && isFirst)
        view.head = view.cells.size();
      view.cells.push_back(place == head && !isFirst ? "[" + text + "]" : text);
    }
    leaveOut(cells.size() - end);
  }
}

static std::string toLine(TapeView view) {
  auto more = [](size_t count) {
    return count == 0 ? "" : " (" + std::to_string(count) + " more)";
  };
  view.cells[view.head] = "[" + view.cells[view.head] + "]";
  return view.state + " :" + more(view.moreLeft) + " " +
         llvm::join(view.cells, " ") + more(view.moreRight);
}

namespace {

class MachineSystem final : public Runnable {
public:
  MachineSystem(const rtm::Machine &machine, const Universe &universe,
                const Limits &limits, InertSteps inertSteps,
                const classical::Origin *origin)
      : Runnable(universe, limits), table(machine, universe),
        matcher(table, universe), store(table),
        runner(table, universe, store, limits, nullptr, origin),
        inertSteps(inertSteps), origin(origin) {}

  Expected<std::string> initialState() override {
    Configuration initial;
    initial.state = table.initial;
    if (!skipInertSteps(initial))
      return SilentRun::explain(lastRun.end, limits);
    return store.encode(initial).state.str();
  }

  Error findSteps(StringRef state, StepList &steps) override {
    steps.clear();
    steps.freeCount = store.decode(state, source);
    // A run leaves such a state only where it is known never to end.
    if (const CompiledRule *lone = inertSteps != InertSteps::Keep
                                       ? runner.findLoneRule(source)
                                       : nullptr) {
      steps.add({{},
                 store.encode(source),
                 static_cast<uint32_t>(lone - table.rules.data())});
      return Error::success();
    }
    bool poolHidesRule = false;
    for (uint32_t position :
         table.rulesFor(source.state.functor, source.head.functor)) {
      const CompiledRule &rule = table.rules[position];
      if (!matcher.match(rule, source.state.names, source.head.names))
        continue;
      if (rule.variableCount - rule.matchedCount > bounds::chosenNames)
        return withLimitPlace(
            llvm::make_error<LimitError>("this rule chooses more than " +
                                         Twine(bounds::chosenNames) + " names"),
            table.machine.rules[position].loc);
      size_t stepsBefore = steps.size();
      if (!matcher.forEachInstance(steps.freeCount, universe.hasPool(), [&] {
            return addInstance(position, steps) && steps.fitsIn(limits);
          }))
        return lastRun.isUnfinished() ? SilentRun::explain(lastRun.end, limits)
                                      : memoryLimitReached(limits);
      if (steps.size() == stepsBefore && universe.hasPool() &&
          !matcher.forEachInstance(steps.freeCount, /*labelsArePooled=*/false,
                                   [] { return false; })) {
        poolHidesRule = true;
        steps.poolMayFakeDeadlock |= rule.label().extrudes();
      }
    }
    steps.poolMayFakeDeadlock |= poolHidesRule && steps.empty();
    return Error::success();
  }

  std::string describe(StringRef state, NameSpeller spell) override {
    return toLine(viewNearHead(state, spell, SIZE_MAX));
  }

  std::string describeSize(StringRef state) override {
    store.decode(state, target);
    return counted(store.lengthOf(target.left) + 1 +
                       store.lengthOf(target.right),
                   "tape cell");
  }

  SMLoc locate(const Step &step) const override {
    return table.machine.rules[step.origin].loc;
  }

  bool canFillTape(StringRef state) override {
    if (fillsLeft.empty()) {
      fillsLeft = findFillingStates(table, rtm::Move::Left);
      fillsRight = findFillingStates(table, rtm::Move::Right);
    }
    store.decode(state, target);
    size_t control = target.state.functor.index();
    return target.head.functor == RuleTable::blank &&
           ((target.left.top == 0 && fillsLeft[control]) ||
            (target.right.top == 0 && fillsRight[control]));
  }

  size_t memoryUsed() const override {
    return store.memoryUsed() + runner.memoryUsed();
  }

  void setPicker(NamePicker picker) override { matcher.picker = picker; }

  StuckTerm portray(StringRef state, NameSpeller spell) override {
    TapeView view = viewNearHead(state, spell, cellsShownOnEachSide);
    return {{toLine(view)}, view};
  }

  const Program *narratedCode() const override { return nullptr; }

  std::pair<SilentRun, Target> runSilently(StringRef state, uint64_t mostWork,
                                           bool provesRunaways) override {
    store.decode(state, target);
    SilentRun run = provesRunaways ? runWithProofs(target, mostWork)
                                   : runner.run(target, mostWork);
    return {run, store.encode(target)};
  }

  size_t forEachCell(StringRef state, NameSpeller spell,
                     CellVisitor visit) override {
    store.decode(state, target);
    std::vector<classical::Tape> tapes = unfoldTapes(target);
    for (size_t tape = 0; tape < tapes.size(); ++tape) {
      ArrayRef<classical::Cell> cells = tapes[tape].cells;
      while (!cells.empty() && !cells.back())
        cells = cells.drop_back();
      for (classical::Cell cell : cells.drop_while(std::logical_not()))
        visit(tape, cell, {});
    }
    if (!tapes.empty())
      return tapes.size();
    bool hasBegun = false;
    for (const TaggedNames &symbol : store.contentsOf(target)) {
      std::optional<StringRef> tag = table.tagOfSymbol(symbol);
      hasBegun |= tag && !(origin && tag == origin->edge);
      if (hasBegun)
        visit(0, tag, llvm::to_vector(llvm::map_range(symbol.names, spell)));
    }
    return 1;
  }

  Role roleOf(StringRef state) override {
    if (!origin)
      return Role::Own;
    store.decode(state, target);
    ArrayRef<uint32_t> rules =
        table.rulesFor(target.state.functor, target.head.functor);
    if (rules.empty() || table.rules[rules.front()].kind == ActionKind::Output)
      return Role::Halted;
    return origin->ownStates.count(
               table.stateFunctors[target.state.functor].tag)
               ? Role::Own
               : Role::Added;
  }

private:
  /// Shows at most `reach` cells on each side of the head.
  TapeView viewNearHead(StringRef state, NameSpeller spell, size_t reach) {
    Configuration configuration;
    store.decode(state, configuration);
    auto show = [&](std::optional<StringRef> tag, const TaggedNames &term) {
      return tag ? spellRtmTerm(*tag, llvm::to_vector(
                                          llvm::map_range(term.names, spell)))
                 : "_";
    };
    TapeView view;
    view.state =
        show(table.tagOfState(configuration.state), configuration.state);
    // After `halt<S>`, the original is still where it was before.
    rtm::TagId tag = table.stateFunctors[configuration.state.functor].tag;
    if (origin && origin->haltedIn.count(tag)) {
      view.state =
          spellRtmWord(table.machine.tags[origin->haltedIn.lookup(tag)]);
      store.moveHead(configuration, rtm::Move::Left);
    } else if (origin && origin->ownStates.count(tag)) {
      view.state =
          spellRtmWord(table.machine.tags[origin->ownStates.lookup(tag)]);
    }
    showSideBySide(unfoldTapes(configuration), reach, view);
    if (!view.cells.empty())
      return view;
    auto addHalf = [&](TapeHalf &half) {
      TaggedNames symbol;
      for (size_t shown = 0; shown < reach && half.top != 0; ++shown) {
        store.pop(half, symbol);
        view.cells.push_back(show(table.tagOfSymbol(symbol), symbol));
      }
      return store.lengthOf(half);
    };
    view.moreLeft = addHalf(configuration.left);
    std::reverse(view.cells.begin(), view.cells.end());
    view.head = view.cells.size();
    view.cells.push_back(
        show(table.tagOfSymbol(configuration.head), configuration.head));
    view.moreRight = addHalf(configuration.right);
    return view;
  }

  /// Returns the original's tapes, if it has several and all heads are at rest.
  std::vector<classical::Tape> unfoldTapes(const Configuration &configuration) {
    if (!origin || origin->tapeCount == 1)
      return {};
    std::vector<classical::Cell> cells;
    for (const TaggedNames &symbol : store.contentsOf(configuration))
      cells.push_back(table.tagOfSymbol(symbol));
    return origin->unfold(cells);
  }

  /// A run that is proved endless is left at some point, as one in a cycle is.
  SilentRun runWithProofs(Configuration &configuration, uint64_t mostWork) {
    uint64_t steps = 0;
    for (auto [runWork, proofWork] :
         {std::pair(std::min(bounds::suspectSteps, mostWork),
                    bounds::firstRunawayWork),
          {mostWork, std::min(bounds::lastRunawayWork, mostWork)}}) {
      lastRun = runner.run(configuration, runWork);
      lastRun.steps = steps += lastRun.steps;
      if (lastRun.isUnfinished() &&
          provesRunaway(configuration, proofWork, runner, store))
        lastRun.end = SilentRun::End::Cycle;
      if (lastRun.end != SilentRun::End::OutOfWork)
        break;
    }
    return lastRun;
  }

  /// Returns false if the run does not end within the limits.
  bool skipInertSteps(Configuration &configuration) {
    return inertSteps == InertSteps::Keep ||
           !runWithProofs(configuration, SilentRun::mostWork(limits))
                .isUnfinished();
  }

  bool addInstance(uint32_t position, StepList &steps) {
    const CompiledRule &rule = table.rules[position];
    target = source;
    matcher.apply(target.state, target.head);
    store.moveHead(target, rule.move);
    if (!skipInertSteps(target))
      return false;

    objects.clear();
    for (Object object : rule.objects)
      objects.push_back({matcher[object.name], object.isExtruded});
    steps.add({{rule.kind, matcher[rule.channel], objects},
               store.encode(target),
               position});
    return true;
  }

  RuleTable table;
  RuleMatcher matcher;
  ConfigurationStore store;
  Runner runner;
  std::vector<bool> fillsLeft, fillsRight;
  InertSteps inertSteps;
  const classical::Origin *origin;
  SilentRun lastRun;
  Configuration source, target;
  SmallVector<Object> objects;
};

} // namespace

std::unique_ptr<Runnable>
sem::makeMachineSystem(const rtm::Machine &machine, const Universe &universe,
                       const Limits &limits, InertSteps inertSteps,
                       const classical::Origin *origin) {
  return std::make_unique<MachineSystem>(machine, universe, limits, inertSteps,
                                         origin);
}
