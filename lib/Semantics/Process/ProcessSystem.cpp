#include "Semantics/Process/ProcessSystem.h"

#include "Semantics/Process/State/Skeletons.h"
#include "Support/Wording.h"

using namespace rtmpi;
using namespace rtmpi::sem;

Expected<std::shared_ptr<const ProcessSystem::Code>>
ProcessSystem::compile(const pi::Module &module, const Universe &universe,
                       const Limits &limits, InertSteps inertSteps,
                       Garbage garbage) {
  std::unique_ptr<flow::NameFlow> flow;
  if (garbage == Garbage::Drop)
    flow = std::make_unique<flow::NameFlow>(module);
  auto code = std::make_shared<Code>(Code{{}, {}, garbage});
  if (Error error = compileProgram(module, universe, limits, flow.get())
                        .moveInto(code->program))
    return error;
  if (flow || inertSteps != InertSteps::Keep)
    code->slotUses.emplace(code->program, flow.get());
  return code;
}

Expected<std::unique_ptr<ProcessSystem>>
ProcessSystem::create(const pi::Module &module, const Universe &universe,
                      const Limits &limits, InertSteps inertSteps,
                      Garbage garbage) {
  auto code = compile(module, universe, limits, inertSteps, garbage);
  if (!code)
    return code.takeError();
  return std::make_unique<ProcessSystem>(*code, universe, limits, inertSteps);
}

ProcessSystem::ProcessSystem(std::shared_ptr<const Code> shared,
                             const Universe &universe, const Limits &limits,
                             InertSteps inertSteps)
    : Runnable(universe, limits), code(std::move(shared)),
      program(code->program), inertSteps(inertSteps),
      stepper(program, code->uses(), universe, this->limits, inertSteps,
              code->garbage) {}

std::unique_ptr<System> ProcessSystem::fork(size_t mostBytes) const {
  Limits smaller = limits;
  smaller.maxMemoryMiB =
      std::min<uint64_t>(limits.maxMemoryMiB, (4 * mostBytes >> 20) + 1);
  auto result =
      std::make_unique<ProcessSystem>(code, universe, smaller, inertSteps);
  result->initial = initial;
  if (stepper.isSymbolic())
    result->makeSymbolic();
  if (packer)
    result->packer = packer->fork(result->stepper);
  return result;
}

Expected<std::string> ProcessSystem::initialState() {
  if (!initial)
    initial = stepper.initialState();
  if (initial)
    return pack(*initial).str();
  return withLimitNote(memoryLimitReached(limits),
                       "the initial process unfolds to too many components");
}

Error ProcessSystem::findSteps(StringRef state, StepList &steps) {
  bool isKnown = packer && !stepper.picker && packer->findSteps(state, steps);
  if (isKnown || findStepsWith(stepper, state, steps)) {
    assert(
        ((isKnown && !packer->isExact()) || passesSampleCheck(state, steps)) &&
        "a shortcut changed a step");
    return Error::success();
  }
  if (!stepper.culprit)
    return withLimitNote(memoryLimitReached(limits),
                         "a single state has too many or too large successors");
  auto [id, fault] = *stepper.culprit;
  const pi::Term &prefix =
      (*program.module)[program.prefixes[id].sources.front()];
  return withLimitPlace(
      fault == Stepper::Culprit::StandsTooDeep
          ? llvm::make_error<LimitError>(
                "this prefix stands inside too many replications and sums (a "
                "higher --max-states allows more)")
          : withLimitNote(memoryLimitReached(limits),
                          "there are too many ways to choose " +
                              counted(prefix.names.size(), "name") + " here"),
      prefix.loc);
}

std::string ProcessSystem::describe(StringRef state, NameSpeller spell) {
  return *decompile(load(state), recognizer(), spell);
}

std::optional<std::string> ProcessSystem::describeBriefly(StringRef state,
                                                          NameSpeller spell) {
  return decompile(load(state), recognizer(), spell, mostNodesInBriefTerm, {},
                   CallStyle::Expanded);
}

std::string ProcessSystem::describeSize(StringRef state) {
  return counted(load(state).componentCount(), "component");
}

