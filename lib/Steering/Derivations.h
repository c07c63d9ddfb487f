// Terms and actions of the paper's calculus, as the tape spells them: names are
// not resolved, and sums and compositions have two operands. Their
// derivations are what the machine is steered to guess.

#pragma once

#include "IR/Trace/Trace.h"
#include "Passes/PiToRtm/Guess/Guess.h"
#include "Support/Limits.h"

#include <memory>
#include <set>

namespace rtmpi::guess {

using Names = std::set<std::string>;

struct TapeAction {
  ActionKind kind = ActionKind::Tau;
  /// Both names are empty for `τ`.
  std::string channel = {}, object = {};
  bool isExtruded = false;

  bool operator==(const TapeAction &) const = default;
};

trace::Event toLabel(const TapeAction &action);
/// Returns nothing if the label is visible and does not carry exactly one name.
std::optional<TapeAction> fromLabel(const trace::Event &label);

struct Term;
using TermRef = std::shared_ptr<const Term>;

struct Term {
  using Kind = pi::TermKind;

  Kind kind = Kind::Nil;
  std::string channel = {}, name = {};
  TermRef left = nullptr, right = nullptr;
  /// `makeTerm` sets the depth.
  unsigned depth = 0;

  bool hasChannel() const {
    return kind == Kind::Input || kind == Kind::Output;
  }
  bool bindsName() const {
    return kind == Kind::Input || kind == Kind::Restrict;
  }
};

/// The functions on a `Term` recurse, so no term is made that is much deeper
/// than this.
constexpr unsigned maxTermDepth = 1000;
Error termTooDeep();

/// The error for something that does not behave as the paper says it must.
Error fault(const Twine &message);

TermRef makeTerm(Term term);

Names freeNames(const Term &term);
/// `base` with the least suffix, if any, that keeps it out of `taken`.
std::string freshName(StringRef base, const Names &taken);
/// `term{to/from}`. A binder is renamed only if it would capture `to`.
TermRef substitute(const TermRef &term, const std::string &from,
                   const std::string &to);

Tokens encode(const Term &term);
Tokens encode(const TapeAction &action);

/// Fails with a `LimitError` if the term is too deep.
Expected<TermRef> parseTerm(ArrayRef<Token> tokens);

/// In the paper's glyphs. A space parts two names, unless both are one letter.
std::string show(ArrayRef<Token> tokens);

/// Converts the sum of `terms` to a process, whose constants are their free
/// names.
pi::Module toProcess(ArrayRef<Term> terms);

/// Returns a key that is equal only for structurally congruent terms. It
/// ignores the order and the grouping of components, those that are `0`, and
/// unused restrictions, which all pile up as a term runs.
std::string congruenceKey(const Term &term);

struct Derivation;
using DerivationRef = std::shared_ptr<const Derivation>;
using Steps = std::vector<DerivationRef>;

/// An instance of a rule of Table 1, with the derivations of its premises.
struct Derivation {
  TermRef source;
  TapeAction action;
  TermRef target;
  SmallVector<DerivationRef, 2> premises = {};
};

Tokens encode(const Derivation &derivation);

struct NameChoices {
  /// What an input may receive.
  std::vector<std::string> received = {};
  /// What a bound output may call its name; those free in the term are passed
  /// over. If there are none, it keeps its binder's spelling where it can.
  std::vector<std::string> extruded = {};
};

/// One derivation for each way that `term` can act and each choice of a name:
/// silent steps, then inputs, free outputs and bound outputs. Alpha is used
/// only where a binder must be renamed. `limits` bounds the inferences.
Expected<Steps> deriveTransitions(const TermRef &term, const NameChoices &names,
                                  const Limits &limits = {});

/// The first of `n1`, `n2`, … that is not taken.
std::string inventName(const Names &taken);

/// Steps that perform `actions`, with silent ones before any of them. Each
/// action must carry one name, or be silent. A search that fails gives a
/// `LimitError`.
Expected<Steps> findPath(const TermRef &start, ArrayRef<trace::Event> actions,
                         const Limits &limits);

} // namespace rtmpi::guess
