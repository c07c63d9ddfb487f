// Finds the steps of the real process that make up each stage of an outline.
//
// 1. The *goal* is the state of the stage, after all its inert steps and
//    without its garbage. A real state is compared with it by its `Projection`.
// 2. The stage starts with a step whose target has that normal form. Then the
//    real process takes each inert step that its projection has.
// 3. Where inert steps never end, the goal is the stage's state as it is. A
//    search then tries silent steps, from the state that is most like it.

#include "Semantics/Process/Display/Narrator.h"
#include "Semantics/Story/Projection.h"
#include "Semantics/Story/Story.h"
#include "Support/Bounds.h"

#include <map>
#include <numeric>

using namespace rtmpi;
using namespace rtmpi::sem;
using Move = Narrator::Move;

/// Work is counted in atoms. One that a search stores costs more.
static constexpr uint64_t leastWork = 100'000, workToStore = 16;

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

namespace {

/// A state whose components can be recognised again in a shorter run.
struct Scene {
  /// The event that made a component, and its number among those it made.
  using Birth = std::pair<uint32_t, uint32_t>;

  std::array<Birth, 2> actorsOf(const Move &move) const {
    return {births[move.places[0]], births[move.places[1]]};
  }

  NamedState state;
  /// Each atom has one.
  std::vector<Birth> births = {};
  uint32_t lastEvent = 0;
};

/// Follows who is who. Of the components that a step makes, one is the heir to
/// the actor's lifeline. A lone message stays on the lifeline of its sender.
struct Lifelines {
  uint32_t of(uint32_t place, const std::string &name) {
    uint32_t id = Story::model + 1 + owners[place];
    story.lifelines.resize(std::max<size_t>(story.lifelines.size(), id + 1));
    if (story.lifelines[id].empty())
      story.lifelines[id] = name;
    return id;
  }

  /// It is 0 for a message, and highest for what can act in the same way again.
  unsigned likeness(const Soup &soup, uint32_t atom, PrefixId fired) const {
    Head head = soup.headOf(soup.atoms[atom]);
    if (head.isOwned())
      return 0;
    unsigned most = head.kind() == Head::Replication ? 3 : 1;
    forEachOffer(program, soup, atom, [&](Offer offer) {
      const CompiledPrefix &prefix = program.prefixes[offer.prefix];
      if (offer.prefix == fired)
        most = 3;
      else if (prefix.kind == ActionKind::Output &&
               isWholeAtom(program, soup, offer) &&
               prefix.continuation.code.front().op == Instruction::Nil)
        most = 0;
      else if (prefix.definition == program.prefixes[fired].definition)
        most = std::max(most, 2U);
    });
    return most;
  }

  void follow(const Move &move, const NamedState &next) {
    std::vector<uint32_t> before = std::exchange(owners, {});
    std::array<std::pair<unsigned, uint32_t>, 2> heirs = {};
    for (uint32_t origin : next.origins) {
      unsigned side = origin == move.places[0] ? 0 : 1, like = 0;
      uint32_t atom = owners.size();
      if (origin == move.places[side])
        like = likeness(next.soup, atom,
                        (side == 0 ? move.offer : *move.receiver).prefix);
      heirs[side] = std::max(heirs[side], {like, atom});
      owners.push_back(like == 0 ? before[origin] : count++);
    }
    for (auto [heir, place] : llvm::zip(heirs, move.places))
      if (heir.first != 0)
        owners[heir.second] = before[place];
  }

  const Program &program;
  Story &story;
  /// A number for the lifeline of each atom.
  std::vector<uint32_t> owners;
  uint32_t count = owners.size();
};

/// Stands for a step that is no stage of the outline.
const Outline::Stage silentStep{};

struct Event {
  uint32_t previous = 0;
  const Outline::Stage *stage = &silentStep;
  std::array<Scene::Birth, 2> actors = {};
  /// Its position among the moves of those actors.
  uint32_t rank = 0;
  bool isNeeded = false;
};

/// A tree of the steps that have been tried.
struct Plot {
  Scene start() {
    Scene scene{narrator.start(/*keepsCopies=*/true)};
    for (uint32_t i = 0; i < scene.state.soup.atoms.size(); ++i)
      scene.births.emplace_back(0, i);
    return scene;
  }

  /// Takes `moves[chosen]`, as `stage` or else as a silent step before the
  /// next. An inert step is told only if another step needs it.
  std::optional<Scene> take(const Scene &scene, ArrayRef<Move> moves,
                            size_t chosen, const Outline::Stage *stage,
                            bool isInert) {
    const Move &move = moves[chosen];
    uint32_t rank = llvm::count_if(moves.take_front(chosen), [&](auto &each) {
      return each.places == move.places;
    });
    events.push_back(
        {scene.lastEvent, stage, scene.actorsOf(move), rank, !isInert});
    return after(scene, move, events.size() - 1);
  }

