#include "Semantics/Process/Display/Narrator.h"

#include "Semantics/Process/Display/SourceNames.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/Hashing.h"

#include <numeric>

using namespace rtmpi;
using namespace rtmpi::sem;

Narrator::Narrator(const Program &shared, const Universe &universe)
    : shared(shared), universe(universe), program(separatePrefixes(shared)),
      recognizer(program) {
  for (PrefixId id : shared.prefixes.ids())
    for (size_t i = 0; i < shared.prefixes[id].sources.size(); ++i)
      sharedPrefixes.add(id);
  for (CompiledPrefix &prefix : program.prefixes)
    numberRestrictions(prefix.continuation, prefix.slotCount);
  for (Body &body : program.definitions)
    numberRestrictions(body, 0);
  numberRestrictions(program.init, 0);
  for (uint32_t i = 0; i < universe.constantCount(); ++i)
    nameFor(universe.constantSpelling(Name::fixed(i)));
}

void Narrator::numberRestrictions(Body &body, uint32_t slotCount) {
  for (Instruction &instruction : body.code) {
    if (instruction.op != Instruction::Restrict)
      continue;
    instruction.argument = restrictions.size();
    auto &spellings = restrictions.emplace_back();
    for (Operand operand : instruction.operands)
      spellings.push_back(
          (*program.module)[body.binders[operand.index() - slotCount]]
              .spelling);
  }
}

/// A name keeps its spelling for life, unless an action brings in its like.
void Narrator::spellPrivates(NamedState &state) const {
  FreshSpellings pool;
  for (uint32_t i = 0; i < universe.constantCount(); ++i)
    pool.reserve(words[WordId(i)]);
  std::vector<bool> isLive(state.privates.size(), true);
  for (Atom atom : state.soup.atoms) {
    if (state.soup.headOf(atom).kind() != Head::Choice)
      isLive[state.soup.subjectOf(atom).index()] = false;
    for (Name word : state.soup.wordsOf(atom))
      if (word.isVisible())
        pool.reserve(words[WordId(word.index())]);
  }
  for (auto &[source, spelling] : state.privates)
    if (!spelling.empty() && !pool.reserve(spelling))
      spelling.clear();
  // The source's own `x1` goes before a variant of `x`.
  for (bool mayVary : {false, true})
    for (size_t i = 0; i < isLive.size(); ++i)
      if (auto &[source, spelling] = state.privates[i];
          isLive[i] && spelling.empty() && (mayVary || pool.reserve(source)))
        spelling = mayVary ? pool.takeShort(source) : source.str();
}

Portrait Narrator::portray(const NamedState &state) const {
  return {state.soup, program, recognizer, universe, [this, &state](Name name) {
            if (!name.isPrivate())
              return words[WordId(name.index())].str();
            const auto &[source, spelling] = state.privates[name.index()];
            return spelling.empty() ? source.str() : spelling;
          }};
}

/// Calls `run`, and notes what the source calls each name that it restricts.
bool Narrator::spawn(Draft &draft,
                     llvm::function_ref<bool(Spawner &)> run) const {
  NamedState &state = draft.state;
  auto note = [&](const Instruction &restriction) {
    state.privates.resize(state.soup.privateCount);
    for (StringRef spelling : restrictions[restriction.argument])
      state.privates.push_back({spelling});
  };
  // The search has taken the same steps within its own bounds.
  Spawner spawner(program, UINT64_MAX);
  spawner.beforeRestriction = note;
  bool isDone = run(spawner);
  state.privates.resize(state.soup.privateCount);
  return isDone;
}

NamedState Narrator::start(bool keepsCopies) {
  Draft draft;
  draft.state.keepsCopies = keepsCopies;
  spawn(draft, [&](Spawner &spawner) {
    return spawner.spawn(program.init, {}, {}, draft.state.soup);
  });
  return finish(std::move(draft));
}

/// Brings `offer` out of its sums and replications.
void Narrator::promote(Draft &draft, Offer &offer) {
  Soup &soup = draft.state.soup;
  auto &privates = draft.state.privates;
  uint32_t place = draft.places[offer.atom];
  Budget budget;
  SmallVector<Name> patterns;
  offer.atom = bringToTop(soup, offer.atom, budget, &patterns);
  for (Name pattern : patterns)
    privates.push_back({privates[pattern.index()].source});
  draft.places.resize(soup.atoms.size(), place);
}

bool Narrator::fire(Draft &draft, Offer offer, ArrayRef<Name> received) {
  Soup &soup = draft.state.soup;
  uint32_t place = draft.places[offer.atom];
  bool isDone = spawn(draft, [&](Spawner &spawner) {
    return sem::fire(spawner, soup, offer, {}, received);
  });
  draft.places.resize(soup.atoms.size(), place);
  return isDone;
}

