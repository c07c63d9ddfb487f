// Finds the steps of the real process that make up each stage of an outline.
//
// 1. The *goal* is the state of the stage, after all its inert steps and
//    without its garbage. A real state is compared with it by its `Projection`.
// 2. The stage starts with a step whose target has that normal form. Then the
//    real process takes each inert step that its projection has.
// 3. Where inert steps never end, the goal is the stage's state as it is. A
//    search then tries silent steps, from the state that is most like it.

#include "Semantics/Story/Plot.h"
#include "Semantics/Story/Projection.h"
#include "Semantics/Story/Tellers.h"
#include "Support/Bounds.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::sem;
using Move = Narrator::Move;

/// Work is counted in atoms. One that a search stores costs more.
static constexpr uint64_t leastWork = 100'000, workToStore = 16;

namespace {

struct ProcessTeller {
  void aimAt(const Outline::Stage &stage);
  bool isGoal(const Soup &image) {
    return digestOf(image) == digestOf(goal) &&
           narrator.canonicalFormOf(image) == narrator.canonicalFormOf(goal);
  }
  Soup look(const Scene &scene, uint64_t weight = 1) {
    budget.spend(weight * (scene.births.size() + 1));
    return projection.project(scene.state.soup);
  }
  bool rest(Soup &image);
  bool takeInertStep(Scene &scene, Soup &image);
  bool comesToGoal(Scene &scene);
  std::optional<Scene> search(std::vector<Scene> found);
  std::optional<Scene> takeStage(const Scene &scene,
                                 const Outline::Stage &stage, bool isInLoop);

  Narrator &narrator;
  Projection projection;
  ProcessSystem &searched;
  const bool listsEveryStep;
  Budget budget{leastWork + bounds::runWork.under(searched.limits)};
  Plot plot{narrator};
  Soup goal = {};
  bool goalRests = false;
};

} // namespace

bool ProcessTeller::rest(Soup &image) {
  uint64_t work = 0;
  bool rests = listsEveryStep || projection.rest(image, work);
  return budget.spend(work / workToStore) && rests;
}

void ProcessTeller::aimAt(const Outline::Stage &stage) {
  goal.decode(searched.unpack(stage.state));
  for (Name &word : goal.words)
    if (word.isVisible())
      word = narrator.nameFor(word.isFree()
                                  ? StringRef(stage.names[word.index()])
                                  : searched.universe.constantSpelling(word));
  goal.freeCount = 0;
  projection.dropGarbage(goal);
  Soup rested = goal;
  if ((goalRests = rest(rested)))
    goal = std::move(rested);
}

bool ProcessTeller::takeInertStep(Scene &scene, Soup &image) {
  auto step = projection.firing.confluence->findInertStep(image);
  if (!step || listsEveryStep || budget.isSpent())
    return false;
  const Program &code = projection.firing.spawner.program;
  Name channel = channelOf(code, image, step->sender);
  Soup wanted = image;
  fire(projection.firing.spawner, wanted, step->sender, step->receiver);
  projection.dropGarbage(wanted);
  std::vector<Move> moves = narrator.movesOf(scene.state, {});
  for (size_t i = 0; i < moves.size(); ++i) {
    const Move &move = moves[i];
    if (projection.imageOf(move.offer.prefix) != step->sender.prefix ||
        (move.receiver && channelOf(narrator.code(), move.opened->state.soup,
                                    move.offer) != channel))
      continue;
    Scene next = *plot.take(scene, moves, i, nullptr, /*isInert=*/true);
    if (Soup reached = look(next); digestOf(reached) == digestOf(wanted)) {
      scene = std::move(next);
      image = std::move(reached);
      return true;
    }
  }
  return false;
}

/// The projection goes first, because its steps cost much less.
bool ProcessTeller::comesToGoal(Scene &scene) {
  Soup image = look(scene);
  if (Soup ahead = image; !goalRests || !rest(ahead) || !isGoal(ahead))
    return false;
  while (takeInertStep(scene, image))
    continue;
  return isGoal(image);
}

static uint64_t distanceBetween(const Soup &left, const Soup &right) {
  std::map<uint64_t, int64_t> surplus;
  for (Atom atom : left.atoms)
    surplus[digestOf(left, atom)] += atom.count;
  for (Atom atom : right.atoms)
    surplus[digestOf(right, atom)] -= atom.count;
  uint64_t distance = 0;
  for (auto [digest, count] : surplus)
    distance += std::abs(count);
  return distance;
}

