// Retells the run of a process in the names of its source.
//
// A search knows only canonical states, which have forgotten what their private
// names were called. So the narrator takes each step of the chosen run a second
// time, on a `NamedState`. It tries the prefixes that fit the action until the
// result has the canonical form of the step's target. The named state is thus
// always the search's state up to renaming, and the search pays nothing. A step
// costs about as much as listing the steps of its source.

#pragma once

#include "IR/Trace/Story.h"
#include "Semantics/Process/Canonical/Canonicalizer.h"
#include "Semantics/Process/Display/Portrait.h"
#include "Support/StringTable.h"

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
  /// Whether equal components stay apart. Each atom then has an origin: the
  /// position of the component that it came from in the last step.
  bool keepsCopies = false;
  std::vector<uint32_t> origins = {};
};

/// Soups with the same canonical form have the same digest, which costs less.
uint64_t digestOf(const Soup &soup);
uint64_t digestOf(const Soup &soup, Atom atom);

class Narrator {
public:
  /// A step under way.
  struct Draft {
    NamedState state;
    /// For each atom, the position of the component that it comes from.
    std::vector<uint32_t> places = {};
  };
  /// A step that a state offers.
  struct Move {
    /// The state, in which `offer` is out of its sums and replications.
    std::shared_ptr<const Draft> opened;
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
  std::optional<NamedState> take(const Move &move, const trace::Event &action);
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
  std::string canonicalFormOf(Soup soup);

private:
  using WordId = Index<struct NarratedWordTag>;

  void numberRestrictions(Body &body, uint32_t slotCount);
  bool mayLead(const Soup &soup, const Offers &offers, Offer offer,
               const trace::Event &action);
  void promote(Draft &draft, Offer &offer);
  bool spawn(Draft &draft, llvm::function_ref<bool(Spawner &)> run) const;
  bool fire(Draft &draft, Offer offer, ArrayRef<Name> received = {});
  bool perform(Draft &draft, Offer offer, const trace::Event &action);
  std::optional<Draft> attempt(const Move &move, const trace::Event &action);
  bool isGoal(const Draft &draft);
  NamedState finish(Draft draft);
  void spellPrivates(NamedState &state) const;
  Draft guessFromGoal() const;

  const Program &shared;
  const Universe &universe;
  /// It has a prefix for each place in the source, and `sharedPrefixes` maps
  /// those to the prefixes of the search.
  Program program;
  IndexVector<PrefixId, PrefixId> sharedPrefixes;
  CallRecognizer recognizer;
  /// The spellings of each restriction, whose `argument` is its position here.
  std::vector<SmallVector<StringRef, 2>> restrictions;
  Canonicalizer canonicalizer;

  /// The spelling of each fixed name.
  StringTable<WordId> words;

  /// The target of the step in hand, with the prefixes of the search.
  Soup goal;
  uint64_t goalDigest = 0;
  std::string goalForm;
};

} // namespace rtmpi::sem