/// Fires `offer` alone, if that can be `action`.
bool Narrator::perform(Draft &draft, Offer offer, const trace::Event &action) {
  SmallVector<Name> objects;
  for (const trace::Object &object : action.objects)
    objects.push_back(nameFor(object.name));
  if (action.kind != ActionKind::Output)
    return fire(draft, offer, objects);
  Soup &soup = draft.state.soup;
  for (size_t i = 0; i < objects.size(); ++i) {
    Name sent = sentBy(program, soup, offer)[i];
    bool isNew = !universe.isConstant(objects[i]) &&
                 !llvm::is_contained(soup.words, objects[i]);
    if (action.objects[i].isExtruded ? !sent.isPrivate() || !isNew
                                     : sent != objects[i])
      return false;
    if (sent.isPrivate())
      std::replace(soup.words.begin(), soup.words.end(), sent, objects[i]);
  }
  return fire(draft, offer);
}

std::optional<Narrator::Draft> Narrator::attempt(const Move &move,
                                                 const trace::Event &action) {
  Draft draft = *move.opened;
  std::optional<Offer> receiver = move.receiver;
  if (receiver)
    promote(draft, *receiver);
  bool isDone = receiver
                    ? fire(draft, move.offer) &&
                          fire(draft, *receiver,
                               sentBy(program, draft.state.soup, move.offer))
                    : perform(draft, move.offer, action);
  return isDone ? std::optional(std::move(draft)) : std::nullopt;
}

std::optional<NamedState> Narrator::take(const Move &move,
                                         const trace::Event &action) {
  std::optional<Draft> draft = attempt(move, action);
  return draft ? std::optional(finish(std::move(*draft))) : std::nullopt;
}

uint64_t sem::digestOf(const Soup &soup, Atom atom) {
  llvm::hash_code hash(0);
  for (Name word : soup.wordsOf(atom))
    hash = llvm::hash_combine(hash, word.isPrivate() ? ~0U : word.bits());
  return hash;
}

uint64_t sem::digestOf(const Soup &soup) {
  uint64_t digest = 0;
  for (Atom atom : soup.atoms)
    digest += atom.count * digestOf(soup, atom);
  return digest;
}

static void renumberPrefixes(const Program &program, Soup &soup,
                             llvm::function_ref<PrefixId(PrefixId)> renumber) {
  for (uint32_t atom = 0; atom < soup.atoms.size(); ++atom)
    forEachOffer(program, soup, atom, [&](Offer offer) {
      Name &word = soup.words[soup.atoms[atom].offset + offer.position];
      Head old(word);
      word = Head(renumber(offer.prefix)).word();
      word = old.isOwned() ? Head(word).owned() : word;
      word = old.isReplicated() ? Head(word).replicated() : word;
    });
}

std::string Narrator::canonicalFormOf(Soup soup) {
  soup.mergeEqualAtoms(0);
  return canonicalizer.canonicalize(soup).state.str();
}

bool Narrator::isGoal(const Draft &draft) {
  Soup soup = draft.state.soup;
  llvm::erase_if(soup.atoms, [](Atom atom) { return atom.count == 0; });
  renumberPrefixes(program, soup,
                   [&](PrefixId id) { return sharedPrefixes[id]; });
  return digestOf(soup) == goalDigest &&
         canonicalFormOf(std::move(soup)) == goalForm;
}

/// Puts the components in their places, and forgets what is gone.
NamedState Narrator::finish(Draft draft) {
  Soup &soup = draft.state.soup;
  auto &privates = draft.state.privates;
  draft.places.resize(soup.atoms.size());
  std::vector<uint32_t> order(soup.atoms.size());
  std::iota(order.begin(), order.end(), 0);
  llvm::stable_sort(order, [&](uint32_t left, uint32_t right) {
    return draft.places[left] < draft.places[right];
  });
  NamedState result{{}, {}, draft.state.keepsCopies};
  Soup &kept = result.soup;
  for (uint32_t id : order) {
    if (Atom atom = soup.atoms[id]; atom.count != 0) {
      kept.atoms.push_back(
          {static_cast<uint32_t>(kept.words.size()), atom.size, atom.count});
      llvm::append_range(kept.words, soup.wordsOf(atom));
      result.origins.push_back(draft.places[id]);
    }
  }
  std::vector<std::optional<Name>> renamed(privates.size());
  for (Name word : kept.words)
    if (word.isPrivate())
      renamed[word.index()] = word;
  for (auto [name, spellings] : llvm::zip(renamed, privates)) {
    if (name) {
      name = kept.newPrivate();
      result.privates.push_back(std::move(spellings));
    }
  }
  for (Name &word : kept.words)
    word = word.isPrivate() ? renamed[word.index()].value_or(word) : word;
  if (!result.keepsCopies)
    kept.mergeEqualAtoms(0);
  llvm::erase_if(kept.atoms, [](Atom atom) { return atom.count == 0; });
  spellPrivates(result);
  return result;
}