std::optional<Scene> ProcessTeller::search(std::vector<Scene> found) {
  std::multimap<uint64_t, Scene> agenda;
  llvm::StringSet<> seen;
  while (!budget.isSpent()) {
    for (Scene &scene : std::exchange(found, {})) {
      Soup image = look(scene, workToStore);
      if (isGoal(image))
        return std::move(scene);
      if (seen.insert(narrator.canonicalFormOf(image)).second)
        agenda.emplace(distanceBetween(image, goal), std::move(scene));
    }
    if (agenda.empty())
      break;
    Scene scene = std::move(agenda.extract(agenda.begin()).mapped());
    std::vector<Move> moves = narrator.movesOf(scene.state, {});
    for (size_t i = 0; i < moves.size() && budget.spend(scene.births.size());
         ++i) {
      const Soup &soup = scene.state.soup;
      bool isLoneTau = !moves[i].receiver &&
                       moves[i].offer.atom == moves[i].places[0] &&
                       isWholeAtom(narrator.code(), soup, moves[i].offer);
      found.push_back(*plot.take(scene, moves, i, nullptr, isLoneTau));
    }
  }
  return std::nullopt;
}

std::optional<Scene> ProcessTeller::takeStage(const Scene &scene,
                                              const Outline::Stage &stage,
                                              bool isInLoop) {
  aimAt(stage);
  // The stage may be an inert step that has been taken already.
  bool mayStay =
      stage.action.isSilent() && !listsEveryStep && isGoal(look(scene));
  if (mayStay && !isInLoop)
    return scene;
  std::vector<Move> moves = narrator.movesOf(scene.state, stage.action);
  std::vector<Scene> tried;
  for (size_t i = 0; i < moves.size() && !budget.isSpent(); ++i) {
    auto next = plot.take(scene, moves, i, &stage, /*isInert=*/false);
    if (next && comesToGoal(*next))
      return next;
    if (next)
      tried.push_back(std::move(*next));
  }
  return mayStay && goalRests ? scene : search(std::move(tried));
}

size_t sem::tellProcess(Simulator &real, System &searched,
                        const Outline &outline, Story &story,
                        std::optional<StuckTerm> *end) {
  story.gapStart = 0;
  const Program &shared = *real.system().narratedCode();
  const Universe &universe = real.system().universe;
  auto code = ProcessSystem::compile(
      *shared.module, universe, real.limits(), InertSteps::SkipFreely,
      searched.dropsGarbage() ? Garbage::Drop : Garbage::Keep);
  if (llvm::errorToBool(code.takeError()))
    return 0;
  Narrator narrator(shared, universe);
  ProcessTeller teller{narrator,
                       {narrator.code(), **code, universe},
                       static_cast<ProcessSystem &>(searched),
                       outline.listsEveryStep};
  teller.aimAt(
      {.action = {}, .state = llvm::cantFail(searched.initialState())});
  std::optional<Scene> scene = teller.plot.start();
  if (!teller.comesToGoal(*scene) && !(scene = teller.search({*scene})))
    return 0;

  size_t told = 0;
  std::optional<uint32_t> entry;
  for (; told < outline.stages.size(); ++told) {
    if (outline.loopStart == told)
      entry = scene->lastEvent;
    auto next =
        teller.takeStage(*scene, outline.stages[told], entry.has_value());
    if (!next)
      break;
    scene = std::move(next);
  }
  // All of a stuck state is garbage.
  bool isWhole = told == outline.stages.size(),
       isStuck = teller.goal.componentCount() == 0;
  teller.plot.narrate(
      *scene, entry, entry || outline.endsAtRest || isStuck || !isWhole, story);
  story.gapStart = isWhole ? std::nullopt : std::optional(story.lines.size());
  if (end && isWhole) {
    Soup &soup = scene->state.soup;
    soup.mergeEqualAtoms(0);
    llvm::erase_if(soup.atoms, [](Atom atom) { return atom.count == 0; });
    *end = describeStuckTerm(narrator.portray(scene->state));
  }
  return told;
}
