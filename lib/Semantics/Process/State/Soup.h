// A process state as a flat multiset of atoms.
//
// An atom is a string of words. Most are *choices*: one or more alternatives,
// each a head that names a compiled prefix, followed by the names for its
// slots. The rare sum or replication of something other than prefixes is a tree
// of *scope* atoms, in which an atom ends in a link to its owner. Heads look
// like fixed names and links like private ones, so one canonical form takes
// care of all the structural laws.

#pragma once

#include "Semantics/Name.h"
#include "Support/Limits.h"

namespace rtmpi::sem {

using PrefixId = Index<struct PrefixTag>;

/// The first word of an atom, and of each alternative.
class Head {
public:
  enum Kind : uint8_t {
    Sum,         // its own link; owns summands
    Summand,     // its own link; owns the summand's components
    Replication, // its own link; owns the body's components and local names
    LocalName,   // a name that is new in each copy of the owner's body
    Choice,
  };

  explicit Head(Name word) : value(word.index()) {}
  explicit Head(Kind scope) : value(scope << flagBits) {}
  explicit Head(PrefixId prefix)
      : value((Choice + prefix.index()) << flagBits) {}

  Kind kind() const {
    return static_cast<Kind>(std::min<uint32_t>(value >> flagBits, Choice));
  }
  PrefixId prefix() const { return PrefixId((value >> flagBits) - Choice); }
  /// Whether the atom has a link of its own, and so may own others.
  bool isScope() const { return kind() < LocalName; }
  bool isOwned() const { return (value & ownedFlag) != 0; }
  /// A choice under `!`, which needs no scope atoms.
  bool isReplicated() const { return (value & replicatedFlag) != 0; }

  Name word() const { return Name::marker(value); }
  Name owned() const { return Name::marker(value | ownedFlag); }
  Name disowned() const { return Name::marker(value & ~ownedFlag); }
  Name replicated() const { return Name::marker(value | replicatedFlag); }

private:
  static constexpr uint32_t flagBits = 2, ownedFlag = 1, replicatedFlag = 2;

  uint32_t value;
};

struct Atom {
  uint32_t offset, size;
  /// How many copies there are; 0 once it is gone.
  uint32_t count;
};

/// A state is encoded atom by atom: this header, then the count if the header
/// announces one, and then the words.
struct AtomHeader {
  static AtomHeader decode(uint32_t bits) { return {bits / 2, bits % 2 != 0}; }
  uint32_t encode() const { return 2 * size + (hasCount ? 1 : 0); }

  uint32_t size;
  bool hasCount;
};

/// Lets a string of words be a key in a table.
inline StringRef bytesOfWords(ArrayRef<Name> words) {
  return {reinterpret_cast<const char *>(words.data()),
          words.size() * sizeof(Name)};
}

struct Soup {
  ArrayRef<Name> wordsOf(Atom atom) const {
    return {words.data() + atom.offset, atom.size};
  }
  Head headOf(Atom atom) const { return Head(words[atom.offset]); }
  /// The link or local name of a scope atom.
  Name subjectOf(Atom atom) const { return words[atom.offset + 1]; }
  Name ownerOf(Atom atom) const { return words[atom.offset + atom.size - 1]; }

  /// Adds an atom whose words are to be appended next.
  void startAtom(uint32_t size, uint32_t count) {
    atoms.push_back({static_cast<uint32_t>(words.size()), size, count});
  }

  /// Appends a copy of the words of `atom`, to be changed or extended.
  Atom copy(Atom atom) {
    auto offset = static_cast<uint32_t>(words.size());
    words.resize(offset + atom.size);
    std::copy_n(words.begin() + atom.offset, atom.size, words.begin() + offset);
    return {offset, atom.size, atom.count};
  }

  /// Appends a copy of `atom`, which has no owner yet, that belongs to `owner`.
  Atom copyOwned(Atom atom, Name owner) {
    Atom owned = copy(atom);
    words[owned.offset] = headOf(owned).owned();
    words.push_back(owner);
    ++owned.size;
    return owned;
  }

  /// Takes the atom out of its scope, in place.
  void disown(Atom &atom) {
    words[atom.offset] = headOf(atom).disowned();
    --atom.size;
  }
  /// Appends the words of a scope atom or a local name.
  Atom makeScope(Head::Kind kind, Name subject) {
    words.append({Head(kind).word(), subject});
    return {static_cast<uint32_t>(words.size() - 2), 2, 1};
  }
  Name newPrivate() { return Name::priv(privateCount++); }
  /// All slots of free and private names are below this.
  size_t slotCount() const {
    return 2 * size_t{std::max(freeCount, privateCount)};
  }

  /// Merges each atom from `first` on into an earlier equal one, if any.
  void mergeEqualAtoms(size_t first);
  /// More atoms than this are merged faster by hashing.
  static constexpr size_t mostToScanFor = 32;
  /// The number of components outside all scopes.
  uint64_t componentCount() const;

  void clear() {
    words.clear();
    atoms.clear();
    freeCount = privateCount = 0;
  }
  void decode(StringRef state);

  SmallVector<Name, 0> words;
  SmallVector<Atom, 0> atoms;
  uint32_t freeCount = 0, privateCount = 0;
};

// The tree that the scope atoms of a soup form.

class ScopeTree {
public:
  static constexpr uint32_t none = UINT32_MAX;

  explicit ScopeTree(const Soup &soup);

  uint32_t parentOf(uint32_t atom) const { return parents[atom]; }
  ArrayRef<uint32_t> childrenOf(uint32_t atom) const { return children[atom]; }
  ArrayRef<uint32_t> roots() const { return children.back(); }
  /// All the atoms below `atom`, parents first.
  SmallVector<uint32_t> descendantsOf(uint32_t atom) const;

private:
  std::vector<uint32_t> parents;
  std::vector<SmallVector<uint32_t, 2>> children;
};

/// Commits `soup` to a step of the owned choice `atom`: drops the summands that
/// compete with it and unfolds the replications around it, until it stands
/// outside all scopes. Returns its new position. Changed atoms are appended,
/// and all others stay where they are.
///
/// Each scope costs a pass over the soup. Those beyond the first few are taken
/// from `budget`, and the result is `ScopeTree::none` once that is spent.
///
/// For each private name that is made, `patterns` gains the one that it copies.
uint32_t bringToTop(Soup &soup, uint32_t atom, Budget &budget,
                    SmallVectorImpl<Name> *patterns = nullptr);

} // namespace rtmpi::sem
