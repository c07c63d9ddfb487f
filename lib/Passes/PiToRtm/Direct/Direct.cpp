// Compiles a process into a machine that never uses its tape.
//
// 1. It explores the orbits of the process's states. An orbit is a state up to
//    the renaming of its free names.
// 2. Each orbit becomes a control state, whose parameters are those free names.
// 3. Each step of an orbit becomes a rule. An input has one rule for each
//    constant, one for each parameter and one for a fresh name.
//
// A reduced machine has a state for each class of equivalent orbits instead,
// and takes its name and its heading from the first of them.
//
// The invariant is that the parameters of a reachable state are distinct, and
// that none is a constant. A symbolic machine gives that up: it explores
// symbolic steps, and the condition of each becomes the guards of its rule.

#include "Passes/PiToRtm/PiToRtm.h"

#include "Passes/PiToRtm/Direct/Symbolic.h"
#include "Semantics/Process/ProcessSystem.h"
#include "Support/Algorithms.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/StringSet.h"

using namespace rtmpi;

namespace orbits = equiv::orbits;

/// Nobody reads a longer table state by state, so it goes without comments.
static constexpr size_t mostStatesToComment = 500;

namespace {

class DirectCompiler {
public:
  DirectCompiler(const pi::Module &process, sem::ProcessSystem &system,
                 sem::Attempt attempt, NameHandling names)
      : process(process), system(system),
        isSymbolic(names == NameHandling::Symbolic),
        explorer(system, {.attempt = attempt}) {
    if (isSymbolic) {
      system.makeSymbolic();
      explorer.freezeMemoryCount();
    }
    for (uint32_t i = 0; i < system.universe.constantCount(); ++i)
      machine.constants.intern(
          system.universe.constantSpelling(sem::Name::fixed(i)));
  }

  Expected<ReducedMachine> run(uint64_t mostWork) {
    system.packStatesIfThatPays();
    explorer.limitWork(mostWork);
    if (mostWork != UINT64_MAX)
      explorer.freezeMemoryCount();
    if (Error error = explorer.run([&](const sem::Expansion &expansion) {
          return addRules(expansion);
        }))
      return error;
    machine.initial.tag = tagOf[lts::StateId(0)];
    machine.comment =
        "A direct machine: each state stands for a state of the process, up to "
        "renaming.\nIts parameters are that state's free names. The tape stays "
        "blank.";
    if (explorer.stateCount() <= mostStatesToComment)
      for (lts::StateId state : tagOf.ids())
        addHeading(state, explorer.state(state));
    return ReducedMachine{std::move(machine)};
  }

  /// `mostWork` bounds the merging if there is any, and else the search.
  Expected<ReducedMachine>
  runOnGraph(std::optional<equiv::Equivalence> equivalence, uint64_t mostWork) {
    equiv::OrbitQuotient quotient;
    if (!equivalence)
      explorer.limitWork(mostWork);
    if (Error error = findGraph().moveInto(quotient.graph))
      return error;
    quotient.originalNames.resize(quotient.graph.orbits.size());
    if (equivalence)
      if (Error error =
              equiv::reduceOrbits(std::move(quotient.graph),
                                  system.universe.constantCount(), *equivalence,
                                  system.limits, mostWork)
                  .moveInto(quotient))
        return error;
    if (isSymbolic && equivalence)
      mergeCases(quotient.graph, system.universe);
    if (isSymbolic)
      orderNames(quotient, system.universe);
    addOrbits(quotient);
    machine.comment = isSymbolic ? "A symbolic machine" : "A direct machine";
    machine.comment +=
        equivalence ? ", reduced by " + equiv::nameOf(*equivalence).str() +
                          ".\nEach state stands for equivalent states of the "
                          "process, up to renaming.\n"
                    : ": each state stands for a state of the process.\n"
                      "Its parameters are that state's free names.\n";
    if (isSymbolic)
      machine.comment += "Parameters may equal each other and constants. ";
    machine.comment += "The tape stays blank.";
    return ReducedMachine{std::move(machine), tagOf.size(), quotient.isLeast};
  }

private:
  Expected<sem::OrbitGraph> findGraph() {
    sem::OrbitGraph whole;
    // `--garbage=auto` chooses by this count, so it may never change.
    constexpr size_t bytesPerOrbit = 96, bytesPerRule = 80;
    size_t bytes = 0;
    auto countBytes = [&](const sem::Expansion &expansion) {
      rulesOfSource = {};
      for (size_t i = 0; i < expansion.steps.size(); ++i)
        if (!isRepeat(expansion.steps[i], expansion.targets[i]))
          bytes += bytesPerRule;
      return bytes += bytesPerOrbit;
    };
    Expected<sem::SearchEnd> end = whole.explore(explorer, countBytes);
    if (end && *end == sem::SearchEnd::OutOfWork)
      return llvm::make_error<LimitError>("the search takes too much work");
    if (!end)
      return end.takeError();
    if (isSymbolic) {
      whole = applyFacts(whole, system.universe);
      mergeCases(whole, system.universe);
    }
    return whole;
  }

