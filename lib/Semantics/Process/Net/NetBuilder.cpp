// The net is found by closure, as if any two places could be marked together:
//
// 1. The atoms of the initial state are places.
// 2. Each new place takes its own steps, and meets each earlier place. The
//    atoms that follow are places too. A `new` gives each place its own name.
// 3. Once no place is new, the anchors and the sets of each transition follow.

#include "Semantics/Process/Net/Net.h"
#include "Semantics/Process/Steps/Offers.h"
#include "Support/Algorithms.h"

#include "llvm/Support/LEB128.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::sem;
using flow::Uses;
using Transition = Net::Transition;

/// A larger net would take longer to build than many a search.
static constexpr uint64_t mostWork = 4'000'000;

namespace {

/// A transition, with what only the builder needs.
struct Draft {
  Transition transition;
  SmallVector<uint32_t, 2> taken = {}, given = {}, madeNames = {};
  SmallVector<uint32_t> touched = {};
};

struct NetBuilder {
  Marking markingOf(const Places &places) const {
    Marking marking(net.wordCount());
    for (auto [word, bits] : places.parts)
      marking[word] = bits;
    return marking;
  }
  bool isReplicated(uint32_t place) const {
    return soup.headOf(soup.atoms[place]).isReplicated();
  }

  std::optional<uint32_t> placeOf(ArrayRef<Name> words) {
    Head head(words.front());
    auto [place, isNew] = net.placeNumbers.intern(bytesOfWords(words));
    if (head.kind() != Head::Choice || head.isOwned() ||
        place >= Net::mostPlaces || !budget.spend(words.size()))
      return std::nullopt;
    if (isNew) {
      soup.startAtom(words.size(), 1);
      llvm::append_range(soup.words, words);
    }
    return place;
  }

  bool fire(Offer offer, ArrayRef<Name> received, Draft &draft) {
    const CompiledPrefix &prefix = program.prefixes[offer.prefix];
    spawned.clear();
    uint32_t firstNew = spawned.privateCount = soup.privateCount;
    if (!spawner.spawn(prefix.continuation,
                       {offer.slotsIn(soup), prefix.slotCount}, received,
                       spawned))
      return false;
    for (Name &word : spawned.words) {
      if (!word.isPrivate() || word.index() < firstNew)
        continue;
      auto [made, isNew] =
          madeNames.try_emplace({offer.atom, word.index() - firstNew});
      word = isNew ? made->second = soup.newPrivate() : made->second;
      draft.madeNames.push_back(word.index());
    }
    if (!isReplicated(offer.atom))
      draft.taken.push_back(offer.atom);
    return llvm::all_of(spawned.atoms, [&](Atom atom) {
      std::optional<uint32_t> place = placeOf(spawned.wordsOf(atom));
      draft.given.push_back(place.value_or(0));
      return place.has_value();
    });
  }

  /// An offer that acts alone is its own receiver.
  bool addDraft(Offer sender, Offer receiver) {
    const CompiledPrefix &prefix = program.prefixes[sender.prefix];
    Draft draft{{sender.atom, receiver.atom, sender.position, receiver.position,
                 sender.prefix}};
    SmallVector<Name, 8> sent;
    if (prefix.kind == ActionKind::Output)
      sent = sentBy(program, soup, sender);
    bool isAlone = sender.prefix == receiver.prefix;
    if (isAlone && prefix.kind != ActionKind::Tau) {
      if (sent.size() != prefix.objects.size() ||
          llvm::any_of(sent, std::mem_fn(&Name::isPrivate)))
        return false;
      Transition &visible = draft.transition;
      visible.kind = prefix.kind;
      visible.ignoresObjects =
          prefix.kind == ActionKind::Input && !prefix.usesReceivedNames;
      visible.shown.push_back({channelOf(program, soup, sender)});
      for (Name name : sent)
        visible.shown.push_back({name});
    }
    if (!fire(sender, {}, draft) || (!isAlone && !fire(receiver, sent, draft)))
      return false;
    drafts.push_back(std::move(draft));
    return budget.spend(sizeof(Draft) / sizeof(Name));
  }

  bool addStepsOf(Offer offer) {
    ActionKind kind = program.prefixes[offer.prefix].kind;
    if (kind == ActionKind::Tau)
      return addDraft(offer, offer);
    Name channel = channelOf(program, soup, offer);
    if (!channel.isPrivate() && !addDraft(offer, offer))
      return false;
    waiting[channel].push_back(offer);
    return llvm::all_of(waiting[channel], [&](Offer other) {
      if (program.prefixes[other.prefix].kind == kind ||
          !canMeet(program, soup, offer, other))
        return budget.spend();
      return kind == ActionKind::Output ? addDraft(offer, other)
                                        : addDraft(other, offer);
    });
  }

