#include "Semantics/Process/Display/StuckTerm.h"

#include "Semantics/Process/Display/Portrait.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr size_t mostNodesShown = 2000;
/// A wider term would not fit in 80 columns after `// stuck: `.
static constexpr size_t widestLine = 70;

static Wait describeWait(Portrait &portrait, Offer offer) {
  const Program &program = portrait.program;
  return {(*program.module)[program.prefixes[offer.prefix].sources.front()].loc,
          portrait.spellPrefix(offer), portrait.nameInstance(offer)};
}

/// A term's place in the module orders it even across sources, which the
/// addresses of locations do not.
static std::vector<StuckComponent> listComponents(Portrait &portrait) {
  auto isEarlier = [&](Offer left, Offer right) {
    return portrait.program.prefixes[left.prefix].sources.front() <
           portrait.program.prefixes[right.prefix].sources.front();
  };
  std::vector<std::pair<SmallVector<Offer>, uint32_t>> found;
  ScopeTree tree(portrait.soup);
  for (uint32_t root : tree.roots()) {
    SmallVector<Offer> offers = portrait.offersOf(tree, root);
    llvm::stable_sort(offers, isEarlier);
    if (!offers.empty())
      found.emplace_back(std::move(offers), portrait.soup.atoms[root].count);
  }
  llvm::stable_sort(found, [&](const auto &left, const auto &right) {
    return isEarlier(left.first.front(), right.first.front());
  });
  std::vector<StuckComponent> components;
  for (const auto &[offers, copies] : found) {
    components.push_back({{}, copies});
    for (Offer offer : offers)
      components.back().waits.push_back(describeWait(portrait, offer));
  }
  return components;
}

StuckTerm sem::describeStuckTerm(Portrait portrait) {
  StuckTerm result;
  result.components = listComponents(portrait);
  result.lines = portrait.describe(widestLine, mostNodesShown);
  if (!result.lines.empty())
    result.picture = portrait.draw();
  return result;
}