  void addOrbits(const equiv::OrbitQuotient &quotient) {
    const sem::OrbitGraph &graph = quotient.graph;
    for (const sem::Orbit &orbit : graph.orbits)
      tagOf.add(nameState(lts::StateId(orbit.original)));
    for (lts::StateId state : tagOf.ids()) {
      const sem::Orbit &orbit = graph.orbits[state.index()];
      startState(state, orbit.nameCount);
      for (const sem::Edge &edge : graph.edgesOf(state.index())) {
        auto names = llvm::to_vector(
            llvm::map_range(graph.namesOf(edge), sem::Name::free));
        sem::SymbolicLabel label{graph.actionOf(edge), {}};
        if (isSymbolic)
          label =
              sem::SymbolicLabel::unpack(label.action.view(), system.universe);
        rtm::Rule &rule = machine.rules.emplace_back(makeRule(
            {label.action.view(), {{}, names}, 0, edge.ignoresObjects != 0},
            lts::StateId(edge.target)));
        if (isSymbolic && rule.label.kind == ActionKind::Input)
          rule.guards.clear();
        for (auto [left, right, areEqual] : label.condition)
          rule.guards.push_back(
              {areEqual ? rtm::Guard::Kind::Equal : rtm::Guard::Kind::Unequal,
               nameOf(left), nameOf(right)});
      }
      if (tagOf.size() <= mostStatesToComment)
        addHeading(state, explorer.state(lts::StateId(orbit.original)),
                   quotient.originalNames[state.index()]);
    }
    machine.initial.tag = tagOf[lts::StateId(0)];
  }

  /// Returns a tag that no other state has: `Cell` for the first state that is
  /// just a call of `Cell`, and `Cell_1`, `Cell_Sink_1`, … for the others.
  rtm::TagId nameState(lts::StateId state) {
    constexpr size_t mostDefinitionsInName = 3;
    auto origins = system.originsOf(explorer.state(state));
    SmallVector<pi::DefinitionId> definitions;
    for (const auto &origin : origins)
      if (origin.definition.isValid())
        definitions.push_back(origin.definition);
    sortUnique(definitions);
    SmallVector<StringRef> parts;
    for (pi::DefinitionId id : definitions)
      if (parts.size() < mostDefinitionsInName)
        parts.push_back(process[id].name);
    if (parts.empty())
      parts.push_back(origins.empty() ? "done" : "init");

    std::string stem = llvm::join(parts, "_");
    auto isTaken = [&](StringRef tag) {
      return machine.tags.find(tag).isValid();
    };
    bool isJustACall = origins.size() == 1 && origins.front().isWhole;
    bool isInit = machine.tags.size() == 0 && stem == "init";
    if ((isJustACall || isInit || origins.empty()) && !isTaken(stem))
      return machine.tags.intern(stem);
    return machine.tags.intern(
        withNumber(stem + "_", lastNumberOfStem[stem], isTaken));
  }

  void startState(lts::StateId state, size_t nameCount) {
    firstRuleOf.add(machine.rules.size());
    source.tag = tagOf[state];
    source.names.resize(nameCount);
    for (size_t i = 0; i < nameCount; ++i)
      source.names[i] = nameOf(sem::Name::free(i));
  }

  size_t addRules(const sem::Expansion &expansion) {
    while (tagOf.size() < explorer.stateCount())
      tagOf.add(nameState(lts::StateId(tagOf.size())));
    startState(expansion.source, expansion.steps.freeCount);

    // Clearing would cost each later state as much as the widest one.
    rulesOfSource = {};
    for (size_t i = 0; i < expansion.steps.size(); ++i) {
      sem::Step step = expansion.steps[i];
      if (isRepeat(step, expansion.targets[i]))
        continue;
      machine.rules.push_back(makeRule(step, expansion.targets[i]));
      // The vector of rules may have twice the room that it needs.
      memoryUsed +=
          2 * sizeof(rtm::Rule) +
          (source.names.size() + step.target.names.size()) * sizeof(rtm::Name);
    }
    return memoryUsed;
  }

