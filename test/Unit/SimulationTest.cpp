// Replays, random walks and menus against the traces of a state space.

#include "IR/Spelling.h"
#include "Semantics/Simulation/Search.h"
#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

namespace rtmpi::test {
namespace {

using llvm::cantFail;
using States = std::set<lts::StateId>;

constexpr auto hidden = sem::SilentSteps::Hidden;

/// A pool name gains a mark, as a constant may be spelled like one.
trace::Event actionOf(StringRef label, const sem::Universe &universe) {
  auto nameOf = [&](StringRef text) {
    for (uint32_t index = 0; index < universe.constantCount(); ++index) {
      StringRef constant = universe.constantSpelling(sem::Name::fixed(index));
      if (spellLabelName(constant) == text)
        return constant.str();
    }
    return "#" + text.str();
  };
  auto [kind, rest] = label.split('(');
  if (rest.empty())
    return {ActionKind::Input, nameOf(label)};
  auto [channel, objects] = rest.drop_back().split(", ");
  trace::Event action{kind == "send" ? ActionKind::Output : ActionKind::Input,
                      nameOf(channel)};
  while (!objects.empty()) {
    StringRef object;
    std::tie(object, objects) = objects.split(", ");
    bool isExtruded = object.consume_front("fresh(");
    action.objects.push_back({nameOf(object.rtrim(')')), isExtruded});
  }
  return action;
}

/// Silent steps, then `label`.
States after(const lts::Lts &lts, States states, lts::LabelId label) {
  for (size_t size = 0; std::exchange(size, states.size()) != states.size();)
    for (auto [from, each, to] : lts.transitions)
      if (each == lts::Lts::tau && states.contains(from))
        states.insert(to);
  States targets;
  for (auto [from, each, to] : lts.transitions)
    if (each == label && states.contains(from))
      targets.insert(to);
  return targets;
}

bool replays(sem::Simulator &simulator, const trace::Trace &actions) {
  return cantFail(sem::Replay(simulator, simulator.start(), actions, hidden)
                      .run(actions.size()));
}

/// Walks through the state space, and tries every label at every point.
Sample replayIsExact(Compiler &compiler, ModelRef model) {
  std::optional<lts::Lts> lts = compiler.tryExplore(model, View::pool(2), 200);
  if (!lts || !compiler.tryExplore(model, View::orbits(), 200))
    return Sample::Skipped;
  auto simulator = cantFail(sem::Simulator::create(model, {}));
  Random random(lts->transitions.size());
  States states{lts->initial};
  trace::Trace actions;
  std::string text;
  while (actions.size() < 5) {
    std::vector<std::pair<trace::Event, States>> possible;
    for (lts::LabelId label : lts->labels.ids()) {
      if (label == lts::Lts::truncated)
        continue;
      actions.push_back(
          label == lts::Lts::tau
              ? trace::Event()
              : actionOf(lts->labels[label], simulator->system().universe));
      States targets = after(*lts, states, label);
      EXPECT_EQ(replays(*simulator, actions), !targets.empty())
          << text << trace::spell(actions.back());
      if (!targets.empty())
        possible.emplace_back(actions.back(), targets);
      actions.pop_back();
    }
    if (possible.empty())
      break;
    std::tie(actions.emplace_back(), states) = random.pick(possible);
    text += trace::spell(actions.back()) + " ";
  }
  return actions.size() > 1 ? Sample::Complete : Sample::Trivial;
}

/// What a random walk does is on the menu, and can be replayed.
Sample walksAgree(Compiler &compiler, ModelRef model) {
  if (!compiler.tryExplore(model, View::orbits(), 200))
    return Sample::Skipped;
  auto simulator = cantFail(sem::Simulator::create(model, {}));
  std::mt19937_64 random(1);
  sem::Situation situation = simulator->start();
  trace::Trace actions;
  while (actions.size() < 8) {
    sem::Menu menu = cantFail(sem::Menu::create(*simulator, situation, hidden));
    sem::Replay step(*simulator, situation, random, hidden);
    bool isFound = cantFail(step.run(1));
    EXPECT_EQ(isFound, !menu.entries.empty());
    if (!isFound)
      break;
    for (const sem::MenuEntry &entry : menu.entries)
      EXPECT_FALSE(cantFail(menu.outcomesOf(entry.action)).empty())
          << entry.text();
    sem::Leg move = step.path().back();
    EXPECT_TRUE(llvm::any_of(menu.entries, [&](const sem::MenuEntry &entry) {
      return trace::spell(move.action, entry.gaps) == entry.text();
    })) << trace::spell(move.action);
    simulator->reserveNames(move.action);
    actions.push_back(move.action);
    situation = move.target;
  }
  EXPECT_TRUE(replays(*simulator, actions));
  return actions.size() > 1 ? Sample::Complete : Sample::Trivial;
}

void checkModels(Sample (*property)(Compiler &, ModelRef)) {
  checkProperty({100, 25}, randomProcess, [&](const std::string &source) {
    Compiler compiler;
    return property(compiler, compiler.readProcess(source));
  });
  checkProperty({300, 25}, randomOrbitFiniteMachine,
                [&](const std::string &source) {
                  Compiler compiler;
                  return property(compiler, compiler.readMachine(source));
                });
}

TEST(Simulation, ReplayIsExact) { checkModels(replayIsExact); }

TEST(Simulation, WalksAgree) { checkModels(walksAgree); }

} // namespace
} // namespace rtmpi::test
