// Each name of the story that is no constant gets a variable, after those of
// the formula. So a world knows what it calls that name, and if it has
// occurred.

#include "Unit/Support/NaiveStory.h"

#include "llvm/ADT/STLExtras.h"

#include <gtest/gtest.h>

namespace rtmpi::test::naive {
namespace {

using claim::Kind;
using WorldSet = std::set<Worlds::Id>;

/// A model that can only do the given actions, whose names are all constants.
struct Script : State {
  std::vector<Step> steps(const Names &) const override {
    if (position == actions.size())
      return {};
    auto next = std::make_shared<Script>(*this);
    if (++next->position == actions.size())
      next->position = loopStart.value_or(actions.size());
    return {{actions[position], next}};
  }
  std::optional<Key> key(const Names &) const override {
    return Key{static_cast<int>(position)};
  }

  std::vector<Action> actions;
  std::optional<size_t> loopStart;
  size_t position = 0;
};

class Replay {
public:
  Replay(Worlds &worlds, const claim::Formula &formula,
         const logic::Outcome &outcome)
      : worlds(worlds), formula(formula),
        story(outcome.story.value_or(sem::Story())), reason(outcome.reason),
        names(worlds.model.constants), constantCount(names.spellings.size()) {
    for (const sem::Story::Line &line : story.lines) {
      const trace::Event &event = line.action;
      Action &action = actions.emplace_back(Action{event.kind, 0, {}});
      if (!event.isSilent())
        action.channel = names.intern(event.channel);
      for (const auto &[name, isExtruded] : event.objects)
        action.objects.push_back({names.intern(name), isExtruded});
    }
    if (reason)
      for (const auto &[variable, name] : reason->values)
        reported[llvm::find(formula.variables, variable) -
                 formula.variables.begin()] = names.intern(name);
  }

  void confirm() {
    Bindings values(formula.variables.size());
    for (size_t i = constantCount; i < names.spellings.size(); ++i)
      values.push_back({firstOther + static_cast<Name>(i)});
    WorldSet start = {worlds.find(worlds.model.initial, values)};
    WorldSet now = close(start), passed = now;
    for (size_t line = 0; line < actions.size(); ++line) {
      now = take(now, line, /*mayRename=*/false);
      ASSERT_FALSE(now.empty()) << "line " << line << " is impossible";
      passed.insert(now.begin(), now.end());
    }
    if (story.loopStart)
      confirmLoop(now);
    if (!reason)
      return;
    bool isRoot = reason->part == formula.root;
    EXPECT_TRUE(
        llvm::any_of(reason->isAboutEnd ? now
                     : isRoot           ? start
                                        : passed,
                     [&](Worlds::Id world) { return isReasonTrue(world); }));
    if (reason->isAboutEnd)
      return;
    confirmOnScript(isRoot);
    if (formula[reason->part].kind == Kind::Inevitably && !story.loopStart) {
      EXPECT_TRUE(llvm::any_of(now, [&](Worlds::Id world) {
        return worlds.movesOf(world).empty();
      }));
    }
  }

private:
  Binding bindingOf(Name name, Worlds::Id world) const {
    if (size_t(name) < constantCount)
      return {name};
    return worlds.valuesOf(
        world)[formula.variables.size() + name - constantCount];
  }

  WorldSet close(WorldSet set) {
    std::vector<Worlds::Id> agenda(set.begin(), set.end());
    for (size_t i = 0; i < agenda.size(); ++i)
      for (Worlds::Move &move : worlds.movesOf(agenda[i]))
        if (move.step.action.kind == ActionKind::Tau)
          if (Worlds::Id next = worlds.follow(move, worlds.valuesOf(agenda[i]));
              set.insert(next).second)
            agenda.push_back(next);
    return set;
  }

  bool fits(const Action &told, Action real, Worlds::Id world,
            bool mayRename) const {
    if (told.kind == ActionKind::Tau ||
        told.objects.size() != real.objects.size())
      return told == real;
    auto translate = [&](Name expected, Name &name) {
      bool isRenamed =
          mayRename && size_t(expected) >= constantCount && !isConstant(name);
      name = isRenamed || bindingOf(expected, world).name == name
                 ? expected
                 : Binding::none;
    };
    translate(told.channel, real.channel);
    for (size_t i = 0; i < told.objects.size(); ++i)
      translate(told.objects[i].name, real.objects[i].name);
    return told == real;
  }

  /// A story may leave out silent steps, but must not add any.
  WorldSet take(const WorldSet &from, size_t line, bool mayRename) {
    WorldSet next;
    for (Worlds::Id world : from)
      for (Worlds::Move &move : worlds.movesOf(world))
        if (fits(actions[line], move.step.action, world, mayRename)) {
          EXPECT_EQ(story.lines[line].isHidden,
                    move.isSilent && actions[line].kind != ActionKind::Tau);
          next.insert(worlds.follow(move, worlds.valuesOf(world)));
        }
    return close(next);
  }

  /// Once the same worlds come again, the loop can go on for ever.
  void confirmLoop(WorldSet now) {
    ASSERT_LT(*story.loopStart, actions.size());
    for (std::set<WorldSet> seen; seen.insert(now).second;)
      for (size_t line = *story.loopStart; line < actions.size(); ++line)
        now = take(now, line, /*mayRename=*/true);
    EXPECT_FALSE(now.empty()) << "the loop cannot be repeated";
  }

  bool isReasonTrue(Worlds::Id world) {
    Bindings values(formula.variables.size());
    for (auto [variable, name] : reported)
      values[variable] = bindingOf(name, world);
    return Evaluator(worlds, formula)
               .holds(reason->part, worlds.with(world, values)) ==
           reason->holds;
  }

  /// The story's actions alone must make the reason true, from some line on.
  void confirmOnScript(bool isFromStart) {
    // A loop with other names is repeated only up to renaming.
    if (story.loopStart && names.spellings.size() > constantCount &&
        formula[reason->part].kind == Kind::Forever)
      return;
    Script script;
    script.loopStart = story.loopStart;
    for (auto [action, line] : llvm::zip(actions, story.lines))
      script.actions.push_back(line.isHidden ? Action() : action);
    Model model = worlds.model;
    model.constants = names;
    Worlds places(model, {});
    places.effort = SIZE_MAX;
    Bindings values(formula.variables.size());
    for (auto [variable, name] : reported)
      values[variable].name = name;
    Evaluator evaluator(places, formula);
    for (; script.position <= (isFromStart ? 0 : actions.size());
         ++script.position)
      if (evaluator.holds(reason->part,
                          places.find(std::make_shared<Script>(script),
                                      values)) == reason->holds)
        return;
    ADD_FAILURE() << "the story does not show its reason";
  }

  Worlds &worlds;
  const claim::Formula &formula;
  sem::Story story;
  std::optional<logic::Reason> reason;
  /// The model's constants, and then the other names of the story.
  Constants names;
  size_t constantCount;
  std::vector<Action> actions;
  std::map<size_t, Name> reported;
};

} // namespace

unsigned countVisible(const sem::Story &story) {
  return llvm::count_if(story.lines, [](const sem::Story::Line &line) {
    return !line.isHidden && !line.action.isSilent();
  });
}

void expectConfirmed(Worlds &worlds, const claim::Formula &formula,
                     const logic::Outcome &outcome) {
  Replay(worlds, formula, outcome).confirm();
}

} // namespace rtmpi::test::naive
