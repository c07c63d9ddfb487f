#include "Equivalence/Game/Rules.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using Role = Answer::Role;

/// In a `ChallengeId`, these stand for the challenges that have no edge.
static constexpr uint32_t noEdge = UINT32_MAX, objection = UINT32_MAX - 1;

StringRef Position::encode(sem::Encoder &encoder, bool keepsNames) const {
  Renumbering renumber;
  encoder.start(9 + places[0].names.size() + places[1].names.size() +
                owed.encodedSize());
  for (const Place &place : places) {
    encoder.write(place.node);
    encoder.write(place.names.size());
    for (uint32_t name : place.names)
      encoder.write(keepsNames ? name : renumber(name));
  }
  if (kind != Kind::Pair || sides[0] == sides[1]) {
    encoder.write(static_cast<uint32_t>(kind));
    encoder.write(attacker);
    encoder.write(renamed);
    encoder.write(sides[0]);
    encoder.write(sides[1]);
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
    position.kind = static_cast<Kind>(decoder.number());
    position.attacker = decoder.number();
    position.renamed = decoder.number();
    for (uint8_t &side : position.sides)
      side = decoder.number();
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
    llvm::function_ref<void(ChallengeId, const Challenge &)> visit) const {
  if (position.kind == Position::Kind::Renaming)
    forEachChallengeBy(position, position.attacker, objection, visit);
  if (position.kind != Position::Kind::Pair)
    return forEachChallengeBy(position, position.attacker, noEdge, visit);
  for (unsigned attacker : {0, 1}) {
    const Node &node = nodeOf(position, attacker);
    // Visible ones first: they fail soonest, and explain best.
    for (uint32_t edge :
         moverOf(position, attacker).orderEdges(position.places[attacker].node))
      forEachChallengeBy(position, attacker, edge, visit);
    if (equivalence == Equivalence::DivergencePreserving && node.diverges &&
        !nodeOf(position, 1 - attacker).diverges)
      forEachChallengeBy(position, attacker, noEdge, visit);
  }
}

void Rules::forEachChallengeBy(
    const Position &position, unsigned attacker, uint32_t edge,
    llvm::function_ref<void(ChallengeId, const Challenge &)> visit) const {
  const Place &place = position.places[attacker];
  uint32_t instance = 0;
  auto offer = [&](const Move &move) {
    if (!nodeOf(position, 1 - attacker).mayAlsoDo(move.label))
      visit({edge, instance, attacker},
            {attacker, move,
             edge == noEdge && position.kind == Position::Kind::Pair,
             edge == objection});
    ++instance;
  };
  if (edge == noEdge || edge == objection)
    return offer({nullptr, position.owed, place, {}});
  const Mover &mover = moverOf(position, attacker);
  mover.forEachInstance(place, mover.graph.edgesOf(place.node)[edge],
                        position.places[1 - attacker].names, 0, offer);
}

Challenge Rules::challengeAt(const Position &position,
                             ChallengeId challengeId) const {
  Challenge found;
  forEachChallengeBy(position, challengeId.attacker, challengeId.edge,
                     [&](ChallengeId each, const Challenge &challenge) {
                       if (each.instance == challengeId.instance)
                         found = challenge;
                     });
  return found;
}

static Position pairOf(const Position &position) {
  Position pair;
  pair.places = position.places;
  pair.sides = position.sides;
  return pair;
}

/// The positions in `label` of the extruded names that `place` holds. Only a
/// machine can extrude a name that the other side holds too.
static NameList findClashes(const Place &place, const Label &label) {
  NameList clashes;
  for (uint32_t i = 0; i < label.names.size(); ++i)
    if (label.names[i].isExtruded &&
        llvm::is_contained(place.names, label.names[i].name.index()))
      clashes.push_back(i);
  return clashes;
}

/// Gives the defender a new name for the one at `object` in `label`.
static Position rename(Position position, unsigned defender, const Label &label,
                       uint32_t object) {
  Renumbering taken{position.places[1 - defender].names};
  taken(label);
  NameList &names = position.places[defender].names;
  uint32_t unused = 0;
  while (llvm::is_contained(taken.order, unused) ||
         llvm::is_contained(names, unused))
    ++unused;
  *llvm::find(names, label.names[object].name.index()) = unused;
  return position;
}

static Answer answerInRenaming(const Position &position, bool isObjection) {
  unsigned defender = 1 - position.attacker;
  Position next = rename(position, defender, position.owed, position.renamed);
  next.kind = Position::Kind::WeakAnswer;
  next.renamed = 0;
  if (!isObjection)
    return {Role::Follows, next};
  next.places[position.attacker] = position.places[defender];
  next.sides[position.attacker] = position.sides[defender];
  return {Role::Renames, pairOf(next)};
}

void Rules::findAnswers(const Position &position, const Challenge &challenge,
                        std::vector<Answer> &answers) const {
  answers.clear();
  if (position.kind == Position::Kind::Renaming)
    return answers.push_back(answerInRenaming(position, challenge.isObjection));
  unsigned defender = 1 - challenge.attacker;
  const Label &label = challenge.move.label;
  Position after = pairOf(position);
  after.places[challenge.attacker] = challenge.move.target;

  if (equivalence == Equivalence::Weak) {
    after.kind = Position::Kind::WeakAnswer;
    after.attacker = challenge.attacker;
    after.owed = label;
    return addWeakAnswers(after, answers);
  }
  bool isStrong = equivalence == Equivalence::Strong;
  if (!isStrong && label.isSilent() && !challenge.isDivergence)
    answers.push_back({Role::Follows, after});
  if (!challenge.isDivergence)
    addMoves(after, defender, label, Role::Follows, answers);
  if (!isStrong)
    addMoves(position, defender, Label(), Role::Defers, answers);
  // The defender stays equivalent to the attacker until it answers. So the pair
  // holds after a renaming just if neither can use the name.
  for (uint32_t object : findClashes(position.places[defender], label))
    answers.push_back(
        {Role::Renames, rename(position, defender, label, object)});
}

/// Lets the defender of `after` do `label`.
void Rules::addMoves(Position after, unsigned defender, const Label &label,
                     Role role, std::vector<Answer> &answers) const {
  Place from = after.places[defender];
  Renumbering known{after.places[1 - defender].names};
  known(after.owed);
  moverOf(after, defender)
      .forEachAnswer(from, label, known.order, 0, [&](const Move &move) {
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

void Rules::addWeakAnswers(Position pending,
                           std::vector<Answer> &answers) const {
  unsigned defender = 1 - pending.attacker;
  Position answered = pending;
  answered.owed = Label();
  if (pending.owed.isSilent())
    answers.push_back({Role::Follows, pairOf(pending)});
  else
    addMoves(answered, defender, pending.owed, Role::Follows, answers);
  addMoves(pending, defender, Label(), Role::Follows, answers);

  // A weak answer with nothing left to do is just its pair.
  for (Answer &answer : answers) {
    const Node &node = nodeOf(answer.position, defender);
    if (answer.position.owed.isSilent() && node.silentCount == 0 &&
        !node.lacksSilent)
      answer.position = pairOf(answer.position);
  }

  pending.kind = Position::Kind::Renaming;
  for (uint32_t object : findClashes(pending.places[defender], pending.owed)) {
    pending.renamed = object;
    answers.push_back({Role::Follows, pending});
  }
}
