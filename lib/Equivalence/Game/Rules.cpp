#include "Equivalence/Game/Rules.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using Role = Answer::Role;

/// In a `ChallengeId`, these stand for the challenges that have no edge.
static constexpr uint32_t noEdge = UINT32_MAX, objection = UINT32_MAX - 1;

StringRef Position::encode(sem::Encoder &encoder, bool keepsNames) const {
  Renumbering renumber;
  encoder.start(9 + states[0].names.size() + states[1].names.size() +
                owed.encodedSize());
  for (const ConcreteState &state : states) {
    encoder.write(state.orbit);
    encoder.write(state.names.size());
    for (uint32_t name : state.names)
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
  for (ConcreteState &state : position.states) {
    state.orbit = decoder.number();
    state.names.resize(decoder.number());
    for (uint32_t &name : state.names)
      name = decoder.number();
  }
  if (!decoder.atEnd()) {
    position.kind = static_cast<Kind>(decoder.number());
    position.attacker = decoder.number();
    position.renamed = decoder.number();
    for (uint8_t &side : position.sides)
      side = decoder.number();
    position.owed = StoredAction::decode(decoder);
  }
  return position;
}

Position Rules::start() const {
  Position position;
  for (unsigned side : {0, 1})
    position.states[side].orbit = graphs[side]->initial;
  return position;
}

void Rules::forEachChallenge(const Position &position, Visitor visit) const {
  if (position.kind == Position::Kind::Renaming)
    forEachChallengeBy(position, position.attacker, objection, visit);
  if (position.kind != Position::Kind::Pair)
    return forEachChallengeBy(position, position.attacker, noEdge, visit);
  for (unsigned attacker : {0, 1}) {
    // A state and its renaming must be equivalent in any game.
    if (onlyAttacker == 1 - attacker && position.sides[0] != position.sides[1])
      continue;
    const sem::Orbit &orbit = orbitOf(position, attacker);
    // Visible ones first: they fail soonest, and explain best.
    for (uint32_t edge : orderEdges(graphOf(position, attacker),
                                    position.states[attacker].orbit))
      forEachChallengeBy(position, attacker, edge, visit);
    if (equivalence == Equivalence::DivergencePreserving && orbit.diverges &&
        !orbitOf(position, 1 - attacker).diverges)
      forEachChallengeBy(position, attacker, noEdge, visit);
  }
}

void Rules::forEachChallengeBy(const Position &position, unsigned attacker,
                               uint32_t edge, Visitor visit) const {
  const ConcreteState &state = position.states[attacker];
  uint32_t instance = 0;
  auto offer = [&](const ConcreteStep &step) {
    if (!orbitOf(position, 1 - attacker).mayAlsoDo(step.action))
      visit({edge, instance, attacker},
            {attacker, step,
             edge == noEdge && position.kind == Position::Kind::Pair,
             edge == objection});
    ++instance;
  };
  if (edge == noEdge || edge == objection)
    return offer({nullptr, position.owed, state, {}});
  const OrbitGraph &graph = graphOf(position, attacker);
  forEachInstance(graph, graph.edgesOf(state.orbit)[edge], state.names,
                  position.states[1 - attacker].names, 0, offer);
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
  pair.states = position.states;
  pair.sides = position.sides;
  return pair;
}

/// The positions in `action` of the extruded names that `state` holds. Only a
/// machine can extrude a name that the other side holds too.
static NameList findClashes(const ConcreteState &state,
                            const StoredAction &action) {
  NameList clashes;
  for (uint32_t i = 0; i < action.names.size(); ++i)
    if (action.names[i].isExtruded &&
        llvm::is_contained(state.names, action.names[i].name.index()))
      clashes.push_back(i);
  return clashes;
}

/// Gives the defender a new name for the one at `object` in `action`.
static Position rename(Position position, unsigned defender,
                       const StoredAction &action, uint32_t object) {
  Renumbering taken{position.states[1 - defender].names};
  taken(action);
  NameList &names = position.states[defender].names;
  uint32_t unused = 0;
  while (llvm::is_contained(taken.order, unused) ||
         llvm::is_contained(names, unused))
    ++unused;
  *llvm::find(names, action.names[object].name.index()) = unused;
  return position;
}

static Answer answerInRenaming(const Position &position, bool isObjection) {
  unsigned defender = 1 - position.attacker;
  Position next = rename(position, defender, position.owed, position.renamed);
  next.kind = Position::Kind::WeakAnswer;
  next.renamed = 0;
  if (!isObjection)
    return {Role::Follows, next};
  next.states[position.attacker] = position.states[defender];
  next.sides[position.attacker] = position.sides[defender];
  return {Role::Renames, pairOf(next)};
}

void Rules::findAnswers(const Position &position, const Challenge &challenge,
                        std::vector<Answer> &answers) const {
  answers.clear();
  if (position.kind == Position::Kind::Renaming)
    return answers.push_back(answerInRenaming(position, challenge.isObjection));
  unsigned defender = 1 - challenge.attacker;
  const StoredAction &action = challenge.step.action;
  Position after = pairOf(position);
  after.states[challenge.attacker] = challenge.step.target;

  if (equivalence == Equivalence::Weak) {
    after.kind = Position::Kind::WeakAnswer;
    after.attacker = challenge.attacker;
    after.owed = action;
    return addWeakAnswers(after, answers);
  }
  bool isStrong = equivalence == Equivalence::Strong;
  if (!isStrong && action.isSilent() && !challenge.isDivergence)
    answers.push_back({Role::Follows, after});
  if (!challenge.isDivergence)
    addSteps(after, defender, action, Role::Follows, answers);
  if (!isStrong)
    addSteps(position, defender, StoredAction(), Role::Defers, answers);
  // The defender stays equivalent to the attacker until it answers. So the pair
  // holds after a renaming just if neither can use the name.
  for (uint32_t object : findClashes(position.states[defender], action))
    answers.push_back(
        {Role::Renames, rename(position, defender, action, object)});
}

/// Lets the defender of `after` do `action`.
void Rules::addSteps(Position after, unsigned defender,
                     const StoredAction &action, Role role,
                     std::vector<Answer> &answers) const {
  ConcreteState from = after.states[defender];
  Renumbering known{after.states[1 - defender].names};
  known(after.owed);
  forEachStepWith(graphOf(after, defender), from, action, known.order, 0,
                  [&](const ConcreteStep &step) {
                    after.states[defender] = step.target;
                    answers.push_back({role, after, step.newNames});
                    if (step.newNames.empty())
                      return;
                    Renumbering old = known;
                    old(action);
                    for (uint32_t name : from.names)
                      old(name);
                    answers.back().oldNames = old.order;
                  });
}

void Rules::addWeakAnswers(Position pending,
                           std::vector<Answer> &answers) const {
  unsigned defender = 1 - pending.attacker;
  Position answered = pending;
  answered.owed = StoredAction();
  if (pending.owed.isSilent())
    answers.push_back({Role::Follows, pairOf(pending)});
  else
    addSteps(answered, defender, pending.owed, Role::Follows, answers);
  addSteps(pending, defender, StoredAction(), Role::Follows, answers);

  // A weak answer with nothing left to do is just its pair.
  for (Answer &answer : answers) {
    const sem::Orbit &orbit = orbitOf(answer.position, defender);
    if (answer.position.owed.isSilent() && orbit.silentCount == 0 &&
        !orbit.lacksSilent)
      answer.position = pairOf(answer.position);
  }

  pending.kind = Position::Kind::Renaming;
  for (uint32_t object : findClashes(pending.states[defender], pending.owed)) {
    pending.renamed = object;
    answers.push_back({Role::Follows, pending});
  }
}
