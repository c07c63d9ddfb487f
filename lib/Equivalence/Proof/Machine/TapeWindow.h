// Runs a piece of a tape through the protocol of the abstract tape.

#pragma once

#include "Equivalence/Proof/Provers.h"
#include "Semantics/Process/Steps/Offers.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::equiv {

using sem::Name, sem::Offer;
using TapeSymbol = SmallVector<Name, 4>;

/// Takes the steps of the process semantics, and insists that the protocol
/// leaves no other. A method that returns false has set `failure`.
///
/// Every name that the environment supplies is a *placeholder*: a fixed name
/// that occurs nowhere else, and stands for any public name.
struct TapeWindow : Obligations {
  Name constant(pi::NameId id) const {
    return *universe.findConstant((*program.module)[id].spelling);
  }

  /// Sets `soup` to the initial state, and takes its silent steps.
  bool start() {
    soup.clear();
    return spawned(spawner.spawn(program.init, {}, {}, soup)) && settle();
  }

  /// This and `move` take the silent steps that follow, too.
  bool readAndWrite(const TapeSymbol &given, const TapeSymbol &written) {
    if (!interface.abbreviatesTuples || blank.size() == 1)
      return send(read, given) && receive(write, written);
    // The names travel one by one, over a link for each direction.
    if (!isOnlyOffer(ActionKind::Output, read, 1))
      return false;
    Name hidden = sentBy(program, soup, publicOffers.front()).front();
    if (!hidden.isPrivate() || hidden.index() < sharedCount)
      return fail("the tape does not give its symbol over a new link");
    Name out = newPlaceholder(), in = newPlaceholder();
    std::replace(soup.words.begin(), soup.words.end(), hidden, out);
    return take(publicOffers.front()) &&
           llvm::all_of(given, [&](Name name) { return send(out, name); }) &&
           receive(write, in) &&
           llvm::all_of(written, [&](Name name) { return receive(in, name); });
  }

  bool move(bool isLeft) {
    if (!survey())
      return false;
    SmallVector<Name, 1> received;
    if (interface.abbreviatesTuples)
      received.push_back(newPlaceholder());
    auto find = [&](Name channel) {
      return llvm::find_if(publicOffers, [&](Offer offer) {
        return is(offer, ActionKind::Input, channel, received.size());
      });
    };
    const Offer *toLeft = find(left), *toRight = find(right);
    if (publicOffers.size() != 2 || toLeft == toRight ||
        std::max(toLeft, toRight) == publicOffers.end())
      return fail("the tape does not offer just two moves once it is written");
    return take(isLeft ? *toLeft : *toRight, received);
  }

  TapeSymbol newSymbol() {
    TapeSymbol symbol;
    while (symbol.size() < blank.size())
      symbol.push_back(newPlaceholder());
    return symbol;
  }

  bool isPlaceholder(Name name) const {
    return name.isVisible() && !universe.isConstant(name);
  }

  /// A marker stands for the channel of a `tau`.
  SmallVector<Name> channelsOf(uint32_t atom) const {
    SmallVector<Name> channels;
    forEachOffer(program, soup, atom, [&](Offer offer) {
      bool isTau = program.prefixes[offer.prefix].kind == ActionKind::Tau;
      channels.push_back(isTau ? Name::marker(0)
                               : channelOf(program, soup, offer));
    });
    return channels;
  }

  bool settle() {
    for (size_t count = 0; count < mostWork; ++count) {
      if (!survey())
        return false;
      if (!silentStep)
        return true;
      if (!spawned(
              fire(spawner, soup, silentStep->sender, silentStep->receiver)))
        return false;
    }
    return fail("the silent steps of the tape do not end soon");
  }

