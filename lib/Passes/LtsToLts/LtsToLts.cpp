#include "Passes/LtsToLts/LtsToLts.h"

#include "IR/Lts/Label.h"
#include "IR/Spelling.h"
#include "Support/Wording.h"

#include "llvm/ADT/StringExtras.h"

#include <cassert>

using namespace rtmpi;
using lts::LabelId;
using lts::Lts;

/// For each word, as given and as escaped: whether it has hidden something.
using Matches = llvm::StringMap<bool>;

/// A multi-action of mCRL2, `a|b`, loses the actions that are hidden.
static std::optional<std::string> visiblePartOf(StringRef label,
                                                Matches &matches) {
  auto isListed = [&](StringRef text) {
    auto entry = matches.find(text);
    if (entry != matches.end())
      entry->second = true;
    return entry != matches.end();
  };
  SmallVector<StringRef> actions = lts::splitActions(label);
  size_t count = actions.size();
  llvm::erase_if(actions, [&](StringRef action) {
    // Every word that matches is noted, not just the first.
    lts::Label parsed = lts::Label::parse(action);
    bool isHidden = isListed(action);
    isHidden |= isListed(parsed.head());
    return isListed(parsed.channel) || isHidden;
  });
  if (isListed(lts::sortActions(label)) || actions.empty())
    return std::nullopt;
  return actions.size() == count ? label.str() : llvm::join(actions, "|");
}

static void hideIn(Lts &system, Matches &matches) {
  StringTable<LabelId> labels;
  IndexVector<LabelId, LabelId> images;
  for (LabelId label : system.labels.ids()) {
    std::optional<std::string> text =
        label <= Lts::truncated ? system.labels[label].str()
                                : visiblePartOf(system.labels[label], matches);
    images.add(text ? labels.intern(*text) : Lts::tau);
  }
  system.labels = std::move(labels);
  for (lts::Transition &transition : system.transitions)
    transition.label = images[transition.label];
  lts::removeDuplicates(system);
}

/// A constant is escaped just where its plain spelling means something else.
static void warnOfTwoMeanings(StringRef word, StringRef escaped,
                              Diagnostics &diagnostics) {
  std::string other =
      word == "send"   ? "every output"
      : word == "recv" ? "every input of names"
                       : "the actions whose labels have " + quoteExcerpt(word);
  diagnostics.warning("--hide: " + quoteExcerpt(word) + " hides " + other +
                      ", as well as the channel of that name");
  diagnostics.note(
      "to hide just the channel, write it as labels do: --hide=\"" + escaped +
      "\"");
}

void rtmpi::hideActions(ArrayRef<Lts *> systems, ArrayRef<std::string> words,
                        Diagnostics &diagnostics) {
  if (words.empty())
    return;
  Matches matches;
  for (const std::string &word : words) {
    matches[lts::sortActions(word)] = false;
    matches[spellLabelName(word)] = false;
  }
  for (Lts *system : systems)
    hideIn(*system, matches);
  for (const std::string &word : words) {
    std::string escaped = spellLabelName(word);
    bool isUsed = matches.lookup(lts::sortActions(word));
    bool isUsedEscaped = matches.lookup(escaped);
    if (!isUsed && !isUsedEscaped)
      diagnostics.warning("--hide: no visible action is named " +
                          quoteExcerpt(word));
    else if (isUsed && isUsedEscaped && escaped == word + "'")
      warnOfTwoMeanings(word, escaped, diagnostics);
  }
}

bool rtmpi::nameSilentAction(Lts &system, StringRef text) {
  if (LabelId existing = system.labels.find(text); existing.isValid())
    return existing == Lts::tau;
  StringTable<LabelId> labels;
  for (LabelId label : system.labels.ids())
    labels.intern(label == Lts::tau ? text : system.labels[label]);
  system.labels = std::move(labels);
  return true;
}

void rtmpi::numberInitialStateZero(sem::StateSpace &space) {
  constexpr lts::StateId zero{0};
  if (space.lts.initial == zero)
    return;
  assert(!space.packed && "exploration starts at state 0");
  auto swapped = [=, initial = space.lts.initial](lts::StateId state) {
    if (state == zero)
      return initial;
    return state == initial ? zero : state;
  };
  space.lts.initial = zero;
  for (lts::Transition &step : space.lts.transitions)
    step = {swapped(step.from), step.label, swapped(step.to)};
  // This orders the transitions by source again.
  lts::removeDuplicates(space.lts);
  space.describe = [swapped, describe = std::move(space.describe)](
                       lts::StateId state) { return describe(swapped(state)); };
}