SMLoc ProcessSystem::locate(const Step &step) const {
  const pi::Module &module = *program.module;
  auto canBe = [&](pi::NameId written, Name name) {
    return !module[written].isConstant ||
           universe.findConstant(module[written].spelling) == name;
  };
  // Several terms share the prefix; their constants tell most of them apart.
  ArrayRef<pi::TermId> sources =
      program.prefixes[PrefixId(step.origin)].sources;
  const auto *found = llvm::find_if(sources, [&](pi::TermId id) {
    const pi::Term &term = module[id];
    return !step.action.isSilent() &&
           canBe(term.channel, step.action.channel) &&
           llvm::all_of(
               llvm::zip(term.names, step.action.objects), [&](auto pair) {
                 return canBe(std::get<0>(pair), std::get<1>(pair).name);
               });
  });
  return module[found == sources.end() ? sources.front() : *found].loc;
}

bool ProcessSystem::holdsGarbage(StringRef state) {
  if (!probe && probe.emplace(program).flow.hasDeadPrefixes())
    return true;
  probe->collector.counts = {};
  probe->collector.collect(load(state), 0);
  return probe->collector.counts != LawCounts();
}

SmallVector<ProcessSystem::Origin> ProcessSystem::originsOf(StringRef state) {
  load(state);
  SmallVector<Origin> origins;
  for (uint32_t atom = 0; atom < soup.atoms.size(); ++atom) {
    Head head = soup.headOf(soup.atoms[atom]);
    if (head.kind() != Head::Choice)
      continue;
    if (std::optional<CallRecognizer::Call> call =
            recognizer().recognize(soup, atom))
      origins.push_back({call->callee, true});
    else
      origins.push_back({program.prefixes[head.prefix()].definition, false});
  }
  return origins;
}

void ProcessSystem::packStatesIfThatPays() {
  constexpr size_t mostWork = 1 << 18, longestState = 500;
  constexpr size_t leastStatesPerSkeleton = 8;
  if (llvm::errorToBool(initialState().takeError()))
    return;
  std::unique_ptr<System> trial = fork(mostWork);
  StateStore states;
  states.intern(*initial);
  Skeletons table(2 * mostWork);
  uint32_t skeletonCount = 0;
  StepList steps;
  for (size_t id = 0, work = 0; work < mostWork; ++id) {
    if (id == states.size() || states[id].size() > longestState ||
        llvm::errorToBool(trial->findSteps(states[id], steps)))
      return;
    work += steps.memoryUsed() + steps.skippedWork;
    for (size_t i = 0; i < steps.size(); ++i)
      if (StringRef state = steps[i].target.state; states.intern(state).second)
        skeletonCount = std::max(skeletonCount, table.split(state).skeleton);
  }
  // The tables are not counted, so they get a small share of the limit.
  if (states.size() >= leastStatesPerSkeleton * skeletonCount)
    packStates(std::min<uint64_t>(limits.maxMemoryBytes() / 256, 4 << 20));
  else
    packAsMarkings(states);
}

bool ProcessSystem::findStepsWith(Stepper &with, StringRef state,
                                  StepList &steps) {
  auto packTarget = [&](StringRef target) { return pack(target); };
  if (packer)
    steps.pack = packTarget;
  bool isFound = with.findSteps(unpack(state), steps);
  steps.pack = nullptr;
  return isFound;
}

/// Now and then, takes the steps again without shortcuts. They must be the
/// same, and each target must be its own canonical form.
bool ProcessSystem::passesSampleCheck(StringRef state, const StepList &steps) {
  constexpr uint32_t interval = 61;
  if (++statesSinceCheck < interval || stepper.picker || stepper.isPlain)
    return true;
  statesSinceCheck = 0;
  Stepper plain(program, code->uses(), universe, limits, inertSteps,
                code->garbage);
  plain.isPlain = true;
  StepList expected;
  // Without twins, the steps may not fit in memory.
  if (!findStepsWith(plain, state, expected))
    return true;
  auto partsOf = [](const Step &step) {
    return std::tuple(step.action.kind, step.action.channel,
                      step.action.objects, step.target.state, step.target.names,
                      step.origin, step.ignoresObjects);
  };
  Canonicalizer canonicalizer;
  for (size_t i = 0; i < std::min(steps.size(), expected.size()); ++i) {
    StringRef target = unpack(steps[i].target.state);
    soup.decode(target);
    if (partsOf(steps[i]) != partsOf(expected[i]) ||
        canonicalizer.canonicalize(soup).state != target)
      return false;
  }
  return steps.size() == expected.size();
}

Expected<std::unique_ptr<System>>
sem::makeSystem(ModelRef model, const Universe &universe, const Limits &limits,
                InertSteps inertSteps, Garbage garbage) {
  if (const rtm::Machine *machine = model.machine())
    return makeMachineSystem(*machine, universe, limits, inertSteps);
  return ProcessSystem::create(*model.process(), universe, limits, inertSteps,
                               garbage);
}