  /// Finds the public offers and the silent step. There must not be two of the
  /// latter, nor some of each.
  bool survey() {
    offers.collect(program, soup);
    publicOffers.clear();
    silentStep.reset();
    bool hasChoice = false;
    auto add = [&](sem::Handshake step) {
      hasChoice |= std::exchange(silentStep, step).has_value();
    };
    for (Offer offer : offers.all) {
      ActionKind kind = program.prefixes[offer.prefix].kind;
      if (kind == ActionKind::Tau) {
        add({offer, std::nullopt});
        continue;
      }
      Name channel = channelOf(program, soup, offer);
      if (llvm::is_contained(outerLinks, channel))
        return fail("the tape reaches beyond the neighbours of its head");
      if (!channel.isPrivate())
        publicOffers.push_back(offer);
      else if (kind == ActionKind::Output)
        for (sem::Offers::Receiver each : offers.receiversOn(channel))
          if (canMeet(program, soup, offer, offers.all[each.offer]))
            add({offer, offers.all[each.offer]});
    }
    return !(hasChoice || (silentStep && !publicOffers.empty())) ||
           fail("a silent step of the tape is not its only step");
  }

  /// Checks the result of a step, and drops the atoms that it used up.
  bool spawned(bool isWithinBudget) {
    llvm::erase_if(soup.atoms, [](sem::Atom atom) { return atom.count == 0; });
    if (!isWithinBudget || soup.atoms.size() > mostWork)
      return fail("the tape has too many components");
    if (spawner.hasComparedVisibleNames)
      return fail("the tape compares public names");
    return llvm::all_of(soup.atoms,
                        [&](sem::Atom atom) {
                          return soup.headOf(atom).kind() == sem::Head::Choice;
                        }) ||
           fail("the tape has a sum or a replication of more than prefixes");
  }

  bool is(Offer offer, ActionKind kind, Name channel, size_t length) const {
    const sem::CompiledPrefix &prefix = program.prefixes[offer.prefix];
    return prefix.kind == kind && prefix.objects.size() == length &&
           channelOf(program, soup, offer) == channel;
  }

  bool isOnlyOffer(ActionKind kind, Name channel, size_t length) {
    return (publicOffers.size() == 1 &&
            is(publicOffers.front(), kind, channel, length)) ||
           fail(kind == ActionKind::Output
                    ? "the tape does not offer just its symbol after a move"
                    : "the tape does not just wait for a symbol once it is "
                      "read");
  }

  bool take(Offer offer, ArrayRef<Name> received = {}) {
    return spawned(fire(spawner, soup, offer, {}, received)) && settle();
  }

  bool send(Name channel, ArrayRef<Name> names) {
    if (!isOnlyOffer(ActionKind::Output, channel, names.size()))
      return false;
    if (!names.equals(sentBy(program, soup, publicOffers.front())))
      return fail("the tape gives a wrong symbol");
    return take(publicOffers.front());
  }

  bool receive(Name channel, ArrayRef<Name> names) {
    return isOnlyOffer(ActionKind::Input, channel, names.size()) &&
           take(publicOffers.front(), names);
  }

  Name newPlaceholder() { return Name::fixed(nextPlaceholder++); }

  const sem::Program &program;
  const sem::Universe &universe;
  const TapeInterface &interface;

  const Name read = constant(interface.read), write = constant(interface.write),
             left = constant(interface.left), right = constant(interface.right);
  const TapeSymbol blank{llvm::map_range(
      interface.blank, [this](pi::NameId id) { return constant(id); })};
  /// Bounds the atoms of a window, and the silent steps between two actions.
  const size_t mostWork = 256 + 16 * blank.size();
  sem::Spawner spawner{program, 64 * mostWork};
  uint32_t nextPlaceholder = universe.fixedCount();

  sem::Soup soup = {};
  /// The rest of the tape may hold the private names below this number...
  uint32_t sharedCount = 0;
  /// ...and it makes offers on these.
  SmallVector<Name, 2> outerLinks = {};

  /// What `survey` found.
  sem::Offers offers = {};
  SmallVector<Offer, 2> publicOffers = {};
  std::optional<sem::Handshake> silentStep = {};
};

} // namespace rtmpi::equiv
