// Backtracking over a label's open names. Only the candidates differ from those
// of the full enumeration, so each step found is one of the system's own. It
// costs a list of candidates for each name, unless guards force it back.

#include "Semantics/Simulation/Simulator.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// Changing this changes what a seed gives.
static constexpr uint64_t mostTuplesToShuffle = 4096;

namespace {

/// Picks the names for the steps of one situation.
struct InstancePicker {
  /// The names are in the order in which to try them.
  using Names = SmallVector<Name, 4>;
  /// Takes a position, and the number of free names in use before it.
  using Candidates = llvm::function_ref<Names(size_t, uint32_t)>;

  /// Tries all choices for the first `exhausted` names, and completes each in
  /// the first way that gives a step.
  bool search(const OpenLabel &label, size_t exhausted,
              Candidates candidates) const {
    struct Level {
      Names names;
      uint32_t inUse, next = 0;
    };
    std::vector<Level> levels{
        {candidates(0, label.freeCount), label.freeCount}};
    while (!levels.empty()) {
      size_t position = levels.size() - 1, stepsBefore = steps.size();
      Level &level = levels.back();
      if (level.next == level.names.size()) {
        levels.pop_back();
        continue;
      }
      Name name = label.names[position] = level.names[level.next++];
      if (!label.accepts(position))
        continue;
      uint32_t inUse = level.inUse + (name == Name::free(level.inUse) ? 1 : 0);
      if (levels.size() < label.names.size())
        levels.push_back({candidates(position + 1, inUse), inUse});
      else if (!label.addSteps(inUse))
        return false;
      else if (steps.size() != stepsBefore)
        levels.resize(exhausted);
    }
    return true;
  }

  /// Guards have no disjunction, so trying the new name first finds the
  /// instance in which the fewest names coincide.
  bool pickGeneral(const OpenLabel &label, size_t exhausted) const {
    return search(label, exhausted, [&](size_t position, uint32_t inUse) {
      Names names = namesAt(label, position, inUse);
      std::reverse(names.begin(), names.end());
      return names;
    });
  }

  bool pickGiven(const OpenLabel &label) const {
    size_t stepsBefore = steps.size();
    if (label.kind == wanted.action->kind &&
        label.objectCount == wanted.action->objects.size() &&
        !search(label, label.names.size(),
                [&](size_t position, uint32_t inUse) {
                  return namesThatFit(label, position, inUse);
                }))
      return false;
    return steps.size() != stepsBefore || pickGeneral(label, 0);
  }

  bool pickAtRandom(const OpenLabel &label) const {
    uint64_t tuples = 1;
    for (size_t i = 0; i < label.names.size() && tuples <= mostTuplesToShuffle;
         ++i)
      tuples *= universe.fixedCount() + label.freeCount + i + 1;
    if (tuples <= mostTuplesToShuffle)
      return search(label, label.names.size(),
                    [&](size_t position, uint32_t inUse) {
                      return namesAt(label, position, inUse);
                    });
    // A seed depends on how many names are shuffled, so guards thin them out
    // only where shuffling all would be slow.
    OpenLabel shuffled = label;
    if (universe.fixedCount() < mostTuplesToShuffle)
      shuffled.rangeAt = {};
    return search(label, 0, [&](size_t position, uint32_t inUse) {
      Names names = namesAt(shuffled, position, inUse);
      shuffleWith(*wanted.random, names);
      return names;
    });
  }

  Names namesAt(const OpenLabel &label, size_t position, uint32_t inUse) const {
    NameRange range = label.rangeAt ? label.rangeAt(position) : NameRange();
    uint32_t fixed = universe.fixedCount();
    Names names;
    for (uint32_t i = range.first; i < range.end(fixed, inUse); ++i)
      names.push_back(i < fixed ? Name::fixed(i) : Name::free(i - fixed));
    return names;
  }

  /// Includes every name that can have the spelling wanted at `position`.
  Names namesThatFit(const OpenLabel &label, size_t position,
                     uint32_t inUse) const {
    auto spellingAt = [&](size_t index) -> StringRef {
      uint32_t place = label.places[index];
      return place == 0 ? wanted.action->channel
                        : wanted.action->objects[place - 1].name;
    };
    StringRef spelling = spellingAt(position);
    if (spelling == trace::anyOtherName) {
      Names others;
      for (uint32_t index = inUse + 1; index-- > 0;)
        others.push_back(Name::free(index));
      return others;
    }
    if (std::optional<Name> constant = universe.findConstant(spelling))
      return {*constant};
    for (size_t earlier = 0; earlier < position; ++earlier)
      if (spellingAt(earlier) == spelling)
        return {label.names[earlier]};
    Names names;
    for (uint32_t index = 0; index < source.names.size(); ++index) {
      Name name = Name::free(index);
      WordId word = source.names[index].word;
      if (word.isValid() && words[word] == spelling)
        return {name};
      if (!word.isValid() &&
          !llvm::is_contained(label.names.take_front(position), name))
        names.push_back(name);
    }
    names.push_back(Name::free(inUse));
    return names;
  }

  bool operator()(const OpenLabel &label) const {
    if (wanted.areAll)
      return pickGeneral(label, label.names.size());
    if (wanted.action)
      return pickGiven(label);
    if (wanted.random)
      return pickAtRandom(label);
    // A list of choices spells out all names but those that are received.
    if (label.kind != ActionKind::Input)
      return pickGeneral(label, label.names.size());
    return pickGeneral(label, label.places.front() == 0 ? 1 : 0);
  }

  Instances wanted;
  const Universe &universe;
  const StringTable<WordId> &words;
  const Situation &source;
  const StepList &steps;
};

} // namespace

Error Simulator::findSteps(const Situation &source, StepList &steps,
                           Instances wanted) {
  InstancePicker picker{wanted, universe, words, source, steps};
  owned->setPicker(picker);
  Error error = owned->findSteps(source.state, steps);
  owned->setPicker({});
  return error;
}
