#include "Frontend/Languages.h"

#include <algorithm>

using namespace rtmpi;
using namespace rtmpi::frontend;

const Language *frontend::guessLanguage(StringRef text) {
  const Language *guess = nullptr;
  Resemblance best = Resemblance::None;
  for (const Language *language : languages) {
    // This sign is at best weak, and takes a pass over the whole text.
    if (language == &pifraLanguage && best > Resemblance::Weak)
      continue;
    Resemblance resemblance = language->resembles(text);
    if (resemblance == best)
      guess = nullptr;
    else if (resemblance > best)
      guess = language;
    best = std::max(best, resemblance);
  }
  return guess;
}
