#include "Semantics/Process/ProcessSystem.h"

#include "Semantics/Process/Display/Decompiler.h"
#include "Semantics/Process/Display/SourceNames.h"
#include "Semantics/Process/Garbage/Addition.h"
#include "Support/Counted.h"
#include "Support/FreshSpellings.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr size_t mostNodesInBriefTerm = 80;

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
      stepper(program, code->slotUses ? &*code->slotUses : nullptr, universe,
              this->limits, inertSteps, code->garbage) {}

std::unique_ptr<System> ProcessSystem::fork(size_t mostBytes) const {
  Limits smaller = limits;
  smaller.maxMemoryMiB =
      std::min<uint64_t>(limits.maxMemoryMiB, (4 * mostBytes >> 20) + 1);
  auto result =
      std::make_unique<ProcessSystem>(code, universe, smaller, inertSteps);
  result->initial = initial;
  if (stepper.isSymbolic())
    result->makeSymbolic();
  if (markings)
    result->markings.emplace(markings->fork());
  if (skeletons)
    result->packWith(skeletons->fork(), tableBytes);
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
  if (markings && !stepper.picker && markings->findSteps(state, steps)) {
    assert(
        (inertSteps != InertSteps::Keep || passesSampleCheck(state, steps)) &&
        "the net changed a step");
    return Error::success();
  }
  if ((plans && !stepper.picker && plans->findSteps(state, steps)) ||
      findStepsWith(stepper, state, steps)) {
    assert(passesSampleCheck(state, steps) && "a shortcut changed a step");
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

const CallRecognizer &ProcessSystem::recognizer() {
  return lazyRecognizer ? *lazyRecognizer : lazyRecognizer.emplace(program);
}

std::string ProcessSystem::describe(StringRef state, NameSpeller spell) {
  soup.decode(unpack(state));
  return *decompile(soup, program, recognizer(), spell);
}

std::optional<std::string> ProcessSystem::describeBriefly(StringRef state,
                                                          NameSpeller spell) {
  soup.decode(unpack(state));
  return decompile(soup, program, recognizer(), spell, mostNodesInBriefTerm, {},
                   CallStyle::Expanded);
}

static std::string countComponents(const Soup &soup) {
  return counted(soup.componentCount(), "component");
}

std::string ProcessSystem::describeSize(StringRef state) {
  soup.decode(unpack(state));
  return countComponents(soup);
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
  soup.decode(unpack(state));
  probe->collector.counts = {};
  probe->collector.collect(soup, 0);
  return probe->collector.counts != LawCounts();
}

std::optional<Growth> ProcessSystem::findGrowth(StringRef ancestor,
                                                StringRef descendant,
                                                Budget &budget) {
  ancestorSoup.decode(unpack(ancestor));
  soup.decode(unpack(descendant));
  std::optional<Addition> addition = Addition::find(ancestorSoup, soup, budget);
  if (!addition)
    return std::nullopt;
  Growth::Kind kind = addition->judge(program, inertSteps);
  return Growth{kind, ancestorSoup.freeCount + ancestorSoup.privateCount,
                addition->holdsPoolName(universe)};
}

/// The private names that the addition shares with the rest are shown as free,
/// since a restriction would make it look dead.
std::string ProcessSystem::describeGrowth(StringRef ancestor,
                                          StringRef descendant) {
  ancestorSoup.decode(unpack(ancestor));
  soup.decode(unpack(descendant));
  Budget budget;
  Addition addition = *Addition::find(ancestorSoup, soup, budget);
  for (Name &word : addition.added.words)
    if (word.isPrivate() && addition.isShared(word))
      word = Name::free(soup.freeCount + word.index());

  FreshSpellings spellings;
  for (uint32_t i = 0; i < universe.fixedCount(); ++i)
    spellings.reserve(defaultSpelling(universe, Name::fixed(i)));
  for (uint32_t i = 0; i < soup.freeCount; ++i)
    spellings.reserve(defaultSpelling(universe, Name::free(i)));
  auto spell = [&](Name name) {
    if (name.isFixed() || name.index() < soup.freeCount)
      return defaultSpelling(universe, name);
    return spellings.takeShort(findSourceSpelling(
        program, soup, Name::priv(name.index() - soup.freeCount)));
  };
  std::optional<std::string> term = decompile(
      addition.added, program, recognizer(), spell, mostNodesInBriefTerm);
  return term ? "'" + *term + "'" : countComponents(addition.added);
}

SmallVector<ProcessSystem::Origin> ProcessSystem::originsOf(StringRef state) {
  soup.decode(unpack(state));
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
