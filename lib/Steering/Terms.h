// Terms and actions of the paper's calculus, as the tape spells them: names are
// not resolved, and sums and compositions have two operands.

#pragma once

#include "IR/Trace/Trace.h"
#include "Passes/PiToRtm/Guess/Guess.h"

#include <memory>
#include <set>

namespace rtmpi::guess {

using Names = std::set<std::string>;

struct TapeAction {
  enum class Kind : uint8_t { Tau, Input, Output, BoundOutput };

  Kind kind = Kind::Tau;
  /// Both names are empty for `τ`.
  std::string channel = {}, object = {};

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

  bool bindsName() const {
    return kind == Kind::Input || kind == Kind::Restrict;
  }
};

/// The functions on a `Term` recurse, so no term is made that is much deeper
/// than this.
constexpr unsigned maxTermDepth = 1000;
Error termTooDeep();

TermRef makeTerm(Term term);

bool isFreeIn(StringRef name, const Term &term);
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

} // namespace rtmpi::guess
