// Terms and derivations as trees, and as signs on the guessing machine's tape.
//
// Shares nothing with the product but the alphabet. Recursive, so only for
// small input.

#pragma once

#include "Passes/PiToRtm/Guess/Guess.h"

#include <optional>

namespace rtmpi::test::naive {

using guess::Sign;
using guess::Token;
using guess::Tokens;

struct Process {
  enum class Kind : uint8_t { Nil, Tau, In, Out, New, Bang, Sum, Par };

  Kind kind = Kind::Nil;
  /// `In` and `New` bind `object`. What a kind does not use is empty.
  std::string channel = {}, object = {};
  std::vector<Process> operands = {};

  bool binds() const { return kind == Kind::In || kind == Kind::New; }
  bool operator==(const Process &) const = default;
};

struct Action {
  enum class Kind : uint8_t { Tau, In, Out, BoundOut };

  Kind kind = Kind::Tau;
  std::string channel = {}, object = {};

  bool operator==(const Action &) const = default;
};

struct Proof {
  std::vector<Proof> premises;
  Process source;
  Action action;
  Process target;
};

inline Process sum(const Process &left, const Process &right) {
  return {Process::Kind::Sum, "", "", {left, right}};
}
inline Process par(const Process &left, const Process &right) {
  return {Process::Kind::Par, "", "", {left, right}};
}
inline Process restricted(const std::string &name, const Process &body) {
  return {Process::Kind::New, "", name, {body}};
}
inline Process bang(const Process &body) {
  return {Process::Kind::Bang, "", "", {body}};
}

Tokens spell(const Process &process);
Tokens spell(const Action &action);
Tokens spell(const Proof &proof);
/// Just the transition at the root.
Tokens spellConclusion(const Proof &proof);

/// Nothing unless all of `tokens` is in the grammar.
std::optional<Proof> parseProof(const Tokens &tokens);

/// Skips spaces. Any other character that is no glyph is a name.
Tokens fromGlyphs(StringRef text);
std::string toGlyphs(const Tokens &tokens);

} // namespace rtmpi::test::naive