  bool close(StringRef initial) {
    spawned.decode(initial);
    soup.privateCount = spawned.privateCount;
    net.placeNumbers.intern("");
    soup.atoms.push_back({0, 0, 1});
    for (Atom atom : spawned.atoms)
      if (!placeOf(spawned.wordsOf(atom)))
        return false;
    for (uint32_t place = 1; place < soup.atoms.size(); ++place) {
      SmallVector<Offer> offers;
      forEachOffer(program, soup, place,
                   [&](Offer offer) { offers.push_back(offer); });
      if (!llvm::all_of(offers, [&](Offer offer) { return addStepsOf(offer); }))
        return false;
    }
    return true;
  }

  /// Whether `!P` and P are both places. Only the `Collector` merges them.
  bool hasAbsorbedPlace() const {
    return llvm::any_of(llvm::drop_begin(soup.atoms), [&](Atom atom) {
      auto words = llvm::to_vector(soup.wordsOf(atom));
      words.front() = soup.headOf(atom).replicated();
      return !soup.headOf(atom).isReplicated() &&
             net.placeNumbers.find(bytesOfWords(words));
    });
  }

  void findAnchors() {
    std::vector<uint32_t> lookOfPlace(soup.atoms.size());
    for (uint32_t place = 1; place < soup.atoms.size(); ++place) {
      ArrayRef<Name> words = soup.wordsOf(soup.atoms[place]);
      auto [look, isNew] = net.looks.intern(bytesOfWords(Net::lookOf(words)));
      if (isNew)
        net.namesOfLook.emplace_back(words.begin(), words.end());
      for (auto [word, name] : llvm::zip(words, net.namesOfLook[look]))
        name = word == name ? name : Name::marker(0);
      lookOfPlace[place] = look;
    }
    placesOfName.resize(soup.privateCount);
    net.holders.resize(soup.privateCount);
    net.anchors.resize(soup.privateCount);
    for (uint32_t id = 1; id < soup.atoms.size(); ++id) {
      Net::Place &place = net.places[id];
      Atom atom = soup.atoms[id];
      place.length =
          llvm::getULEB128Size(AtomHeader{atom.size, false}.encode());
      for (auto [word, name] :
           llvm::zip(soup.wordsOf(atom), net.namesOfLook[lookOfPlace[id]])) {
        place.length +=
            word.isPrivate() ? 1 : llvm::getULEB128Size(word.bits());
        if (name.isPrivate())
          net.anchors[name.index()].add(id);
        if (!word.isPrivate() || llvm::is_contained(place.names, word.index()))
          continue;
        place.names.push_back(word.index());
        net.holders[word.index()].add(id);
        placesOfName[word.index()].push_back(id);
      }
    }
  }

  Uses usesOf(uint32_t place, Name name, bool isLater = false) const {
    Uses uses;
    forEachOffer(program, soup, place, [&](Offer offer) {
      for (uint32_t i = 0; i < program.prefixes[offer.prefix].slotCount; ++i)
        if (offer.slotsIn(soup)[i] == name)
          uses.add(isLater ? slotUses->laterUses(offer.prefix, i)
                           : slotUses->allUses(offer.prefix)[i]);
    });
    return uses;
  }

  void addUsers(Name name, Uses uses, ArrayRef<uint32_t> except,
                Places &users) const {
    for (uint32_t place : placesOfName[name.index()])
      if (!llvm::is_contained(except, place) &&
          usesOf(place, name).overlaps(uses))
        users.add(place);
  }

  /// This is the rule of DeadComponents.cpp, for one atom at a time.
  void findWakers(uint32_t id) {
    Net::Place &place = net.places[id];
    place.mayDie =
        llvm::none_of(place.transitions, [&](const Transition &step) {
          return step.receiver == id;
        });
    forEachOffer(program, soup, id, [&](Offer offer) {
      const CompiledPrefix &prefix = program.prefixes[offer.prefix];
      if (place.mayDie)
        addUsers(channelOf(program, soup, offer), prefix.ownUse().partners(),
                 id, place.wakers);
    });
  }

  /// This is the rule of `Confluence`.
  void findRivals(Draft &draft) const {
    Transition &step = draft.transition;
    Offer sender{step.sender, 0, step.origin};
    Offer receiver{step.receiver, 0,
                   soup.headOf(soup.atoms[step.receiver]).prefix()};
    step.mayBeInert = step.kind == ActionKind::Tau && !draft.taken.empty() &&
                      isWholeAtom(program, soup, sender) &&
                      isWholeAtom(program, soup, receiver);
    if (!step.mayBeInert || step.sender == step.receiver)
      return;
    Name channel = channelOf(program, soup, sender);
    Uses own = program.prefixes[step.origin].ownUse(), harmful;
    if (!isReplicated(step.sender))
      harmful.add(own.partners());
    if (!isReplicated(step.receiver))
      harmful.add(own);
    step.mayBeInert = channel.isPrivate();
    for (uint32_t place : {step.sender, step.receiver})
      step.mayBeInert &= !isReplicated(place) ||
                         !usesOf(place, channel, true).overlaps(harmful);
    if (step.mayBeInert)
      addUsers(channel, harmful, {step.sender, step.receiver}, step.rivals);
  }

