#include "Equivalence/Proof/Machine/TapeWindow.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::sem;

TapeWindow::TapeWindow(const Program &program, const Universe &universe,
                       const TapeInterface &interface)
    : program(program), universe(universe),
      abbreviatesTuples(interface.abbreviatesTuples),
      mostWork(256 + 16 * interface.blank.size()),
      spawner(program, 64 * mostWork), nextPlaceholder(universe.fixedCount()) {
  auto constant = [&](pi::NameId id) {
    return *universe.findConstant((*program.module)[id].spelling);
  };
  read = constant(interface.read);
  write = constant(interface.write);
  left = constant(interface.left);
  right = constant(interface.right);
  for (pi::NameId id : interface.blank)
    blank.push_back(constant(id));
}

bool TapeWindow::fail(StringRef obligation) {
  failure = obligation.str();
  return false;
}

TapeSymbol TapeWindow::newSymbol() {
  TapeSymbol symbol;
  while (symbol.size() < blank.size())
    symbol.push_back(newPlaceholder());
  return symbol;
}

SmallVector<Name> TapeWindow::channelsOf(uint32_t atom) const {
  SmallVector<Name> channels;
  forEachOffer(program, soup, atom, [&](Offer offer) {
    if (program.prefixes[offer.prefix].kind != ActionKind::Tau)
      channels.push_back(channelOf(program, soup, offer));
  });
  return channels;
}

bool TapeWindow::offersMove(uint32_t atom) const {
  return llvm::is_contained(channelsOf(atom), left);
}

bool TapeWindow::offersOnlyOn(uint32_t atom, Name channel) const {
  bool hasOther = false;
  forEachOffer(program, soup, atom, [&](Offer offer) {
    hasOther |= program.prefixes[offer.prefix].kind == ActionKind::Tau ||
                channelOf(program, soup, offer) != channel;
  });
  return !hasOther;
}

/// Checks the result of a step, and drops the atoms that it used up.
bool TapeWindow::spawned(bool isWithinBudget) {
  llvm::erase_if(soup.atoms, [](Atom atom) { return atom.count == 0; });
  if (!isWithinBudget || soup.atoms.size() > mostWork)
    return fail("the tape has too many components");
  if (spawner.hasComparedVisibleNames)
    return fail("the tape compares public names");
  return llvm::all_of(soup.atoms,
                      [&](Atom atom) {
                        return soup.headOf(atom).kind() == Head::Choice;
                      }) ||
         fail("the tape has a sum or a replication of more than prefixes");
}

/// Finds the public offers and the silent step. There must not be two of the
/// latter, nor some of each.
bool TapeWindow::survey() {
  offers.collect(program, soup);
  publicOffers.clear();
  silentStep.reset();
  bool hasChoice = false;
  auto add = [&](Handshake step) {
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
      for (Offers::Receiver each : offers.receiversOn(channel))
        if (canMeet(program, soup, offer, offers.all[each.offer]))
          add({offer, offers.all[each.offer]});
  }
  return !(hasChoice || (silentStep && !publicOffers.empty())) ||
         fail("a silent step of the tape is not its only step");
}

bool TapeWindow::settle() {
  for (size_t count = 0; count < mostWork; ++count) {
    if (!survey())
      return false;
    if (!silentStep)
      return true;
    if (!spawned(fire(spawner, soup, silentStep->sender, silentStep->receiver)))
      return false;
  }
  return fail("the silent steps of the tape do not end soon");
}

bool TapeWindow::start() {
  soup.clear();
  return spawned(spawner.spawn(program.init, {}, {}, soup)) && settle();
}

bool TapeWindow::take(Offer offer, ArrayRef<Name> received) {
  return spawned(fire(spawner, soup, offer, {}, received)) && settle();
}

bool TapeWindow::is(Offer offer, ActionKind kind, Name channel,
                    size_t length) const {
  const CompiledPrefix &prefix = program.prefixes[offer.prefix];
  return prefix.kind == kind && prefix.objects.size() == length &&
         channelOf(program, soup, offer) == channel;
}

bool TapeWindow::isOnlyOffer(ActionKind kind, Name channel, size_t length) {
  return (publicOffers.size() == 1 &&
          is(publicOffers.front(), kind, channel, length)) ||
         fail(kind == ActionKind::Output
                  ? "the tape does not offer just its symbol after a move"
                  : "the tape does not just wait for a symbol once it is read");
}

bool TapeWindow::send(Name channel, ArrayRef<Name> names) {
  if (!isOnlyOffer(ActionKind::Output, channel, names.size()))
    return false;
  if (!names.equals(sentBy(program, soup, publicOffers.front())))
    return fail("the tape gives a wrong symbol");
  return take(publicOffers.front());
}

bool TapeWindow::receive(Name channel, ArrayRef<Name> names) {
  return isOnlyOffer(ActionKind::Input, channel, names.size()) &&
         take(publicOffers.front(), names);
}

bool TapeWindow::readAndWrite(const TapeSymbol &given,
                              const TapeSymbol &written) {
  if (!abbreviatesTuples || blank.size() == 1)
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

bool TapeWindow::move(bool isLeft) {
  if (!survey())
    return false;
  SmallVector<Name, 1> received;
  if (abbreviatesTuples)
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
