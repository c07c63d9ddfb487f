// Decides which actions are silent, and what the silent action is called.

#include "IR/Lts/Label.h"
#include "IR/Lts/LtsDuplicates.h"
#include "IR/Lts/MultiAction.h"
#include "IR/Spelling.h"
#include "Passes/LtsToLts/LtsToLts.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using lts::LabelId;
using lts::Lts;

namespace {

class Hider {
public:
  explicit Hider(ArrayRef<std::string> words);

  void hideIn(Lts &system);
  void warnOfWords(Diagnostics &diagnostics) const;

private:
  bool isListed(StringRef text);
  bool hides(StringRef action);
  std::optional<std::string> visiblePartOf(StringRef label);

  ArrayRef<std::string> words;
  /// For each word, as given and as escaped: whether it has hidden something.
  llvm::StringMap<bool> hasMatched;
};

} // namespace

Hider::Hider(ArrayRef<std::string> words) : words(words) {
  for (const std::string &word : words) {
    hasMatched[lts::sortActions(word)] = false;
    hasMatched[spellLabelName(word)] = false;
  }
}

bool Hider::isListed(StringRef text) {
  auto entry = hasMatched.find(text);
  if (entry == hasMatched.end())
    return false;
  entry->second = true;
  return true;
}

/// Every word that matches is noted, not just the first.
bool Hider::hides(StringRef action) {
  lts::Label label = lts::Label::parse(action);
  bool isHidden = isListed(action);
  isHidden |= isListed(label.head());
  isHidden |= isListed(label.channel);
  return isHidden;
}

/// A multi-action of mCRL2, `a|b`, loses the actions that are hidden.
std::optional<std::string> Hider::visiblePartOf(StringRef label) {
  SmallVector<StringRef> actions = lts::splitActions(label);
  size_t count = actions.size();
  llvm::erase_if(actions, [&](StringRef action) { return hides(action); });
  if (isListed(lts::sortActions(label)) || actions.empty())
    return std::nullopt;
  return actions.size() == count ? label.str() : llvm::join(actions, "|");
}

void Hider::hideIn(Lts &system) {
  StringTable<LabelId> labels;
  IndexVector<LabelId, LabelId> images;
  for (LabelId label : system.labels.ids()) {
    std::optional<std::string> text = label <= Lts::truncated
                                          ? system.labels[label].str()
                                          : visiblePartOf(system.labels[label]);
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

void Hider::warnOfWords(Diagnostics &diagnostics) const {
  for (const std::string &word : words) {
    std::string escaped = spellLabelName(word);
    bool isUsed = hasMatched.lookup(lts::sortActions(word));
    bool isUsedEscaped = hasMatched.lookup(escaped);
    if (!isUsed && !isUsedEscaped)
      diagnostics.warning("--hide: no visible action is named " +
                          quoteExcerpt(word));
    else if (isUsed && isUsedEscaped && escaped == word + "'")
      warnOfTwoMeanings(word, escaped, diagnostics);
  }
}

void rtmpi::hideActions(ArrayRef<Lts *> systems, ArrayRef<std::string> words,
                        Diagnostics &diagnostics) {
  if (words.empty())
    return;
  Hider hider(words);
  for (Lts *system : systems)
    hider.hideIn(*system);
  hider.warnOfWords(diagnostics);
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