  /// Adds the steps that lead to `end`. A loop starts after the event `entry`.
  void narrate(const Scene &end, std::optional<uint32_t> entry, bool tellsAll,
               Story &story) {
    std::vector<uint32_t> told;
    for (uint32_t id = end.lastEvent; id != 0; id = events[id].previous) {
      if (!tellsAll && !events[id].isNeeded)
        continue;
      told.push_back(id);
      for (Scene::Birth actor : events[id].actors)
        events[actor.first].isNeeded = true;
    }
    Scene scene = start();
    Lifelines lifelines{narrator.code(), story,
                        std::vector<uint32_t>(scene.births.size())};
    std::iota(lifelines.owners.begin(), lifelines.owners.end(), 0);
    for (uint32_t id : llvm::reverse(told)) {
      const Event &event = events[id];
      if (entry == event.previous)
        story.loopStart = story.lines.size();
      Story::Line &line = story.lines.emplace_back(
          Story::Line{event.stage->action, event.stage->isHidden});
      std::vector<Move> moves = narrator.movesOf(scene.state, line.action);
      uint32_t rank = event.rank;
      const Move &move = *llvm::find_if(moves, [&](const Move &each) {
        return scene.actorsOf(each) == event.actors && rank-- == 0;
      });
      Portrait portrait = narrator.portray(*move.opened);
      line.deed.text = portrait.tellStep(move.offer, move.receiver);
      line.deed.way =
          narrator.findTold(ArrayRef(moves.data(), &move), line.deed.text)
              .size();
      line.actor = lifelines.of(move.places[0], portrait.nameOwner(move.offer));
      if (move.receiver) {
        line.partner =
            lifelines.of(move.places[1], portrait.nameOwner(*move.receiver));
        line.message = portrait.spellPrefix(move.offer);
      }
      scene = *after(scene, move, id);
      lifelines.follow(move, scene.state);
    }
  }

  std::optional<Scene> after(const Scene &scene, const Move &move,
                             uint32_t event) {
    auto state = narrator.take(move, events[event].stage->action);
    if (!state)
      return std::nullopt;
    Scene next{std::move(*state), {}, event};
    uint32_t count = 0;
    for (uint32_t origin : next.state.origins)
      next.births.push_back(llvm::is_contained(move.places, origin)
                                ? Scene::Birth(event, count++)
                                : scene.births[origin]);
    return next;
  }

  Narrator &narrator;
  std::vector<Event> events = {Event()};
};

struct ProcessTeller {
  void aimAt(const Outline::Stage &stage) {
    goal = narrator.adopt(searched.unpack(stage.state), stage.names,
                          searched.universe);
    projection.dropGarbage(goal);
    Soup rested = goal;
    if ((goalRests = rest(rested)))
      goal = std::move(rested);
  }

  bool isGoal(const Soup &image) { return narrator.areAlike(image, goal); }
  Soup look(const Scene &scene, uint64_t weight = 1) {
    budget.spend(weight * (scene.births.size() + 1));
    return projection.project(scene.state.soup);
  }

  bool rest(Soup &image) {
    uint64_t work = 0;
    bool rests = listsEveryStep || projection.rest(image, work);
    return budget.spend(work / workToStore) && rests;
  }

  bool takeInertStep(Scene &scene, Soup &image) {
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
          (move.receiver && channelOf(narrator.code(), move.opened->soup,
                                      move.offer) != channel))
        continue;
      Scene next = *plot.take(scene, moves, i, &silentStep, /*isInert=*/true);
      if (Soup reached = look(next); digestOf(reached) == digestOf(wanted)) {
        scene = std::move(next);
        image = std::move(reached);
        return true;
      }
    }
    return false;
  }

  /// The projection goes first, because its steps cost much less.
  bool comesToGoal(Scene &scene) {
    Soup image = look(scene);
    if (Soup ahead = image; !goalRests || !rest(ahead) || !isGoal(ahead))
      return false;
    while (takeInertStep(scene, image))
      continue;
    return isGoal(image);
  }

  std::optional<Scene> search(std::vector<Scene> found) {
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
        found.push_back(*plot.take(scene, moves, i, &silentStep, isLoneTau));
      }
    }
    return std::nullopt;
  }

  std::optional<Scene> takeStage(const Scene &scene,
                                 const Outline::Stage &stage, bool isInLoop) {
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
    *end = narrator.portray(scene->state).describeStuck();
  }
  return told;
}
