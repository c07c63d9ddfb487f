#include "Equivalence/Game/Rules.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using Role = Answer::Role;

/// In a ticket: the challenge that has no edge.
static constexpr uint32_t noEdge = UINT32_MAX;

StringRef Position::encode(sem::Encoder &encoder, bool keepsNames) const {
  Renumbering renumber;
  encoder.start(5 + places[0].names.size() + places[1].names.size() +
                owed.encodedSize());
  for (const Place &place : places) {
    encoder.write(place.node);
    encoder.write(place.names.size());
    for (uint32_t name : place.names)
      encoder.write(keepsNames ? name : renumber(name));
  }
  if (kind == Kind::Pursuit) {
    encoder.write(attacker);
    (keepsNames ? owed : renumber(owed)).encode(encoder);
  }
  return encoder.bytes();
}

Position Position::decode(StringRef bytes) {
  sem::Decoder decoder(bytes);
  Position position;
  for (Place &place : position.places) {
    place.node = decoder.number();
    place.names.resize(decoder.number());
    for (uint32_t &name : place.names)
      name = decoder.number();
  }
  if (!decoder.atEnd()) {
    position.kind = Kind::Pursuit;
    position.attacker = decoder.number();
    position.owed = Label::decode(decoder);
  }
  return position;
}

Position Rules::start() const {
  Position position;
  for (unsigned side : {0, 1})
    position.places[side].node = movers[side].graph.initial;
  return position;
}

void Rules::forEachChallenge(
    const Position &position,
    llvm::function_ref<void(Ticket, const Challenge &)> visit) const {
  if (position.kind == Position::Kind::Pursuit)
    return forEachChallengeBy(position, position.attacker, noEdge, visit);
  for (unsigned attacker : {0, 1}) {
    const Node &node = nodeOf(position, attacker);
    // Visible ones first: they fail soonest, and explain best.
    for (uint32_t i = 0; i < node.edgeCount; ++i)
      forEachChallengeBy(position, attacker,
                         (i + node.silentCount) % node.edgeCount, visit);
    if (equivalence == Equivalence::DivergencePreserving && node.diverges &&
        !nodeOf(position, 1 - attacker).diverges)
      forEachChallengeBy(position, attacker, noEdge, visit);
  }
}

void Rules::forEachChallengeBy(
    const Position &position, unsigned attacker, uint32_t edge,
    llvm::function_ref<void(Ticket, const Challenge &)> visit) const {
  const Place &place = position.places[attacker];
  uint32_t instance = 0;
  auto offer = [&](const Move &move) {
    if (!nodeOf(position, 1 - attacker).mayAlsoDo(move.label))
      visit({edge, instance, attacker},
            {attacker, move,
             edge == noEdge && position.kind == Position::Kind::Pair});
    ++instance;
  };
  if (edge == noEdge)
    return offer({nullptr, position.owed, place, {}});
  const Mover &mover = movers[attacker];
  mover.forEachInstance(place, mover.graph.edgesOf(place.node)[edge],
                        position.places[1 - attacker].names, 0, offer);
}

Challenge Rules::challengeAt(const Position &position, Ticket ticket) const {
  Challenge found;
  forEachChallengeBy(position, ticket.attacker, ticket.edge,
                     [&](Ticket each, const Challenge &challenge) {
                       if (each.instance == ticket.instance)
                         found = challenge;
                     });
  return found;
}

void Rules::findAnswers(const Position &position, const Challenge &challenge,
                        std::vector<Answer> &answers) const {
  answers.clear();
  unsigned defender = 1 - challenge.attacker;
  const Label &label = challenge.move.label;
  Position after;
  after.places = position.places;
  after.places[challenge.attacker] = challenge.move.target;

  if (equivalence == Equivalence::Weak) {
    addPursuit(
        {Position::Kind::Pursuit, after.places, challenge.attacker, label},
        answers);
  } else {
    bool isStrong = equivalence == Equivalence::Strong;
    if (!isStrong && label.isSilent() && !challenge.isDivergence)
      answers.push_back({Role::Follows, after});
    if (!challenge.isDivergence)
      addMoves(after, defender, label, Role::Follows, answers);
    if (!isStrong)
      addMoves(position, defender, Label(), Role::Defers, answers);
  }
  if (position.kind == Position::Kind::Pair)
    addRenamings(position, challenge, answers);
}

/// Lets the defender of `after` do `label`.
void Rules::addMoves(Position after, unsigned defender, const Label &label,
                     Role role, std::vector<Answer> &answers) const {
  Place from = after.places[defender];
  Renumbering known{after.places[1 - defender].names};
  known(after.owed);
  movers[defender].forEachAnswer(
      from, label, known.order, 0, [&](const Move &move) {
        after.places[defender] = move.target;
        answers.push_back({role, after, move.newNames});
        if (move.newNames.empty())
          return;
        Renumbering old = known;
        old(label);
        for (uint32_t name : from.names)
          old(name);
        answers.back().oldNames = old.order;
      });
}

void Rules::addPursuit(Position pursuit, std::vector<Answer> &answers) const {
  unsigned defender = 1 - pursuit.attacker;
  Position answered = pursuit;
  answered.owed = Label();
  if (pursuit.owed.isSilent())
    answers.push_back(
        {Role::Follows, {Position::Kind::Pair, pursuit.places, 0, {}}});
  else
    addMoves(answered, defender, pursuit.owed, Role::Follows, answers);
  addMoves(pursuit, defender, Label(), Role::Follows, answers);

  // A pursuit with nothing left to do is just its pair.
  for (Answer &answer : answers) {
    const Node &node = nodeOf(answer.position, defender);
    if (answer.position.owed.isSilent() && node.silentCount == 0 &&
        !node.lacksSilent)
      answer.position.kind = Position::Kind::Pair;
  }
}

// A machine may extrude a name that both sides hold. If the defender can never
// use it, the two are just as equivalent with the defender holding another
// instead.
void Rules::addRenamings(const Position &position, const Challenge &challenge,
                         std::vector<Answer> &answers) const {
  for (sem::Object object : challenge.move.label.names) {
    if (!object.isExtruded)
      continue;
    Position renamed = position;
    NameList &names = renamed.places[1 - challenge.attacker].names;
    auto *held = llvm::find(names, object.name.index());
    if (held == names.end())
      continue;
    uint32_t unused = 0;
    for (const Place &place : position.places)
      for (uint32_t name : place.names)
        unused = std::max(unused, name + 1);
    *held = unused;
    answers.push_back({Role::Renames, std::move(renamed)});
  }
}
