// The tape alphabet of Luttik and Yang's section 4, and how it spells things.
//
//   derivation = "[" { derivation } "∴" "⟨" term "-" action ">" term "⟩" "]"
//   action     = "τ" | name name | "‾" name name | "‾" name "(" name ")"
//   term       = unit | unit "+" unit | unit "|" unit
//   unit       = "0" | prefix "." unit | "(" "ν" name ")" unit | "!" unit
//              | "(" unit "+" unit ")" | "(" unit "|" unit ")"
//   prefix     = "τ" | name "(" name ")" | "‾" name name
//
// So a sum or a composition is bracketed unless it is the whole term.

#pragma once

#include "Support/LLVM.h"

#include <string>
#include <vector>

namespace rtmpi::guess {

enum class Sign : uint8_t {
  Name,
  Bar,
  LeftParen,
  RightParen,
  Tau,
  Nil,
  Dot,
  Plus,
  Par,
  Nu,
  Bang,
  Open,
  Dash,
  To,
  Close,
  Therefore,
  LeftBracket,
  RightBracket,
  Hash,
};

struct SignSpelling {
  /// In the table, and in the paper.
  StringRef tag, glyph;
};

constexpr SignSpelling signSpellings[] = {
    {"n", ""},     {"bar", "‾"},  {"lp", "("},   {"rp", ")"},  {"silent", "τ"},
    {"nil", "0"},  {"dot", "."},  {"plus", "+"}, {"par", "|"}, {"nu", "ν"},
    {"bang", "!"}, {"open", "⟨"}, {"dash", "-"}, {"to", ">"},  {"close", "⟩"},
    {"so", "∴"},   {"lb", "["},   {"rb", "]"},   {"hash", "#"}};

constexpr SignSpelling spellingOf(Sign sign) {
  return signSpellings[static_cast<size_t>(sign)];
}

struct Token {
  Sign sign = Sign::Nil;
  /// Only for `Sign::Name`.
  std::string name = {};

  bool operator==(const Token &) const = default;
};

using Tokens = std::vector<Token>;

} // namespace rtmpi::guess
