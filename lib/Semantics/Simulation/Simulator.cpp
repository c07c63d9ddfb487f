#include "Semantics/Simulation/Simulator.h"

#include "Semantics/Process/ProcessSystem.h"
#include "Support/FreshSpellings.h"

using namespace rtmpi;
using namespace rtmpi::sem;

Situation Situation::after(const Target &target, ArrayRef<Binding> names) {
  Situation result{target.state.str(), {}};
  llvm::BitVector isDropped(names.size(), true);
  for (Name name : target.names) {
    bool isNew = name.index() >= names.size();
    result.names.push_back(isNew ? Binding() : names[name.index()]);
    if (!isNew)
      isDropped.reset(name.index());
  }
  for (unsigned index : isDropped.set_bits())
    if (WordId dropped = names[index].word; dropped.isValid())
      for (auto &[word, excluded] : result.names)
        if (!word.isValid() && !llvm::is_contained(excluded, dropped))
          excluded.insert(llvm::lower_bound(excluded, dropped), dropped);
  return result;
}

std::string Situation::key() const {
  size_t numbers = 2;
  for (const Binding &name : names)
    numbers += 2 + name.excluded.size();
  Encoder encoder;
  encoder.start(numbers);
  encoder.write(state.size());
  encoder.write(names.size());
  for (const Binding &name : names) {
    encoder.write(name.word.index() + 1);
    encoder.write(name.excluded.size());
    for (WordId word : name.excluded)
      encoder.write(word.index());
  }
  return encoder.bytes().str() + state;
}

Situation Situation::decode(StringRef key) {
  Decoder decoder(key);
  Situation result{key.take_back(decoder.number()).str(), {}};
  result.names.resize(decoder.number());
  for (Binding &name : result.names) {
    name.word = WordId(decoder.number() - 1);
    name.excluded.resize(decoder.number());
    for (WordId &word : name.excluded)
      word = WordId(decoder.number());
  }
  return result;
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
  if (model.machine())
    result->owned = makeMachineSystem(*model.machine(), result->universe,
                                      limits, InertSteps::Keep, origin);
  else if (Error error =
               ProcessSystem::create(
                   *model.process(), result->universe, limits,
                   use == Use::Run ? InertSteps::Keep : InertSteps::SkipFreely,
                   use == Use::Run ? Garbage::Keep : Garbage::Drop)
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
  if (universe.findConstant(spelling))
    return false;
  WordId word = words.intern(spelling);
  names.resize(std::max<size_t>(names.size(), name.index() + 1));
  Binding &own = names[name.index()];
  if (!own.word.isValid() && !llvm::is_contained(own.excluded, word) &&
      llvm::none_of(names, [&](auto &other) { return other.word == word; }))
    own = {word, {}};
  return own.word == word;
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

/// Whether a name is called `word`, or is known not to be.
static bool mentions(const Situation &source, WordId word) {
  return word.isValid() && llvm::any_of(source.names, [&](const Binding &name) {
           return name.word == word || llvm::is_contained(name.excluded, word);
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
    while (spelling.empty() || mentions(source, words.find(spelling)))
      spelling = invent("n", number);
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
