// A canonical form of a π term by brute force.
//
// Spell the term out, numbering names as they first occur. Of all orders of
// parallel components take the one with the least spelling: try each component
// as the next, and follow up every tie. Nothing depends on how names are called
// or components are ordered, so the result is canonical. Factorial in the ties.

#include "Unit/Support/NaiveTerm.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

#include <map>

namespace rtmpi::test::naive {
namespace {

using pi::TermKind;

/// The ways to reach the least spelling so far: for each, the names in order of
/// first occurrence.
using Numberings = std::set<Names>;

constexpr size_t maxTies = 50;

class Speller {
public:
  /// Spells a term outside prefixes.
  void spell(const Term &term, int depth, Key &key, Numberings &numberings) {
    if (term.isPrefix())
      return spellPrefixed(term, key, numberings);
    key.push_back(static_cast<int>(term.kind));
    key.push_back(static_cast<int>(term.children.size()));
    if (term.kind == TermKind::Parallel)
      return spellComponents(term.children, depth + 1, key, numberings);
    for (Name binder : term.names)
      bindingDepth[binder] = depth;
    for (const TermPtr &child : term.children)
      spell(*child, depth + 1, key, numberings);
  }

  bool gaveUp = false;

private:
  /// Keeps the items that come with the least key.
  template <typename T>
  struct Least {
    void offer(const Key &candidate, T item) {
      if (items.empty() || candidate < key) {
        key = candidate;
        items.clear();
      }
      if (candidate == key)
        items.insert(std::move(item));
    }

    Key key;
    std::set<T> items;
  };

  /// A numbering, and the components that are still to be spelled.
  using Partial = std::pair<Names, std::set<size_t>>;

  void spellComponents(const Terms &components, int depth, Key &key,
                       Numberings &numberings) {
    auto all = llvm::seq<size_t>(0, components.size());
    std::set<Partial> partials;
    for (const Names &numbering : numberings)
      partials.insert({numbering, {all.begin(), all.end()}});
    for (size_t placed = 0; placed < components.size() && !gaveUp; ++placed) {
      Least<Partial> least;
      for (const Partial &partial : partials)
        tryEachNext(components, depth, partial, least);
      llvm::append_range(key, least.key);
      partials = std::move(least.items);
      gaveUp |= partials.size() > maxTies;
    }
    numberings.clear();
    for (const Partial &partial : partials)
      numberings.insert(partial.first);
  }

  void tryEachNext(const Terms &components, int depth, const Partial &partial,
                   Least<Partial> &least) {
    std::set<std::pair<Key, Numberings>> tried;
    for (size_t next : partial.second) {
      Key text;
      Numberings extended = {partial.first};
      spell(*components[next], depth, text, extended);
      // One spelling with the very same names means one term.
      if (!tried.insert({text, extended}).second)
        continue;
      std::set<size_t> rest = partial.second;
      rest.erase(next);
      for (const Names &longer : extended)
        least.offer(text, {longer, rest});
    }
  }

  void spellPrefixed(const Term &term, Key &key, Numberings &numberings) {
    Least<Names> least;
    for (Names numbering : numberings) {
      Key text;
      spellLiterally(term, {}, text, numbering);
      least.offer(text, std::move(numbering));
    }
    llvm::append_range(key, least.key);
    numberings = std::move(least.items);
  }

  /// Under a prefix no law applies but α-conversion.
  void spellLiterally(const Term &term, Names bound, Key &key,
                      Names &numbering) {
    key.insert(key.end(), {static_cast<int>(term.kind),
                           static_cast<int>(term.names.size()),
                           static_cast<int>(term.children.size())});
    if (term.kind == TermKind::Call)
      key.push_back(static_cast<int>(term.callee.index()));
    if (term.hasChannel())
      spellName(term.channel, bound, key, numbering);
    if (term.bindsNames())
      bound.insert(bound.begin(), term.names.begin(), term.names.end());
    else
      for (Name name : term.names)
        spellName(name, bound, key, numbering);
    for (const TermPtr &child : term.children)
      spellLiterally(*child, bound, key, numbering);
  }

  void spellName(Name name, const Names &bound, Key &key, Names &numbering) {
    enum Role : int8_t { Constant = -3, Bound = -2, Free = -1 };
    if (isConstant(name))
      key.insert(key.end(), {Constant, name});
    else if (auto found = llvm::find(bound, name); found != bound.end())
      key.insert(key.end(), {Bound, static_cast<int>(found - bound.begin())});
    else
      key.insert(key.end(), {name > 0 ? Free : bindingDepth.at(name),
                             positionIn(numbering, name)});
  }

  /// Tells apart the restrictions that enclose an occurrence.
  std::map<Name, int> bindingDepth;
};

} // namespace

std::optional<Key> canonicalKey(const Term &standardForm, const Names &pinned) {
  Speller speller;
  Key key;
  Numberings numberings = {pinned};
  speller.spell(standardForm, 0, key, numberings);
  if (speller.gaveUp)
    return std::nullopt;
  return key;
}

} // namespace rtmpi::test::naive
