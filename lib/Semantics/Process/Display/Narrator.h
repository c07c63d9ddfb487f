// Retells the run of a process in the names of its source.
//
// A search knows only canonical states, which have forgotten what their private
// names were called. So the narrator takes each step of the chosen run a second
// time, on a `NamedState`. It tries the prefixes that fit the action until the
// result has the canonical form of the step's target. The named state is thus
// always the search's state up to renaming, and the search pays nothing. A step
// costs about as much as listing the steps of its source.

#pragma once

#include "IR/Trace/Trace.h"
#include "Semantics/Process/Canonical/Canonicalizer.h"
#include "Semantics/Process/Display/Portrait.h"

#include <array>
#include <memory>

namespace rtmpi::sem {

/// A state of a process as a person follows it along a run.
///
/// Unlike a canonical state, it keeps its components in their places and its
/// private names in their spellings. It has no free names: those that actions
/// bring in are further fixed names.
struct NamedState {
  struct Private {
    /// What the restriction in the source calls the name. It is empty for the
    /// link of a scope.
    StringRef source = {};
    /// That word, or a variant if another live name had it first. It is empty
    /// for a name under `!`, which is only the pattern for live ones.
    std::string spelling = {};
  };

  Soup soup;
  std::vector<Private> privates;
  /// Whether equal components stay apart. Then, and while a step is under way,
  /// each atom has an origin: the position of the component that it came from.
  bool keepsCopies = false;
  std::vector<uint32_t> origins = {};
};

/// Soups with the same canonical form have the same digest, which costs less.
uint64_t digestOf(const Soup &soup);
uint64_t digestOf(const Soup &soup, Atom atom);

class Narrator {
public:
  /// A step that a state offers.
  struct Move {
    /// The state, in which `offer` is out of its sums and replications.
    std::shared_ptr<const NamedState> opened;
    Offer offer;
    std::optional<Offer> receiver;
    /// The components that act. One that acts alone is named twice.
    std::array<uint32_t, 2> places;
  };

  /// `shared` is the program of the search, compiled without a flow.
  Narrator(const Program &shared, const Universe &universe);
  Narrator(const Narrator &) = delete;

  NamedState start(bool keepsCopies = false);
  std::vector<Move> movesOf(const NamedState &state,
                            const trace::Event &action);
  /// Fails if the move sends other names than `action` does.
  std::optional<NamedState> take(const Move &move, const trace::Event &action) {
    auto draft = attempt(move, action);
    return draft ? std::optional(finish(std::move(*draft))) : std::nullopt;
  }
  /// The moves of which `Portrait::tellStep` says `text`.
  SmallVector<const Move *> findTold(ArrayRef<Move> moves,
                                     StringRef text) const;
  /// Takes the step that a story tells, if `state` has it.
  bool retake(NamedState &state, const trace::Event &action,
              const trace::Deed &deed);

  /// Moves `state` by `action` to the canonical state `target`, whose free
  /// names are called `freeNames`. Of a silent step, returns who took it.
  /// If no one step leads there, guesses the private names and says so.
  std::string follow(NamedState &state, const trace::Event &action,
                     StringRef target, ArrayRef<std::string> freeNames);

  Portrait portray(const NamedState &state) const;
  const Program &code() const { return program; }
  Name nameFor(StringRef word) {
    return Name::fixed(words.intern(word).index());
  }
  std::string canonicalFormOf(Soup soup) {
    soup.mergeEqualAtoms(0);
    return canonicalizer.canonicalize(soup).state.str();
  }
  bool areAlike(const Soup &left, const Soup &right) {
    return digestOf(left) == digestOf(right) &&
           canonicalFormOf(left) == canonicalFormOf(right);
  }
  /// Decodes `state`, which is over the universe `own`, and fixes its free
  /// names.
  Soup adopt(StringRef state, ArrayRef<std::string> freeNames,
             const Universe &own);

private:
  using WordId = Index<struct NarratedWordTag>;

  std::optional<NamedState> attempt(const Move &move,
                                    const trace::Event &action);
  NamedState finish(NamedState draft);
  void spellPrivates(NamedState &state) const;

  const Program &shared;
  const Universe &universe;
  /// It has a prefix for each place in the source, and `sharedPrefixes` maps
  /// those to the prefixes of the search.
  Program program;
  IndexVector<PrefixId, PrefixId> sharedPrefixes;
  CallRecognizer recognizer;
  Canonicalizer canonicalizer;

  /// The spelling of each fixed name.
  StringTable<WordId> words;
};

} // namespace rtmpi::sem
