#include "Semantics/Process/Display/StuckTerm.h"

#include "IR/Spelling.h"
#include "Semantics/Process/Display/Portrait.h"
#include "Semantics/Process/Display/SourceNames.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr size_t mostNodesShown = 2000;
/// A wider term would not fit in 80 columns after `// stuck: `.
static constexpr size_t widestLine = 70;

static Wait describeWait(Portrait &portrait, Offer offer) {
  const pi::Module &module = *portrait.program.module;
  const CompiledPrefix &prefix = portrait.program.prefixes[offer.prefix];
  const pi::Term &term = module[prefix.sources.front()];
  bool isInput = prefix.kind == ActionKind::Input;
  std::vector<std::string> objects;
  for (auto [operand, written] : llvm::zip(prefix.objects, term.names))
    objects.push_back(isInput ? spellPiName(module[written].spelling)
                              : portrait.spellOperand(offer, operand));
  std::string text = portrait.spellOperand(offer, prefix.channel);
  if (!isInput)
    text += "<" + llvm::join(objects, ", ") + ">";
  else if (!objects.empty())
    text += "(" + llvm::join(objects, ", ") + ")";
  return {term.loc, text, portrait.nameInstance(offer)};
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

StuckTerm sem::describeStuckTerm(Soup soup, const Program &program,
                                 const CallRecognizer &recognizer,
                                 const Universe &universe, NameSpeller spell) {
  FreshSpellings pool;
  for (uint32_t i = 0; i < universe.fixedCount(); ++i)
    pool.reserve(spell(Name::fixed(i)));
  for (uint32_t i = 0; i < soup.freeCount; ++i)
    pool.reserve(spell(Name::free(i)));
  std::vector<std::string> privates = takeNameTags(program, soup);
  for (std::string &word : privates)
    if (!word.empty())
      word = pool.takeShort(word);
  auto spellAny = [&](Name name) {
    if (!name.isPrivate())
      return spell(name);
    std::string &word = privates[name.index()];
    if (word.empty())
      word = pool.takeShort(findSourceSpelling(program, soup, name));
    return word;
  };

  Portrait portrait{soup, program, recognizer, universe, spellAny};
  StuckTerm result;
  result.components = listComponents(portrait);
  result.lines = portrait.describe(widestLine, mostNodesShown);
  if (!result.lines.empty())
    result.picture = portrait.draw();
  return result;
}
