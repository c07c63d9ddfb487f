#include "Semantics/Hiding.h"

#include "IR/Lts/Label.h"
#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"

#include <optional>
#include <vector>

using namespace rtmpi;
using namespace rtmpi::sem;
using Form = lts::Label::Form;

namespace {

/// A part that is missing fits every action.
struct Pattern {
  bool fits(const Action &action) const {
    Form own = action.kind == ActionKind::Output ? Form::Send
               : action.objects.empty()          ? Form::Bare
                                                 : Form::Receive;
    return !action.isSilent() && (!form || *form == own) &&
           (!channel || *channel == action.channel) &&
           (!objects || action.objects.equals(*objects));
  }

  std::optional<Form> form = {};
  std::optional<Name> channel = {};
  std::optional<std::vector<Object>> objects = {};
};

class HidingSystem final : public System {
public:
  HidingSystem(std::unique_ptr<System> system,
               std::function<bool(const Action &)> isHidden)
      : System(system->universe, system->limits), inner(std::move(system)),
        isHidden(std::move(isHidden)) {}

  Error findSteps(StringRef state, StepList &steps) override;
  std::unique_ptr<System> fork(size_t mostBytes) const override {
    std::unique_ptr<System> copy = inner->fork(mostBytes);
    return copy ? std::make_unique<HidingSystem>(std::move(copy), isHidden)
                : nullptr;
  }

  Expected<std::string> initialState() override {
    return inner->initialState();
  }
  std::string describe(StringRef state, NameSpeller spell) override {
    return inner->describe(state, spell);
  }
  std::string describeSize(StringRef state) override {
    return inner->describeSize(state);
  }
  SMLoc locate(const Step &step) const override { return inner->locate(step); }
  std::optional<Growth> findGrowth(StringRef ancestor, StringRef descendant,
                                   int64_t &budget) override {
    return inner->findGrowth(ancestor, descendant, budget);
  }
  std::string describeGrowth(StringRef ancestor,
                             StringRef descendant) override {
    return inner->describeGrowth(ancestor, descendant);
  }
  bool canFillTape(StringRef state) override {
    return inner->canFillTape(state);
  }
  bool dropsGarbage() const override { return inner->dropsGarbage(); }
  bool isOnTrial() const override { return inner->isOnTrial(); }
  bool holdsGarbage(StringRef state) override {
    return inner->holdsGarbage(state);
  }
  size_t lengthOf(StringRef state) override { return inner->lengthOf(state); }
  size_t memoryUsed() const override { return inner->memoryUsed(); }

private:
  std::unique_ptr<System> inner;
  std::function<bool(const Action &)> isHidden;
  StepList visible;
};

} // namespace

Error HidingSystem::findSteps(StringRef state, StepList &steps) {
  steps.clear();
  if (Error error = inner->findSteps(state, visible))
    return error;
  for (size_t i = 0; i < visible.size(); ++i) {
    Step step = visible[i];
    if (isHidden(step.action))
      step = {{}, step.target, step.origin};
    if (visible.twinOf(i) == i)
      steps.add(step, visible.targetKey(i), visible.targetLength(i));
    else
      steps.addTwin(step, visible.twinOf(i));
  }
  steps.freeCount = visible.freeCount;
  steps.poolMayFakeDeadlock = visible.poolMayFakeDeadlock;
  steps.isTruncated = visible.isTruncated;
  steps.sourceSize = visible.sourceSize;
  steps.skippedWork = visible.work() - steps.memoryUsed();
  return Error::success();
}

/// Finds the constant that labels spell as `text`.
static std::optional<Name> findLabelName(StringRef text,
                                         const Universe &universe) {
  for (uint32_t i = 0; i < universe.constantCount(); ++i)
    if (spellLabelName(universe.constantSpelling(Name::fixed(i))) == text)
      return Name::fixed(i);
  return std::nullopt;
}

static std::optional<Pattern> patternOf(const lts::Label &label,
                                        const Universe &universe) {
  Pattern pattern{label.form, findLabelName(label.channel, universe)};
  if (!pattern.channel)
    return std::nullopt;
  if (label.form == Form::Bare)
    return Pattern{.channel = pattern.channel};
  pattern.objects.emplace();
  for (const trace::Object &object : label.objects) {
    std::optional<Name> name = findLabelName(object.name, universe);
    if (!name)
      return std::nullopt;
    pattern.objects->push_back({*name, object.isExtruded});
  }
  return pattern;
}

static std::vector<Pattern> patternsOf(StringRef word,
                                       const Universe &universe) {
  std::vector<Pattern> patterns;
  if (word == "send" || word == "recv")
    patterns.push_back({word == "send" ? Form::Send : Form::Receive});
  if (std::optional<Name> channel = universe.findConstant(word))
    patterns.push_back({.channel = channel});
  if (auto pattern = patternOf(lts::Label::parse(word), universe))
    patterns.push_back(std::move(*pattern));
  return patterns;
}

bool sem::namesActions(StringRef word, const Universe &universe) {
  return !patternsOf(word, universe).empty();
}

std::function<bool(const Action &)>
sem::matchActions(ArrayRef<std::string> words, const Universe &universe) {
  std::vector<Pattern> patterns;
  for (StringRef word : words)
    llvm::append_range(patterns, patternsOf(word, universe));
  return [patterns](const Action &action) {
    return llvm::any_of(patterns,
                        [&](auto &each) { return each.fits(action); });
  };
}

std::unique_ptr<System> sem::hideActions(std::unique_ptr<System> system,
                                         ArrayRef<std::string> words) {
  if (llvm::none_of(words, [&](StringRef word) {
        return namesActions(word, system->universe);
      }))
    return system;
  auto isHidden = matchActions(words, system->universe);
  return std::make_unique<HidingSystem>(std::move(system), std::move(isHidden));
}