  void complete(Draft &draft) const {
    Transition &step = draft.transition;
    SmallVector<uint32_t> &touched = draft.touched;
    for (uint32_t place : draft.taken) {
      step.taken.add(place);
      step.growth -= static_cast<int32_t>(net.places[place].length);
      llvm::append_range(touched, net.places[place].names);
    }
    for (uint32_t place : draft.given) {
      // The place that is always marked stands for one that is given twice.
      step.clashes.add(llvm::count(draft.given, place) > 1 ? 0 : place);
      step.given.add(place);
      step.growth += static_cast<int32_t>(net.places[place].length);
      llvm::append_range(touched, net.places[place].names);
    }
    // A made name would not be new if a partner handed on its earlier use, or
    // if a place met itself and made it twice.
    bool meetsItself = step.sender == step.receiver &&
                       step.senderPosition != step.receiverPosition;
    for (uint32_t name : draft.madeNames) {
      for (auto [word, bits] : net.holders[name].parts)
        step.clashes.add(word, bits);
      if (meetsItself ||
          llvm::is_contained(net.places[step.sender].names, name) ||
          llvm::is_contained(net.places[step.receiver].names, name))
        step.clashes.add(0);
    }
    sortUnique(touched);
    Marking given = markingOf(step.given);
    for (uint32_t name : touched)
      if (!net.anchors[name].meets(given))
        step.loosened.push_back(name);
    if (slotUses)
      findRivals(draft);
  }

  /// Needs the rivals of every transition.
  void findNeighbours(Transition &step, const Draft &draft) {
    Marking taken = markingOf(step.taken), given = markingOf(step.given);
    auto mayChange = [&](uint32_t id) {
      bool isGiven = llvm::is_contained(draft.given, id);
      auto mayEmpty = [&](const Places &places, bool isNew) {
        return (isNew || places.meets(taken)) && !places.meets(given);
      };
      const Net::Place &place = net.places[id];
      budget.spend(1 + place.transitions.size());
      return (place.mayDie && mayEmpty(place.wakers, isGiven)) ||
             llvm::any_of(place.transitions, [&](const Transition &other) {
               return other.mayBeInert &&
                      mayEmpty(other.rivals,
                               isGiven || llvm::is_contained(draft.given,
                                                             other.receiver));
             });
    };
    SmallVector<uint32_t> candidates(draft.given.begin(), draft.given.end());
    for (uint32_t name : draft.touched)
      llvm::append_range(candidates, placesOfName[name]);
    for (uint32_t place : candidates)
      if (!budget.isSpent() && mayChange(place))
        step.neighbours.add(place);
  }

  Net finish() {
    net.places.resize(soup.atoms.size());
    findAnchors();
    // A step of an alternative by itself comes before its meetings.
    llvm::stable_sort(drafts, [](const Draft &left, const Draft &right) {
      return left.transition.senderPosition < right.transition.senderPosition;
    });
    for (Draft &draft : drafts) {
      complete(draft);
      net.places[draft.transition.sender].transitions.push_back(
          draft.transition);
    }
    for (uint32_t place = 1; slotUses && place < soup.atoms.size(); ++place)
      findWakers(place);
    std::vector<size_t> counts(net.places.size());
    for (const Draft &draft : drafts)
      if (uint32_t sender = draft.transition.sender; slotUses)
        findNeighbours(net.places[sender].transitions[counts[sender]++], draft);
    return std::move(net);
  }

  const Program &program;
  const SlotUses *slotUses;
  Net net = {};
  /// It has an atom for each place.
  Soup &soup = net.soup;
  Soup spawned = {};
  Spawner spawner{program, mostWork};
  Budget budget{mostWork};
  std::vector<Draft> drafts = {};
  /// The offers of the places that have had their turn, by channel.
  std::map<Name, std::vector<Offer>> waiting = {};
  /// The name that a place makes first, second, and so on.
  std::map<std::pair<uint32_t, uint32_t>, Name> madeNames = {};
  std::vector<std::vector<uint32_t>> placesOfName = {};
};

} // namespace

std::optional<Net> Net::of(const Program &program, const SlotUses *slotUses,
                           StringRef initial) {
  NetBuilder builder{program, slotUses};
  if (!builder.close(initial) || (slotUses && builder.hasAbsorbedPlace()))
    return std::nullopt;
  return builder.finish();
}
