// The guessing machine's symbols: the paper's signs, and those that Check adds.
//
// While it checks inferences the tape is
//
//   routine base term # derivation end scratch
//
// where the routine runs leftwards from `base` and ends in a symbol that names
// it.

#pragma once

#include "Passes/PiToRtm/Builder/Builder.h"
#include "Passes/PiToRtm/Guess/Machine/Rules.h"

namespace rtmpi::guess {

using namespace build;

struct Tape : Alphabet {
  Symbol operator[](Sign sign) const {
    return signs[static_cast<size_t>(sign)];
  }
  Symbol operator[](Instruction instruction) const {
    return instructions[static_cast<size_t>(instruction)];
  }

  std::vector<Symbol> signs = addSigns();
  Symbol name = (*this)[Sign::Name], bar = (*this)[Sign::Bar];
  Symbol lp = (*this)[Sign::LeftParen], rp = (*this)[Sign::RightParen];
  Symbol tau = (*this)[Sign::Tau], nil = (*this)[Sign::Nil];
  Symbol dot = (*this)[Sign::Dot], plus = (*this)[Sign::Plus];
  Symbol par = (*this)[Sign::Par], nu = (*this)[Sign::Nu];
  Symbol bang = (*this)[Sign::Bang], open = (*this)[Sign::Open];
  Symbol dash = (*this)[Sign::Dash], to = (*this)[Sign::To];
  Symbol close = (*this)[Sign::Close], so = (*this)[Sign::Therefore];
  Symbol lb = (*this)[Sign::LeftBracket], rb = (*this)[Sign::RightBracket];
  Symbol hash = (*this)[Sign::Hash];

  /// A term's outermost operator, and the delimiters around a term that has
  /// one.
  Symbol topPlus = add("top_plus"), topPar = add("top_par");
  Symbol wideOpen = add("wide_open"), wideDash = add("wide_dash");
  Symbol wideTo = add("wide_to"), wideClose = add("wide_close");
  /// What is left of an inference that has been checked, but its conclusion.
  Symbol pad = add("pad");
  Symbol base = add("base"), end = add("end"), spent = add("spent");
  /// In the scratch area: the second name of a pair, the separator, a pair that
  /// has been dealt with or is wrong, and the `)` of a binder to be
  /// substituted.
  Symbol partner = addNamed("m"), separator = add("sep");
  Symbol hit = add("hit"), wrong = add("wrong"), loose = add("loose");
  std::vector<Symbol> instructions = addInstructions();

  SymbolSet operators = plus | par, tops = topPlus | topPar;
  SymbolSet term =
      name | bar | lp | rp | tau | nil | dot | operators | nu | bang;
  SymbolSet delimiters = open | dash | to | close;
  SymbolSet opens = open | wideOpen, dashes = dash | wideDash;
  SymbolSet tos = to | wideTo, closes = close | wideClose;
  SymbolSet guessable = term | delimiters | so | lb | rb;
  /// The cells of a transition once its syntax has been checked.
  SymbolSet transition = term | tops | opens | dashes | tos | closes;

  Mark cursor = addMark("'", transition | partner | base | hash | end);
  Mark done = addMark("''", lp | rp | operators | lb | rb | partner);
  Symbol doneLb = marked(done, lb), doneRb = marked(done, rb);

  /// What lies between the routine and the first `∴`, and between that and
  /// `end`.
  SymbolSet beforeInference = spent | base | hash | transition | doneLb | pad;
  SymbolSet derivation = transition | so | doneLb | doneRb | pad;

private:
  std::vector<Symbol> addSigns() {
    std::vector<Symbol> all;
    for (SignSpelling sign : signSpellings)
      all.push_back(all.empty() ? addNamed(sign.tag) : add(sign.tag));
    return all;
  }
  std::vector<Symbol> addInstructions() {
    std::vector<Symbol> all;
    for (StringRef tag : instructionTags)
      all.push_back(add(("do_" + tag).str()));
    return all;
  }
};

} // namespace rtmpi::guess
