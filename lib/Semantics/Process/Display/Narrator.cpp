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

NamedState Narrator::start() {
  Draft draft;
  spawn(draft, [&](Spawner &spawner) {
    return spawner.spawn(program.init, {}, {}, draft.state.soup);
  });
  return finish(std::move(draft));
}

/// Brings `offer` out of its sums and replications.
void Narrator::promote(Draft &draft, Offer &offer) {
  auto &[soup, privates] = draft.state;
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

static SmallVector<Name> namesSent(const Program &program, const Soup &soup,
                                   Offer offer) {
  SmallVector<Name> sent;
  for (Operand operand : program.prefixes[offer.prefix].objects)
    sent.push_back(evaluate(operand, offer.slotsIn(soup)));
  return sent;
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
    Name sent = namesSent(program, soup, offer)[i];
    if (action.objects[i].isExtruded ? !sent.isPrivate() : sent != objects[i])
      return false;
    if (sent.isPrivate())
      std::replace(soup.words.begin(), soup.words.end(), sent, objects[i]);
  }
  return fire(draft, offer);
}

/// Lets `sender` meet the receiver that leads to the goal, if there is one.
std::optional<std::string> Narrator::meet(Draft &draft, Offer sender) {
  const Soup &soup = draft.state.soup;
  Offers offers;
  offers.collect(program, soup);
  for (auto each : offers.receiversOn(channelOf(program, soup, sender))) {
    Offer receiver = offers.all[each.offer];
    if (!canMeet(program, soup, sender, receiver))
      continue;
    Draft next = draft;
    promote(next, receiver);
    if (!fire(next, sender) ||
        !fire(next, receiver, namesSent(program, soup, sender)) ||
        !isGoal(next))
      continue;
    // A name that a replication has just made is spelled once for both uses.
    spellPrivates(draft.state);
    llvm::copy(draft.state.privates, next.state.privates.begin());
    std::string story =
        portray(draft.state).tellMeeting(sender, offers.all[each.offer]);
    draft = std::move(next);
    return story;
  }
  return std::nullopt;
}

/// Soups with the same canonical form have the same digest, which costs less.
static uint64_t digestOf(const Soup &soup) {
  uint64_t digest = 0;
  for (Atom atom : soup.atoms) {
    llvm::hash_code hash(0);
    for (Name word : soup.wordsOf(atom))
      hash = llvm::hash_combine(hash, word.isPrivate() ? ~0U : word.bits());
    digest += uint64_t{atom.count} * hash;
  }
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
  auto &[soup, privates] = draft.state;
  draft.places.resize(soup.atoms.size());
  std::vector<uint32_t> order(soup.atoms.size());
  std::iota(order.begin(), order.end(), 0);
  llvm::stable_sort(order, [&](uint32_t left, uint32_t right) {
    return draft.places[left] < draft.places[right];
  });
  NamedState result;
  Soup &kept = result.soup;
  for (uint32_t id : order) {
    if (Atom atom = soup.atoms[id]; atom.count != 0) {
      kept.atoms.push_back(
          {static_cast<uint32_t>(kept.words.size()), atom.size, atom.count});
      llvm::append_range(kept.words, soup.wordsOf(atom));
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

  Draft source{state, std::vector<uint32_t>(state.soup.atoms.size())};
  ScopeTree tree(state.soup);
  for (uint32_t root : tree.roots()) {
    source.places[root] = root;
    for (uint32_t atom : tree.descendantsOf(root))
      source.places[atom] = root;
  }
  Offers offers;
  offers.collect(program, state.soup);
  for (Offer offer : offers.all) {
    if (!mayLead(state.soup, offers, offer, action))
      continue;
    Draft draft = source;
    Offer promoted = offer;
    promote(draft, promoted);
    std::optional<std::string> story;
    if (program.prefixes[offer.prefix].kind != action.kind)
      story = meet(draft, promoted);
    else if (perform(draft, promoted, action) && isGoal(draft))
      story = action.isSilent()
                  ? portray(state).nameOwner(offer) + " takes a silent step"
                  : "";
    if (story) {
      state = finish(std::move(draft));
      return *story;
    }
  }
  state = finish(guessFromGoal());
  return "the private names are spelled anew from here";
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
         channelOf(program, soup, offer) == nameFor(action.channel);
}
