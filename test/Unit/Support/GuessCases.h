// Strings for the guessing machine whose judgement is known in advance.

#pragma once

#include "Support/LLVM.h"

namespace rtmpi::test {

struct GuessCase {
  /// The only fault, in the words of `naive::Judgement`; empty if there is
  /// none.
  StringRef fault;
  StringRef guessed;
  /// What is on the tape; if empty, the source of the root.
  StringRef term = "";
};

constexpr StringRef paperTerm = "(νz)(‾xz.0|x(y).0)";
constexpr StringRef paperDerivation =
    "[[[∴⟨‾xz.0-‾xz>0⟩][∴⟨x(y).0-xz>0⟩]∴⟨‾xz.0|x(y).0-τ>0|0⟩]"
    "∴⟨(νz)(‾xz.0|x(y).0)-τ>(νz)(0|0)⟩]";

// clang-format off
constexpr GuessCase guessCases[] = {
    {"", paperDerivation},
    {"syntax", "", "0"},
    {"syntax", "[∴⟨τ.0-τ>0⟩][∴⟨τ.0-τ>0⟩]", "τ.0"},
    {"syntax", "[∴⟨τ.(0|0)-τ>(0|0)⟩]", "τ.(0|0)"},
    {"syntax", "[∴⟨τ.(0|0|0)-τ>0|0|0⟩]", "τ.((0|0)|0)"},
    {"syntax", "[∴⟨τ.(0)-τ>0⟩]", "τ.0"},
    {"root", "[∴⟨τ.0-τ>0⟩]", "τ.0|0"},
    {"root", "[∴⟨x(y).0-xx>0⟩]", "x(z).0"},
    {"root", "[[∴⟨τ.0-τ>0⟩]∴⟨τ.0+0-τ>0⟩]", "τ.0"},

    // Substitution: capture, shadowing, and names that are no constants.
    {"Inp: substitution", "[∴⟨x(y).(νz)‾yz.0-xz>(νz)‾zz.0⟩]"},
    {"",                  "[∴⟨x(y).(νz)‾yz.0-xz>(νw)‾zw.0⟩]"},
    {"",                  "[∴⟨x(y).(νz)‾yz.0-xz>(νy)‾zy.0⟩]"},
    {"Inp: substitution", "[∴⟨x(y).x(z).‾yz.0-xz>x(z).‾zz.0⟩]"},
    {"",                  "[∴⟨x(y).x(z).‾yz.0-xz>x(x).‾zx.0⟩]"},
    {"Inp: substitution", "[∴⟨x(y).y(y).‾yy.0-xw>w(y).‾ww.0⟩]"},
    {"",                  "[∴⟨x(y).y(y).‾yy.0-xw>w(y).‾yy.0⟩]"},
    {"Inp: substitution", "[∴⟨x(y).((νy)0|‾yy.0)-xz>(νy)0|‾yy.0⟩]"},
    {"",                  "[∴⟨x(y).((νy)0|‾yy.0)-xz>(νy)0|‾zz.0⟩]"},
    {"",                  "[∴⟨x(x).‾xx.0-xx>‾xx.0⟩]"},

    // α-equivalence: capture, the end of a scope, and a forged label.
    {"Alpha: α-equivalence", "[[∴⟨τ.(νy)‾xy.0-τ>(νy)‾xy.0⟩]∴⟨τ.(νx)‾xx.0-τ>(νy)‾xy.0⟩]"},
    {"Alpha: α-equivalence", "[[∴⟨τ.(νx)‾xx.0-τ>(νx)‾xx.0⟩]∴⟨τ.(νy)‾xy.0-τ>(νx)‾xx.0⟩]"},
    {"",                     "[[∴⟨τ.(νy)‾xy.0-τ>(νy)‾xy.0⟩]∴⟨τ.(νz)‾xz.0-τ>(νy)‾xy.0⟩]"},
    {"Alpha: α-equivalence", "[[∴⟨τ.((νy)0|‾yy.0)-τ>(νy)0|‾yy.0⟩]∴⟨τ.((νz)0|‾zz.0)-τ>(νy)0|‾yy.0⟩]"},
    {"",                     "[[∴⟨τ.((νy)0|‾yy.0)-τ>(νy)0|‾yy.0⟩]∴⟨τ.((νz)0|‾yy.0)-τ>(νy)0|‾yy.0⟩]"},
    {"Alpha: α-equivalence", "[[∴⟨τ.(νx)(νy)‾xy.0-τ>(νx)(νy)‾xy.0⟩]∴⟨τ.(νy)(νx)‾xy.0-τ>(νx)(νy)‾xy.0⟩]"},
    {"",                     "[[∴⟨τ.(νx)(νy)‾xy.0-τ>(νx)(νy)‾xy.0⟩]∴⟨τ.(νy)(νx)‾yx.0-τ>(νx)(νy)‾xy.0⟩]"},
    {"no rule",              "[[∴⟨τ.0-τ>0⟩]∴⟨τ.0-‾xy>0⟩]"},
    {"no rule",              "[[∴⟨τ.(νx)0-τ>(νx)0⟩]∴⟨τ.(νx)0-τ>(νy)0⟩]"},

    // Each side condition, next to a string that meets it.
    {"Res: z ∉ α", "[[∴⟨‾xy.0-‾xy>0⟩]∴⟨(νx)‾xy.0-‾xy>(νx)0⟩]"},
    {"Res: z ∉ α", "[[∴⟨‾xy.0-‾xy>0⟩]∴⟨(νy)‾xy.0-‾xy>(νy)0⟩]"},
    {"",           "[[∴⟨‾xy.0-‾xy>0⟩]∴⟨(νz)‾xy.0-‾xy>(νz)0⟩]"},
    {"Res: z ∉ α", "[[∴⟨x(y).0-xz>0⟩]∴⟨(νx)x(y).0-xz>(νx)0⟩]"},
    {"Res: z ∉ α", "[[∴⟨x(y).0-xz>0⟩]∴⟨(νz)x(y).0-xz>(νz)0⟩]"},
    {"",           "[[∴⟨x(y).0-xz>0⟩]∴⟨(νy)x(y).0-xz>(νy)0⟩]"},
    {"Res: z ∉ α", "[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨(νz)(νz)‾xz.0-‾x(z)>(νz)0⟩]"},
    {"Res: z ∉ α", "[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨(νx)(νz)‾xz.0-‾x(z)>(νx)0⟩]"},
    {"",           "[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨(νy)(νz)‾xz.0-‾x(z)>(νy)0⟩]"},
    {"Open: z ≠ x", "[[∴⟨‾xx.0-‾xx>0⟩]∴⟨(νx)‾xx.0-‾x(x)>0⟩]"},
    {"",            "[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]"},
    {"Par-l: bn(α) ∉ fn(Q)", "[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨(νz)‾xz.0|z(z).0-‾x(z)>0|z(z).0⟩]"},
    {"",                     "[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨(νz)‾xz.0|x(z).‾zz.0-‾x(z)>0|x(z).‾zz.0⟩]"},
    {"Par-r: bn(α) ∉ fn(Q)", "[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨((νz)0|‾xz.0)|(νz)‾xz.0-‾x(z)>((νz)0|‾xz.0)|0⟩]"},
    {"",                     "[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨(νz)(0|‾xz.0)|(νz)‾xz.0-‾x(z)>(νz)(0|‾xz.0)|0⟩]"},
    {"Close-l: z ∉ fn(Q)", "[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩][∴⟨x(y).‾zz.0-xz>‾zz.0⟩]∴⟨(νz)‾xz.0|x(y).‾zz.0-τ>(νz)(0|‾zz.0)⟩]"},
    {"",                   "[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩][∴⟨x(z).‾zz.0-xz>‾zz.0⟩]∴⟨(νz)‾xz.0|x(z).‾zz.0-τ>(νz)(0|‾zz.0)⟩]"},
    {"Close-r: z ∉ fn(Q)", "[[∴⟨x(y).‾zz.0-xz>‾zz.0⟩][[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨x(y).‾zz.0|(νz)‾xz.0-τ>(νz)(‾zz.0|0)⟩]"},
    {"",                   "[[∴⟨x(y).‾yy.0-xz>‾zz.0⟩][[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨x(y).‾yy.0|(νz)‾xz.0-τ>(νz)(‾zz.0|0)⟩]"},
    {"Rep-act: bn(α) ∉ fn(P)", "[[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨(νz)‾xz.0+z(y).0-‾x(z)>0⟩]∴⟨!((νz)‾xz.0+z(y).0)-‾x(z)>0|!((νz)‾xz.0+z(y).0)⟩]"},
    {"",                       "[[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨(νz)‾xz.0+y(z).0-‾x(z)>0⟩]∴⟨!((νz)‾xz.0+y(z).0)-‾x(z)>0|!((νz)‾xz.0+y(z).0)⟩]"},
    {"Rep-close: z ∉ fn(P)", "[[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨(νz)‾xz.0+x(y).‾zy.0-‾x(z)>0⟩][[∴⟨x(y).‾zy.0-xz>‾zz.0⟩]∴⟨(νz)‾xz.0+x(y).‾zy.0-xz>‾zz.0⟩]"
                             "∴⟨!((νz)‾xz.0+x(y).‾zy.0)-τ>(νz)(0|‾zz.0)|!((νz)‾xz.0+x(y).‾zy.0)⟩]"},

    // Replication: the output comes first, and `!P` stays outside of `(νz)`.
    {"",        "[[∴⟨τ.0-τ>0⟩]∴⟨!τ.0-τ>0|!τ.0⟩]"},
    {"no rule", "[[∴⟨τ.0-τ>0⟩]∴⟨!τ.0-τ>!τ.0|0⟩]"},
    {"",        "[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨‾xz.0+x(y).0-‾xz>0⟩][[∴⟨x(y).0-xz>0⟩]∴⟨‾xz.0+x(y).0-xz>0⟩]∴⟨!(‾xz.0+x(y).0)-τ>(0|0)|!(‾xz.0+x(y).0)⟩]"},
    {"no rule", "[[[∴⟨x(y).0-xz>0⟩]∴⟨‾xz.0+x(y).0-xz>0⟩][[∴⟨‾xz.0-‾xz>0⟩]∴⟨‾xz.0+x(y).0-‾xz>0⟩]∴⟨!(‾xz.0+x(y).0)-τ>(0|0)|!(‾xz.0+x(y).0)⟩]"},
    {"",        "[[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨(νz)‾xz.0+x(y).0-‾x(z)>0⟩][[∴⟨x(y).0-xz>0⟩]∴⟨(νz)‾xz.0+x(y).0-xz>0⟩]"
                "∴⟨!((νz)‾xz.0+x(y).0)-τ>(νz)(0|0)|!((νz)‾xz.0+x(y).0)⟩]"},
    {"no rule", "[[[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]∴⟨(νz)‾xz.0+x(y).0-‾x(z)>0⟩][[∴⟨x(y).0-xz>0⟩]∴⟨(νz)‾xz.0+x(y).0-xz>0⟩]"
                "∴⟨!((νz)‾xz.0+x(y).0)-τ>(νz)((0|0)|!((νz)‾xz.0+x(y).0))⟩]"},
};
// clang-format on

} // namespace rtmpi::test
