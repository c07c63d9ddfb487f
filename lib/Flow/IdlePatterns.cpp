// A model is summed up as *offers*, each of which covers the actions of one
// prefix, rule or label. A pattern is idle if it fits none of them.

#include "Flow/Warnings.h"

#include "Flow/NameFlow.h"
#include "IR/Lts/Label.h"
#include "IR/Spelling.h"
#include "Support/Wording.h"

#include "llvm/ADT/MapVector.h"

#include <set>

using namespace rtmpi;
using claim::Item;

/// Beyond this many pairs of a pattern and an offer, the search is left out.
static constexpr uint64_t mostPairs = 100'000'000;

namespace {

/// The names that may stand in one place of an action.
struct Slot {
  bool has(const std::string &name) const {
    return isAny || constants.contains(name);
  }
  auto operator<=>(const Slot &) const = default;

  std::set<std::string> constants = {};
  bool isAny = false, mayBePrivate = false;
};

/// Whether it is an output, and the slots of the channel and the objects.
using Offer = std::pair<bool, std::vector<Slot>>;
using Offers = std::set<Offer>;

} // namespace

static void addOffers(const pi::Module &process, Offers &offers) {
  flow::NameFlow flow(process, /*tellsConstantsApart=*/true);
  auto slotOf = [&](pi::NameId name) {
    if (process[name].isConstant)
      return Slot{{process[name].spelling}};
    if (flow.mayComeFromOutside(name))
      return Slot{{}, true, true};
    Slot slot;
    for (pi::NameId source : flow.sourcesOf(name))
      if (process[source].isConstant)
        slot.constants.insert(process[source].spelling);
      else
        slot.mayBePrivate = true;
    return slot;
  };
  for (pi::TermId id : process.terms.ids()) {
    const pi::Term &term = process[id];
    if (!term.channel.isValid() || !flow.isReached(id) ||
        !flow.mayBePublic(term.channel))
      continue;
    Offer offer{term.kind == pi::TermKind::Output, {slotOf(term.channel)}};
    llvm::append_range(offer.second, llvm::map_range(term.names, slotOf));
    offers.insert(std::move(offer));
  }
}

static void addOffers(const rtm::Machine &machine, Offers &offers) {
  for (const rtm::Rule &rule : machine.rules) {
    if (rule.label.kind == ActionKind::Tau)
      continue;
    auto slotOf = [&](rtm::Name name) {
      if (!name.isVariable())
        return Slot{{machine.constants[name.constant()].str()}};
      return Slot{{},
                  true,
                  llvm::count(rule.label.objects, rtm::Object{name, true}) > 0};
    };
    Offer offer{rule.label.kind == ActionKind::Output,
                {slotOf(rule.label.channel)}};
    for (const rtm::Object &object : rule.label.objects)
      offer.second.push_back(slotOf(object.name));
    offers.insert(std::move(offer));
  }
}

/// Counts the demands that the offer meets before the first that it fails: the
/// channel, the direction, the length, and then each object.
static size_t measureFit(const claim::Node &pattern, const Offer &offer,
                         const std::set<std::string> &hidden) {
  const auto &[isOutput, slots] = offer;
  const Item &channel = pattern.items.front();
  auto isSeen = [&, &slot = slots.front()](const std::string &name) {
    return slot.has(name) && !hidden.contains(name);
  };
  if (channel.kind == Item::Constant
          ? llvm::none_of(channel.constants, isSeen)
          : !slots[0].isAny && !slots[0].mayBePrivate &&
                llvm::none_of(slots[0].constants, isSeen))
    return 0;
  if (isOutput != (pattern.kind == claim::Kind::Sends))
    return 1;
  if (slots.size() != pattern.items.size())
    return 2;
  for (size_t i = 1; i < slots.size(); ++i)
    if (const Item &item = pattern.items[i];
        (item.mustBeExtruded && !slots[i].mayBePrivate) ||
        (item.kind == Item::Constant && !slots[i].has(item.constants.front())))
      return 2 + i;
  return SIZE_MAX;
}

static std::string suggest(const std::string &channel, const Offers &offers) {
  std::vector<std::string> known;
  for (const Offer &offer : offers)
    llvm::append_range(known, offer.second.front().constants);
  return llvm::is_contained(known, channel)
             ? ""
             : didYouMean(findNearest(channel, known));
}