/// Where the way to the goal is not known, its names can only be guessed.
Narrator::Draft Narrator::guessFromGoal() const {
  Draft draft{{goal, {}}};
  Soup &soup = draft.state.soup;
  renumberPrefixes(shared, soup, [&](PrefixId id) {
    return PrefixId(llvm::lower_bound(sharedPrefixes, id) -
                    sharedPrefixes.begin());
  });
  for (uint32_t i = 0; i < soup.privateCount; ++i)
    draft.state.privates.push_back(
        {findSourceSpelling(shared, goal, Name::priv(i))});
  return draft;
}

std::string Narrator::follow(NamedState &state, const trace::Event &action,
                             StringRef target,
                             ArrayRef<std::string> freeNames) {
  goal.decode(target);
  for (Name &word : goal.words)
    word = word.isFree() ? nameFor(freeNames[word.index()]) : word;
  goal.freeCount = 0;
  goalDigest = digestOf(goal);
  goalForm = canonicalFormOf(goal);

  for (const Move &move : movesOf(state, action)) {
    std::optional<Draft> draft = attempt(move, action);
    if (!draft || !isGoal(*draft))
      continue;
    state = finish(std::move(*draft));
    return action.isSilent()
               ? portray(move.opened->state).tellStep(move.offer, move.receiver)
               : "";
  }
  state = finish(guessFromGoal());
  return "the private names are spelled anew from here";
}

std::vector<Narrator::Move> Narrator::movesOf(const NamedState &state,
                                              const trace::Event &action) {
  auto source = std::make_shared<Draft>(
      Draft{state, std::vector<uint32_t>(state.soup.atoms.size())});
  ScopeTree tree(state.soup);
  for (uint32_t root : tree.roots()) {
    source->places[root] = root;
    for (uint32_t atom : tree.descendantsOf(root))
      source->places[atom] = root;
  }
  std::vector<Move> moves;
  Offers offers, openedOffers;
  offers.collect(program, state.soup);
  for (Offer offer : offers.all) {
    if (!mayLead(state.soup, offers, offer, action))
      continue;
    uint32_t place = source->places[offer.atom];
    std::shared_ptr<Draft> opened = source;
    if (place != offer.atom)
      promote(*(opened = std::make_shared<Draft>(*source)), offer);
    if (program.prefixes[offer.prefix].kind == action.kind) {
      moves.push_back({opened, offer, {}, {place, place}});
      continue;
    }
    const Soup &soup = opened->state.soup;
    if (opened != source) {
      // A name that a replication has just made is spelled once for both uses.
      spellPrivates(opened->state);
      openedOffers.collect(program, soup);
    }
    const Offers &around = opened == source ? offers : openedOffers;
    for (auto each : around.receiversOn(channelOf(program, soup, offer)))
      if (Offer other = around.all[each.offer];
          canMeet(program, soup, offer, other))
        moves.push_back(
            {opened, offer, other, {place, opened->places[other.atom]}});
  }
  return moves;
}

SmallVector<const Narrator::Move *> Narrator::findTold(ArrayRef<Move> moves,
                                                       StringRef text) const {
  SmallVector<const Move *> found;
  std::optional<Portrait> portrait;
  for (const Move &move : moves) {
    if (!portrait || &portrait->soup != &move.opened->state.soup)
      portrait.emplace(portray(move.opened->state));
    // The channel costs less to spell than the components do.
    Operand channel = program.prefixes[move.offer.prefix].channel;
    if ((!move.receiver ||
         text.contains(portrait->spellOperand(move.offer, channel))) &&
        portrait->tellStep(move.offer, move.receiver) == text)
      found.push_back(&move);
  }
  return found;
}

bool Narrator::retake(NamedState &state, const trace::Event &action,
                      const trace::Deed &deed) {
  std::vector<Move> moves = movesOf(state, action);
  SmallVector<const Move *> ways = findTold(moves, deed.text);
  auto next =
      deed.way < ways.size() ? take(*ways[deed.way], action) : std::nullopt;
  if (next)
    state = std::move(*next);
  return next.has_value();
}

/// Whether `offer` may perform `action`, alone or as the sender of a meeting.
bool Narrator::mayLead(const Soup &soup, const Offers &offers, Offer offer,
                       const trace::Event &action) {
  const CompiledPrefix &prefix = program.prefixes[offer.prefix];
  if (action.isSilent())
    return prefix.kind == ActionKind::Tau ||
           (prefix.kind == ActionKind::Output &&
            !offers.receiversOn(channelOf(program, soup, offer)).empty());
  return prefix.kind == action.kind &&
         prefix.objects.size() == action.objects.size() &&
         channelOf(program, soup, offer) == nameFor(action.channel) &&
         (prefix.kind == ActionKind::Input ||
          llvm::all_of(
              llvm::zip(prefix.objects, action.objects), [&](auto pair) {
                Name sent = evaluate(std::get<0>(pair), offer.slotsIn(soup));
                return sent.isPrivate() ||
                       sent == nameFor(std::get<1>(pair).name);
              }));
}
