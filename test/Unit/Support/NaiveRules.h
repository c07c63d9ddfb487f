// Table 1 of Luttik and Yang, as a checker of derivations.
//
// Rep-act and Rep-close have the side conditions of Par and Close as well: with
// unguarded summands, they would otherwise capture a free name.

#pragma once

#include "Unit/Support/NaiveSyntax.h"

#include <set>

namespace rtmpi::test::naive {

/// Table 1 with its symmetric forms.
constexpr size_t ruleCount = 17;

struct Judgement {
  /// The rules of which some inference is an instance.
  std::set<std::string> rules;
  /// One entry for each thing that is wrong: "syntax", "root", "no rule", or a
  /// rule that fits but for its side condition, followed by that condition.
  std::vector<std::string> faults;

  bool isAccepted() const { return faults.empty(); }
};

/// Whether `guessed` derives a transition of exactly `term`.
Judgement judge(const Tokens &term, const Tokens &guessed);

bool isFree(const std::string &name, const Process &process);
bool areAlphaEquivalent(const Process &left, const Process &right);

/// Replaces the free occurrences of `from`, and lets binders capture them.
Process replaceFree(Process process, const std::string &from,
                    const std::string &to);
/// Avoids capture: every binder gets a name that no tape holds.
Process substitute(const Process &process, const std::string &from,
                   const std::string &to);

} // namespace rtmpi::test::naive
