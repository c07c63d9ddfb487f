#include "Support/Typos.h"

#include "Support/Excerpt.h"

#include <algorithm>

using namespace rtmpi;

/// Returns nothing if the mistakes are too many for a typo.
static std::optional<unsigned> countMistakes(StringRef written,
                                             StringRef meant) {
  if (written.equals_insensitive(meant))
    return 0;
  // The comparisons take quadratic time, and nobody types words this long.
  constexpr size_t maxLength = 100;
  if (written.size() < 2 || written.size() > maxLength)
    return std::nullopt;
  std::string word = written.lower(), choice = meant.lower();
  bool isShortened = word.size() > 2 && choice.starts_with(word);
  if (isShortened || std::is_permutation(word.begin(), word.end(),
                                         choice.begin(), choice.end()))
    return 1;
  unsigned limit = (word.size() + 1) / 3;
  unsigned edits =
      StringRef(word).edit_distance(choice, /*AllowReplacements=*/true, limit);
  return edits <= limit ? std::optional(edits) : std::nullopt;
}

bool rtmpi::isTypoFor(StringRef written, StringRef meant) {
  return countMistakes(written, meant).has_value();
}

std::optional<std::string> rtmpi::findNearest(StringRef word,
                                              ArrayRef<std::string> choices) {
  std::optional<std::string> nearest;
  std::optional<unsigned> fewest;
  for (StringRef choice : choices) {
    std::optional<unsigned> mistakes =
        countMistakes(word.ltrim("-."), choice.ltrim("-."));
    if (mistakes && (!fewest || *mistakes < *fewest)) {
      fewest = mistakes;
      nearest = choice.str();
    }
  }
  return nearest;
}

std::string rtmpi::didYouMean(const std::optional<std::string> &word) {
  return word ? "; did you mean " + quoteExcerpt(*word) + "?" : "";
}
