// Compiles a process by the construction in section 4 of Luttik and Yang. The
// machine guesses a derivation of a transition, checks it, and performs its
// action. Start at `compileGuess`, which takes these steps:
//
// 1. It lowers the process to the core calculus.
// 2. It spells the result in the signs of the tape.
// 3. It builds a machine whose Init writes those signs (Machine/).
//
// The library Steering runs such a machine.
//
// The signs spell things as follows:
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

#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "Support/Diagnostics.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace rtmpi {

/// The guess-and-check machine of `process`, once that is lowered to the core
/// calculus. It accepts, and reports, what `lowerToCore` does.
std::optional<rtm::Machine> compileGuess(const pi::Module &process,
                                         Diagnostics &diagnostics);

namespace guess {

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

/// For each operator of the core calculus, the signs of its unit that come
/// before the first operand.
const std::map<pi::TermKind, std::vector<Sign>> &heads();
/// Appends the head of `kind`. Its last name is `name`, and one before that is
/// `channel`.
void appendHead(Tokens &out, pi::TermKind kind, StringRef channel = {},
                StringRef name = {});
/// Turns a unit into a whole term, whose sum or composition has no brackets.
Tokens withoutOuterParens(Tokens unit);

/// `core` is what `lowerToCore` gives, of any depth. Sums and compositions
/// group to the left. Binders are spelled apart from the constants and from
/// each other.
Tokens encode(const pi::Module &core);

/// The tape is a term and `#`, and the head is on the first blank after all
/// that has been guessed. A silent rule appends any sign; `#` leads on to
/// Check.
constexpr StringRef genState = "Ins_Gen";
/// From here the machine takes only lone silent steps, until it is in one of
/// the other two states.
constexpr StringRef checkState = "Ins_Check";
/// The tape is just a transition, and the head is on the start of its action.
constexpr StringRef execState = "Ins_Exec";
/// The action has been performed, or given up.
constexpr StringRef continueState = "cnt", abortState = "abrt";

/// Init writes `term`. Its names, the bound ones too, become constants of the
/// machine, as do `constants`.
rtm::Machine buildMachine(const Tokens &term, ArrayRef<std::string> constants);

} // namespace guess
} // namespace rtmpi
