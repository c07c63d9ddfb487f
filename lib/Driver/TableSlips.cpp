// One slip should give one warning. So a state or symbol is known by its tag
// alone, and every rule counts as able to fire.

#include "Driver/Importer.h"

#include "Passes/RtmToPi/Clause.h"
#include "Support/Wording.h"

#include "llvm/ADT/MapVector.h"

using namespace rtmpi;
using namespace rtmpi::rtm;

namespace {

/// How the rules use their tags, either as states or as symbols.
struct TagUses {
  using FirstPlaces = llvm::MapVector<TagId, SMLoc>;

  void add(const Term &term, SMLoc loc, FirstPlaces &places) {
    places.insert({term.tag, loc});
    size_t length = term.names.size();
    auto &[first, firstLoc] =
        lengths.try_emplace(term.tag, length, loc).first->second;
    if (length == first || !firstLoc.isValid())
      return;
    diagnostics.warning(loc, describe(term.tag) + " has " +
                                 counted(length, "name") + " in this rule");
    diagnostics.note(std::exchange(firstLoc, {}),
                     "it has " + counted(first, "name") + " in this one");
  }

  std::string describe(TagId tag) const {
    return "the " + noun + " " + quoteExcerpt(tags[tag]);
  }

  /// Warns of a tag that rules wait for in vain.
  void warnOfMissing(TagId tag, StringRef fault) {
    // Each search reads all the tags, and only 20 warnings are shown.
    std::vector<std::string> others;
    if (++missingCount <= 20)
      for (TagId other : llvm::make_first_range(given))
        if (other != tag)
          others.push_back(tags[other].str());
    std::optional<std::string> near = findNearest(tags[tag], others);
    diagnostics.warning(awaited[tag], describe(tag) + fault + didYouMean(near));
    if (near && awaited.count(tags.find(*near)) == 0)
      diagnostics.note(given[tags.find(*near)],
                       "or did you mean " + quoteExcerpt(tags[tag]) + " here?");
  }

  std::string noun;
  const StringTable<TagId> &tags;
  Diagnostics &diagnostics;
  /// The first rule that leaves or reads a tag, and that enters or writes it.
  FirstPlaces awaited{}, given{};
  /// The first number of names, and its place until a warning has shown that.
  llvm::DenseMap<TagId, std::pair<size_t, SMLoc>> lengths{};
  unsigned missingCount = 0;
};

} // namespace

/// A clash needs an equality, and looking for one first spares the costly test.
/// The reader has warned of a rule that extrudes a constant.
static bool hasClashingGuards(const Rule &rule) {
  auto equates = [](Guard guard) {
    return guard.kind == Guard::Kind::Equal || guard.left == guard.right;
  };
  auto isOld = [](Object each) {
    return each.isExtruded && !each.name.isVariable();
  };
  return llvm::any_of(rule.guards, equates) &&
         llvm::none_of(rule.label.objects, isOld) &&
         !rtm2pi::normalize(rule, {}, 0);
}

/// Gives just enough of the unreachable states to lead to all the others.
static std::vector<TagId> findLostStates(const Machine &machine) {
  IndexVector<TagId, SmallVector<TagId, 2>> targets(machine.tags.size());
  std::vector<TagId> lost;
  for (const Rule &rule : machine.rules) {
    targets[rule.source.tag].push_back(rule.target.tag);
    lost.push_back(rule.source.tag);
  }
  // The first pass drops what earlier states lead to, and the second what later
  // ones do.
  for (int pass = 0; pass < 2; ++pass) {
    IndexVector<TagId, char> isSeen(machine.tags.size());
    auto visit = [&](TagId start) {
      bool wasSeen = isSeen[start] != 0;
      for (SmallVector<TagId> open{start}; !open.empty();)
        if (TagId tag = open.pop_back_val(); std::exchange(isSeen[tag], 1) == 0)
          open.append(targets[tag]);
      return wasSeen;
    };
    visit(machine.initial.tag);
    llvm::erase_if(lost, visit);
    std::reverse(lost.begin(), lost.end());
  }
  return lost;
}

/// A universal or guessing machine has rules for every process, and a classical
/// machine for every word, so their tables have rules to spare. The spellings
/// are those of Passes/PiToRtm and Passes/ClassicalToRtm.
static bool isGenerated(const Machine &machine) {
  auto has = [&](StringRef tag) { return machine.tags.find(tag).isValid(); };
  auto is = [&](Name name, StringRef word) {
    return !name.isVariable() &&
           name.constant() == machine.constants.find(word);
  };
  auto isAdded = [&](const Rule &rule) {
    StringRef source = machine.tags[rule.source.tag],
              target = machine.tags[rule.target.tag];
    return (source == "word_1" && target == "word_2") ||
           (source == "ask" && target == "rewind" &&
            is(rule.label.channel, "start")) ||
           (rule.label.objects.size() == 1 && is(rule.label.channel, "halt") &&
            target.contains("_stopped"));
  };
  return has("compact_to_state") || has("Ins_Gen") ||
         llvm::any_of(machine.rules, isAdded);
}

void driver::warnOfTableSlips(const Machine &machine,
                              Diagnostics &diagnostics) {
  if (isGenerated(machine))
    return;
  TagUses states{"state", machine.tags, diagnostics};
  TagUses symbols{"symbol", machine.tags, diagnostics};
  states.given[machine.initial.tag] = machine.initialLoc;
  for (const Rule &rule : machine.rules) {
    states.add(rule.source, rule.loc, states.awaited);
    states.add(rule.target, rule.loc, states.given);
    if (rule.read.kind == Symbol::Kind::Term)
      symbols.add(rule.read.term, rule.loc, symbols.awaited);
    if (rule.write.kind == Symbol::Kind::Term && rule.write != rule.read)
      symbols.add(rule.write.term, rule.loc, symbols.given);
    if (hasClashingGuards(rule))
      diagnostics.warning(rule.loc,
                          "this rule can never fire: its guards cannot hold");
  }
  if (states.awaited.count(machine.initial.tag) != 0)
    for (TagId tag : findLostStates(machine))
      states.warnOfMissing(tag, " cannot be reached");
  for (TagId tag : llvm::make_first_range(symbols.awaited))
    if (symbols.given.count(tag) == 0)
      symbols.warnOfMissing(tag, " is read but never written");
}