static std::string explain(const claim::Node &pattern, size_t fit,
                           const Offers &offers,
                           const std::set<std::string> &hidden) {
  ArrayRef<std::string> channels = pattern.items.front().constants;
  if (!channels.empty() && fit == 0 && hidden.contains(channels.front()))
    return quoteExcerpt(channels.front()) + " is hidden";
  std::string deed = pattern.kind == claim::Kind::Sends ? "sends" : "receives";
  if (fit == 0)
    deed = "acts";
  else if (fit == 2)
    deed += " " + counted(pattern.items.size() - 1, "name");
  if (fit > 2) {
    const Item &item = pattern.items[fit - 2];
    deed = item.mustBeExtruded
               ? "extrudes such a name"
               : deed + " " + quoteExcerpt(item.constants.front());
    deed +=
        pattern.items.size() > 2 ? " in place " + std::to_string(fit - 2) : "";
  }
  return "the model never " + deed +
         (channels.empty() ? ""
                           : " on " + quoteExcerpt(channels.front()) +
                                 suggest(channels.front(), offers));
}

static void warn(const claim::Assertion &assertion, Offers offers,
                 Diagnostics &diagnostics) {
  if (assertion.other)
    addOffers(*assertion.other, offers);
  if ((assertion.formula.nodes.size() + assertion.hidden.size()) *
          offers.size() >
      mostPairs)
    return;
  std::set<std::string> hidden;
  // A place has an empty complaint once one of its copies fits.
  llvm::MapVector<const char *, std::string> complaints;
  for (auto [word, loc] : llvm::zip(assertion.hidden, assertion.hiddenLocs)) {
    std::string name = readLabelName(word).value_or(word);
    hidden.insert(name);
    if (llvm::any_of(offers,
                     [&](auto &each) { return each.second[0].has(name); }))
      complaints[loc.getPointer()] = "";
    else if (complaints.count(loc.getPointer()) == 0)
      complaints[loc.getPointer()] =
          "this hides nothing: the model never acts on " + quoteExcerpt(name) +
          suggest(name, offers);
  }
  for (const claim::Node &node : assertion.formula.nodes) {
    if (node.kind != claim::Kind::Receives && node.kind != claim::Kind::Sends)
      continue;
    size_t fit = 0;
    for (const Offer &offer : offers)
      fit = std::max(fit, measureFit(node, offer, hidden));
    if (fit == SIZE_MAX)
      complaints[node.loc.getPointer()] = "";
    else if (complaints.count(node.loc.getPointer()) == 0)
      complaints[node.loc.getPointer()] =
          "this pattern can never match: " + explain(node, fit, offers, hidden);
  }
  for (const auto &[place, complaint] : complaints)
    if (!complaint.empty())
      diagnostics.warning(SMLoc::getFromPointer(place), complaint);
}

void flow::warnOfIdlePatterns(const claim::Assertion &assertion, ModelRef model,
                              Diagnostics &diagnostics) {
  Offers offers;
  if (auto *process = assertion.subject ? &*assertion.subject : model.process())
    addOffers(*process, offers);
  else
    addOffers(*model.machine(), offers);
  warn(assertion, std::move(offers), diagnostics);
}

void flow::warnOfIdlePatterns(const claim::Assertion &assertion,
                              const lts::Lts &file, Diagnostics &diagnostics) {
  Offers offers;
  bool hasOrbits = false;
  for (StringRef text : llvm::drop_begin(file.labels, 2)) {
    lts::Label label = lts::Label::parseAction(text);
    bool extrudes =
        llvm::any_of(label.objects, std::mem_fn(&trace::Object::isExtruded));
    Offer offer{label.form == lts::Label::Form::Send, {}};
    for (StringRef name : label.names()) {
      hasOrbits |= name == lts::Label::otherName;
      offer.second.push_back(
          {{name.str(), readLabelName(name).value_or(name.str())},
           false,
           extrudes});
    }
    offers.insert(std::move(offer));
  }
  if (hasOrbits && !assertion.formula.variables.empty())
    diagnostics.warning(
        assertion.loc, "the file shows different names alike, as 'other', so a "
                       "verdict that rests on variables cannot be trusted");
  // A truncated state may have any action.
  if (llvm::none_of(file.transitions, [](const lts::Transition &each) {
        return each.label == lts::Lts::truncated;
      }))
    warn(assertion, std::move(offers), diagnostics);
}
