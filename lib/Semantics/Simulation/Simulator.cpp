#include "Semantics/Simulation/Simulator.h"

#include "Semantics/Machine/MachineSystem.h"
#include "Semantics/Process/ProcessSystem.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static Expected<std::unique_ptr<Runnable>>
makeRunnable(ModelRef model, const Universe &universe, const Limits &limits,
             Simulator::Use use, const classical::Origin *origin) {
  if (model.machine())
    return std::make_unique<MachineSystem>(*model.machine(), universe, limits,
                                           InertSteps::Keep, origin);
  if (use == Simulator::Use::Run)
    return ProcessSystem::create(*model.process(), universe, limits);
  return ProcessSystem::create(*model.process(), universe, limits,
                               InertSteps::SkipFreely, Garbage::Drop);
}

Expected<std::unique_ptr<Simulator>>
Simulator::create(ModelRef model, const Limits &limits, Use use,
                  const classical::Origin *origin,
                  ArrayRef<std::string> hidden) {
  std::unique_ptr<Simulator> result(new Simulator(model));
  // A word that is a whole label compares the names in it.
  auto isLabel = [](StringRef word) { return word.contains('('); };
  if (use == Use::Decide && llvm::none_of(hidden, isLabel))
    result->universe.filter = InputFilter::of(model, result->universe, {});
  if (Error error = makeRunnable(model, result->universe, limits, use, origin)
                        .moveInto(result->owned))
    return error;
  if (Error error =
          result->owned->initialState().moveInto(result->initial.state))
    return error;
  return result;
}

bool Simulator::match(Name name, StringRef spelling,
                      std::vector<Binding> &names) {
  if (name.isFixed())
    return universe.constantSpelling(name) == spelling;
  return !universe.findConstant(spelling) &&
         bindName(names, name.index(), words.intern(spelling));
}

std::optional<Situation> Simulator::follow(const Situation &source,
                                           const Step &step,
                                           const trace::Event &action) {
  if (step.action.kind != action.kind ||
      step.action.objects.size() != action.objects.size())
    return std::nullopt;
  std::vector<Binding> names = source.names;
  if (!action.isSilent() && !match(step.action.channel, action.channel, names))
    return std::nullopt;
  for (auto [object, wanted] : llvm::zip(step.action.objects, action.objects))
    if (object.isExtruded != wanted.isExtruded ||
        !match(object.name, wanted.name, names))
      return std::nullopt;
  return Situation::after(step.target, names);
}

std::string Simulator::invent(StringRef prefix, unsigned &number) const {
  return withNumber(prefix, number, [&](StringRef spelling) {
    return reserved.contains(spelling) || universe.findConstant(spelling);
  });
}

trace::Event Simulator::instantiate(const Situation &source, const Step &step) {
  unsigned number = lastTaken;
  llvm::SmallDenseMap<uint32_t, std::string> invented;
  auto spellingOf = [&](Name name) {
    if (name.isFixed())
      return universe.constantSpelling(name).str();
    if (source.hasSpelling(name))
      return words[source.names[name.index()].word].str();
    std::string &spelling = invented[name.index()];
    while (spelling.empty())
      if (spelling = invent("n", number); source.mentions(words.find(spelling)))
        spelling.clear();
    return spelling;
  };
  trace::Event action{step.action.kind};
  if (!action.isSilent())
    action.channel = spellingOf(step.action.channel);
  for (Object object : step.action.objects)
    action.objects.push_back({spellingOf(object.name), object.isExtruded});
  return action;
}

trace::Event Simulator::fillIn(const Situation &source, const Step &step,
                               trace::Event wanted) {
  if (step.action.kind != wanted.kind ||
      step.action.objects.size() != wanted.objects.size())
    return wanted;
  auto isOpen = [](Name name, StringRef spelling) {
    return !name.isFixed() && spelling == trace::anyOtherName;
  };
  if (isOpen(step.action.channel, wanted.channel))
    wanted.channel = instantiate(source, step).channel;
  for (size_t i = 0; i < wanted.objects.size(); ++i)
    if (isOpen(step.action.objects[i].name, wanted.objects[i].name))
      wanted.objects[i].name = instantiate(source, step).objects[i].name;
  return wanted;
}

void Simulator::reserveNames(const trace::Event &action) {
  reserved.insert(action.channel);
  for (const trace::Object &object : action.objects)
    reserved.insert(object.name);
  invent("n", lastTaken);
  --lastTaken;
}

SilentRun Simulator::settle(Situation &situation, uint64_t mostWork,
                            bool provesRunaways) {
  auto [run, target] =
      owned->runSilently(situation.state, mostWork, provesRunaways);
  if (run.steps != 0)
    situation = Situation::after(target, situation.names);
  return run;
}

std::vector<std::string>
Simulator::spellNames(const Situation &situation) const {
  std::vector<std::string> spellings;
  spellings.reserve(situation.names.size());
  unsigned number = 0;
  for (const Binding &name : situation.names)
    spellings.push_back(name.word.isValid() ? words[name.word].str()
                                            : invent("_", number));
  return spellings;
}

auto Simulator::spellerFor(const Situation &situation) const {
  return [this, freeNames = spellNames(situation)](Name name) {
    return name.isFixed() ? universe.constantSpelling(name).str()
                          : freeNames[name.index()];
  };
}

StuckTerm Simulator::portray(const Situation &situation) {
  return owned->portray(situation.state, spellerFor(situation));
}

size_t Simulator::forEachCell(const Situation &situation, CellVisitor visit) {
  return owned->forEachCell(situation.state, spellerFor(situation), visit);
}
