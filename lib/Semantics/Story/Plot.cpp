#include "Semantics/Story/Plot.h"

#include <numeric>

using namespace rtmpi;
using namespace rtmpi::sem;
using Move = Narrator::Move;

static const trace::Event &actionOf(const Outline::Stage *stage) {
  static const trace::Event tau;
  return stage ? stage->action : tau;
}

Scene Plot::start() {
  Scene scene{narrator.start(/*keepsCopies=*/true)};
  for (uint32_t i = 0; i < scene.state.soup.atoms.size(); ++i)
    scene.births.emplace_back(0, i);
  return scene;
}

std::optional<Scene> Plot::after(const Scene &scene, const Move &move,
                                 uint32_t event) {
  auto state = narrator.take(move, actionOf(events[event].stage));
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

std::optional<Scene> Plot::take(const Scene &scene, ArrayRef<Move> moves,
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

namespace {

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

} // namespace

void Plot::narrate(const Scene &end, std::optional<uint32_t> entry,
                   bool tellsAll, Story &story) {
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
    Story::Line &line = story.lines.emplace_back(Story::Line{
        actionOf(event.stage), event.stage && event.stage->isHidden});
    std::vector<Move> moves = narrator.movesOf(scene.state, line.action);
    uint32_t rank = event.rank;
    const Move &move = *llvm::find_if(moves, [&](const Move &each) {
      return scene.actorsOf(each) == event.actors && rank-- == 0;
    });
    Portrait portrait = narrator.portray(move.opened->state);
    line.deed.text = portrait.tellStep(move.offer, move.receiver);
    line.deed.way =
        narrator.findTold(ArrayRef(moves.data(), &move), line.deed.text).size();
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