  bool isRepeat(const sem::Step &step, lts::StateId target) {
    const sem::Action &action = step.action;
    ruleKey.start(4 + action.objects.size() + step.target.names.size());
    ruleKey.write(target.index());
    for (sem::Name name : step.target.names)
      ruleKey.write(name);
    ruleKey.write(static_cast<uint32_t>(action.kind));
    ruleKey.write(action.channel);
    ruleKey.write(action.objects.size());
    if (!step.ignoresObjects)
      for (sem::Object object : action.objects)
        ruleKey.write(object.name);
    return !rulesOfSource.insert(ruleKey.bytes()).second;
  }

  rtm::Rule makeRule(const sem::Step &step, lts::StateId target) {
    rtm::Rule rule;
    rule.source = source;
    rule.target.tag = tagOf[target];
    for (sem::Name name : step.target.names)
      rule.target.names.push_back(nameOf(name));
    rule.label.kind = step.action.kind;
    if (!step.action.isSilent())
      rule.label.channel = nameOf(step.action.channel);

    uint32_t freeCount = source.names.size();
    for (auto [name, isExtruded] : step.action.objects) {
      // An input that ignores what it receives needs just one rule.
      if (step.ignoresObjects)
        name = sem::Name::free(freeCount++);
      rule.label.objects.push_back({nameOf(name), isExtruded});
      if (name == sem::Name::free(freeCount)) {
        rule.guards.push_back({rtm::Guard::Kind::Fresh, nameOf(name), {}});
        ++freeCount;
      }
    }
    return rule;
  }

  /// The names of `term` that are `kept` come first, in that order, as they do
  /// in the parameters. The others follow.
  void addHeading(lts::StateId state, StringRef term,
                  ArrayRef<orbits::Name> kept = {}) {
    size_t first = firstRuleOf[state];
    if (first == machine.rules.size() ||
        machine.rules[first].source.tag != tagOf[state])
      return;
    auto numberOf = [&](orbits::Name name) -> size_t {
      if (const auto *place = llvm::find(kept, name); place != kept.end())
        return place - kept.begin();
      return name - orbits::firstHeld +
             llvm::count_if(kept,
                            [&](orbits::Name other) { return other > name; });
    };
    auto spell = [&](sem::Name name) {
      if (name.isFixed())
        return system.universe.constantSpelling(name).str();
      std::string spelling =
          "x" + std::to_string(numberOf(orbits::firstHeld + name.index()) + 1);
      return system.universe.findConstant(spelling) ? "$" + spelling : spelling;
    };
    machine.headings[first] = system.describeBriefly(term, spell)
                                  .value_or(machine.tags[tagOf[state]].str());
  }

  rtm::Name nameOf(sem::Name name) {
    if (name.isFixed())
      return rtm::ConstantId(name.index());
    bool isHeld = name.index() < source.names.size();
    auto &variables = isHeld ? parameters : newcomers;
    size_t position = name.index() - (isHeld ? 0 : source.names.size());
    while (variables.size() <= position)
      variables.push_back(machine.variables.intern(
          (isHeld ? "x" : "y") + std::to_string(variables.size() + 1)));
    return variables[position];
  }

  const pi::Module &process;
  sem::ProcessSystem &system;
  const bool isSymbolic;
  sem::Explorer explorer;
  rtm::Machine machine;
  llvm::StringMap<unsigned> lastNumberOfStem;

  IndexVector<lts::StateId, rtm::TagId> tagOf;
  IndexVector<lts::StateId, size_t> firstRuleOf;
  SmallVector<rtm::VariableId> parameters, newcomers;
  size_t memoryUsed = 0;

  /// The state whose rules are being added.
  rtm::Term source;
  llvm::StringSet<> rulesOfSource;
  sem::Encoder ruleKey;
};

} // namespace

Expected<ReducedMachine>
rtmpi::compileReduced(const pi::Module &process,
                      std::optional<equiv::Equivalence> equivalence,
                      const Limits &limits, sem::Attempt attempt,
                      uint64_t mostWork, NameHandling names) {
  sem::Universe universe{ModelRef(process)};
  bool skips = equivalence && equivalence != equiv::Equivalence::Strong;
  auto system = sem::ProcessSystem::create(
      process, universe, limits,
      skips ? sem::InertSteps::Skip : sem::InertSteps::Keep, attempt.garbage);
  if (!system)
    return system.takeError();
  DirectCompiler compiler(process, **system, attempt, names);
  if (!equivalence && names == NameHandling::Split)
    return compiler.run(mostWork);
  return compiler.runOnGraph(equivalence, mostWork);
}

Expected<rtm::Machine> rtmpi::compileDirect(const pi::Module &process,
                                            const Limits &limits,
                                            sem::Attempt attempt,
                                            uint64_t mostWork,
                                            NameHandling names) {
  auto result = compileReduced(process, {}, limits, attempt, mostWork, names);
  if (!result)
    return result.takeError();
  return std::move(result->machine);
}
