#include "Semantics/Process/Display/Narrator.h"

#include "Support/FreshSpellings.h"

#include "llvm/ADT/Hashing.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::sem;

Narrator::Narrator(const Program &shared, const Universe &universe)
    : shared(shared), universe(universe), program(separatePrefixes(shared)),
      recognizer(program) {
  for (PrefixId id : shared.prefixes.ids())
    for (size_t i = 0; i < shared.prefixes[id].sources.size(); ++i)
      sharedPrefixes.add(id);
  for (uint32_t i = 0; i < universe.constantCount(); ++i)
    nameFor(universe.constantSpelling(Name::fixed(i)));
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
static bool spawn(const Program &program, NamedState &state,
                  llvm::function_ref<bool(Spawner &)> run) {
  const pi::Module &module = *program.module;
  auto note = [&](const Instruction &restriction) {
    state.privates.resize(state.soup.privateCount);
    for (pi::NameId name : module[pi::TermId(restriction.argument)].names)
      state.privates.push_back({module[name].spelling});
  };
  // The search has taken the same steps within its own bounds.
  Spawner spawner(program, UINT64_MAX);
  spawner.beforeRestriction = note;
  bool isDone = run(spawner);
  state.privates.resize(state.soup.privateCount);
  return isDone;
}

NamedState Narrator::start(bool keepsCopies) {
  NamedState draft{{}, {}, keepsCopies};
  spawn(program, draft, [&](Spawner &spawner) {
    return spawner.spawn(program.init, {}, {}, draft.soup);
  });
  return finish(std::move(draft));
}

/// Brings `offer` out of its sums and replications.
static void promote(NamedState &draft, Offer &offer) {
  uint32_t place = draft.origins[offer.atom];
  Budget budget;
  SmallVector<Name> patterns;
  offer.atom = bringToTop(draft.soup, offer.atom, budget, &patterns);
  for (Name pattern : patterns)
    draft.privates.push_back({draft.privates[pattern.index()].source});
  draft.origins.resize(draft.soup.atoms.size(), place);
}

static bool fireIn(const Program &program, NamedState &draft, Offer offer,
                   ArrayRef<Name> received = {}) {
  uint32_t place = draft.origins[offer.atom];
  bool isDone = spawn(program, draft, [&](Spawner &spawner) {
    return sem::fire(spawner, draft.soup, offer, {}, received);
  });
  draft.origins.resize(draft.soup.atoms.size(), place);
  return isDone;
}

std::optional<NamedState> Narrator::attempt(const Move &move,
                                            const trace::Event &action) {
  NamedState draft = *move.opened;
  Soup &soup = draft.soup;
  if (std::optional<Offer> receiver = move.receiver) {
    promote(draft, *receiver);
    if (!fireIn(program, draft, move.offer) ||
        !fireIn(program, draft, *receiver, sentBy(program, soup, move.offer)))
      return std::nullopt;
    return draft;
  }
  SmallVector<Name> objects;
  for (const trace::Object &object : action.objects)
    objects.push_back(nameFor(object.name));
  if (action.kind == ActionKind::Output) {
    for (size_t i = 0; i < objects.size(); ++i) {
      Name sent = sentBy(program, soup, move.offer)[i], name = objects[i];
      bool isNew =
          !universe.isConstant(name) && !llvm::is_contained(soup.words, name);
      if (action.objects[i].isExtruded ? !sent.isPrivate() || !isNew
                                       : sent != name)
        return std::nullopt;
      if (sent.isPrivate())
        std::replace(soup.words.begin(), soup.words.end(), sent, name);
    }
    objects.clear();
  }
  if (!fireIn(program, draft, move.offer, objects))
    return std::nullopt;
  return draft;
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

static Soup renumberPrefixes(const Program &program, Soup soup,
                             llvm::function_ref<PrefixId(PrefixId)> renumber) {
  llvm::erase_if(soup.atoms, [](Atom atom) { return atom.count == 0; });
  for (uint32_t atom = 0; atom < soup.atoms.size(); ++atom)
    forEachOffer(program, soup, atom, [&](Offer offer) {
      Name &word = soup.words[soup.atoms[atom].offset + offer.position];
      Head old(word);
      word = Head(renumber(offer.prefix)).word();
      word = old.isOwned() ? Head(word).owned() : word;
      word = old.isReplicated() ? Head(word).replicated() : word;
    });
  return soup;
}

/// Puts the components in their places, and forgets what is gone.
NamedState Narrator::finish(NamedState draft) {
  auto &[soup, privates, keepsCopies, origins] = draft;
  origins.resize(soup.atoms.size());
  std::vector<std::pair<uint32_t, uint32_t>> order;
  for (uint32_t origin : origins)
    order.emplace_back(origin, order.size());
  llvm::sort(order);
  NamedState result{{}, {}, keepsCopies};
  Soup &kept = result.soup;
  for (auto [origin, id] : order) {
    if (Atom atom = soup.atoms[id]; atom.count != 0) {
      kept.startAtom(atom.size, atom.count);
      llvm::append_range(kept.words, soup.wordsOf(atom));
      result.origins.push_back(origin);
    }
  }
  std::map<Name, Name> renamed;
  for (Name word : kept.words)
    if (word.isPrivate())
      renamed.try_emplace(word);
  for (auto &[old, name] : renamed) {
    name = kept.newPrivate();
    result.privates.push_back(std::move(privates[old.index()]));
  }
  for (Name &word : kept.words)
    word = word.isPrivate() ? renamed[word] : word;
  if (!result.keepsCopies)
    kept.mergeEqualAtoms(0);
  llvm::erase_if(kept.atoms, [](Atom atom) { return atom.count == 0; });
  spellPrivates(result);
  return result;
}

Soup Narrator::adopt(StringRef state, ArrayRef<std::string> freeNames,
                     const Universe &own) {
  Soup soup;
  soup.decode(state);
  for (Name &word : soup.words)
    if (word.isVisible())
      word = nameFor(word.isFree() ? StringRef(freeNames[word.index()])
                                   : own.constantSpelling(word));
  soup.freeCount = 0;
  return soup;
}

std::string Narrator::follow(NamedState &state, const trace::Event &action,
                             StringRef target,
                             ArrayRef<std::string> freeNames) {
  Soup goal = adopt(target, freeNames, universe);
  for (const Move &move : movesOf(state, action)) {
    std::optional<NamedState> draft = attempt(move, action);
    if (!draft || !areAlike(goal, renumberPrefixes(program, draft->soup,
                                                   [&](PrefixId id) {
                                                     return sharedPrefixes[id];
                                                   })))
      continue;
    state = finish(std::move(*draft));
    return action.isSilent()
               ? portray(*move.opened).tellStep(move.offer, move.receiver)
               : "";
  }
  // Where the way to the goal is not known, its names can only be guessed.
  NamedState guess;
  guess.soup = renumberPrefixes(shared, goal, [&](PrefixId id) {
    return PrefixId(llvm::lower_bound(sharedPrefixes, id) -
                    sharedPrefixes.begin());
  });
  for (uint32_t i = 0; i < goal.privateCount; ++i)
    guess.privates.push_back({findSourceSpelling(shared, goal, Name::priv(i))});
  state = finish(std::move(guess));
  return "the private names are spelled anew from here";
}

std::vector<Narrator::Move> Narrator::movesOf(const NamedState &state,
                                              const trace::Event &action) {
  auto source = std::make_shared<NamedState>(state);
  source->origins.assign(state.soup.atoms.size(), 0);
  ScopeTree tree(state.soup);
  for (uint32_t root : tree.roots()) {
    source->origins[root] = root;
    for (uint32_t atom : tree.descendantsOf(root))
      source->origins[atom] = root;
  }
  std::vector<Move> moves;
  Offers offers, openedOffers;
  offers.collect(program, state.soup);
  // An offer may perform the action alone, or as the sender of a meeting.
  auto mayLead = [&](Offer offer) {
    const CompiledPrefix &prefix = program.prefixes[offer.prefix];
    Name channel = channelOf(program, state.soup, offer);
    if (action.isSilent())
      return prefix.kind == ActionKind::Tau ||
             (prefix.kind == ActionKind::Output &&
              !offers.receiversOn(channel).empty());
    return prefix.kind == action.kind &&
           prefix.objects.size() == action.objects.size() &&
           channel == nameFor(action.channel) &&
           (prefix.kind == ActionKind::Input ||
            std::equal(prefix.objects.begin(), prefix.objects.end(),
                       action.objects.begin(),
                       [&](Operand operand, const trace::Object &object) {
                         Name sent =
                             evaluate(operand, offer.slotsIn(state.soup));
                         return sent.isPrivate() ||
                                sent == nameFor(object.name);
                       }));
  };
  for (Offer offer : offers.all) {
    if (!mayLead(offer))
      continue;
    uint32_t place = source->origins[offer.atom];
    std::shared_ptr<NamedState> opened = source;
    if (place != offer.atom)
      promote(*(opened = std::make_shared<NamedState>(*source)), offer);
    if (program.prefixes[offer.prefix].kind == action.kind) {
      moves.push_back({opened, offer, {}, {place, place}});
      continue;
    }
    const Soup &soup = opened->soup;
    if (opened != source) {
      // A name that a replication has just made is spelled once for both uses.
      spellPrivates(*opened);
      openedOffers.collect(program, soup);
    }
    const Offers &around = opened == source ? offers : openedOffers;
    for (auto each : around.receiversOn(channelOf(program, soup, offer)))
      if (Offer other = around.all[each.offer];
          canMeet(program, soup, offer, other))
        moves.push_back(
            {opened, offer, other, {place, opened->origins[other.atom]}});
  }
  return moves;
}

SmallVector<const Narrator::Move *> Narrator::findTold(ArrayRef<Move> moves,
                                                       StringRef text) const {
  SmallVector<const Move *> found;
  std::optional<Portrait> portrait;
  for (const Move &move : moves) {
    if (!portrait || &portrait->soup != &move.opened->soup)
      portrait.emplace(portray(*move.opened));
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
