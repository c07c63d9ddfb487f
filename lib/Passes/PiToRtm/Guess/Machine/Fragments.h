// Builds Gen, Check and Exec. Each scan lists just the symbols that it can
// meet, so that the table has no rule that cannot fire.
//
// While it checks inferences the tape is
//
//   routine base term # derivation end scratch
//
// where the routine runs leftwards from `base` and ends in a symbol that names
// it.

#pragma once

#include "Passes/PiToRtm/Builder/Builder.h"
#include "Passes/PiToRtm/Guess/Guess.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::guess {

enum class Instruction : uint8_t {
  // These append a sign.
  Bar,
  LeftParen,
  RightParen,
  Tau,
  Dot,
  Plus,
  Par,
  Nu,
  Bang,
  Separator,

  // These work with a pointer into the inference.
  Home,      // to the conclusion
  Process,   // to the term at the start of the tape
  Back,      // to the premise before; fails if there is none
  Alone,     // fails if there is one, and takes the pointer away
  Skip,      // from the source to the action, or from that to the target
  Operator,  // to the outermost + or |; fails if there is none
  NextName,  // fails if there is none in this part
  Copy,      // appends up to the outermost + or |, or else the end of the part
  More,      // if it is on that operator, appends the rest
  Release,   // takes the pointer away
  CopyName,  // appends the name, and takes the pointer away
  BoundName, // the same for the name that the action binds, if any

  // These work on the scratch area, where each name stands twice.
  Zip,     // pairs up the names of two strings; fails if they differ otherwise
  Resolve, // takes out bound names, which must pair up as their binders do
  Loosen,  // keeps the first binder from being resolved
  Substitute, // takes out its occurrences, which must pair up with its partner
  Equal,      // fails unless each pair that is left agrees; clears the area
  Absent,     // fails if the first name occurs again; clears the area
};

constexpr StringRef instructionTags[] = {
    "bar",    "lp",         "rp",    "silent",   "dot",  "plus",
    "par",    "nu",         "bang",  "sep",      "home", "process",
    "back",   "alone",      "skip",  "operator", "next", "copy",
    "more",   "release",    "name",  "bound",    "zip",  "resolve",
    "loosen", "substitute", "equal", "absent"};

struct Code {
  Code() = default;
  Code(Instruction instruction) : list{instruction} {}
  Code(std::initializer_list<Code> parts) {
    for (const Code &part : parts)
      list.insert(list.end(), part.list.begin(), part.list.end());
  }

  std::vector<Instruction> list;
};

struct Routine {
  /// As in the table's states, and as in the paper.
  StringRef tag, title;
  Code code;
};

/// An inference is valid if one of these, other than the last, runs to its end.
/// The last does so if the source of the conclusion is the term on the tape.
std::vector<Routine> allRoutines();

using namespace build;

/// The symbols are the paper's signs, and those that Check adds.
struct Tape : Alphabet {
  /// The signs are the first symbols after the blank, in their own order.
  static Symbol of(Sign sign) { return Symbol(1 + static_cast<size_t>(sign)); }
  Symbol addSign(Sign sign) { return add(spellingOf(sign).tag, sign == Name); }

  using enum Sign;
  Symbol name = addSign(Name), bar = addSign(Bar), lp = addSign(LeftParen);
  Symbol rp = addSign(RightParen), tau = addSign(Tau), nil = addSign(Nil);
  Symbol dot = addSign(Dot), plus = addSign(Plus), par = addSign(Par);
  Symbol nu = addSign(Nu), bang = addSign(Bang), open = addSign(Open);
  Symbol dash = addSign(Dash), to = addSign(To), close = addSign(Close);
  Symbol so = addSign(Therefore), lb = addSign(LeftBracket);
  Symbol rb = addSign(RightBracket), hash = addSign(Hash);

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
  SmallVector<Symbol> instructions = llvm::to_vector(
      llvm::map_range(ArrayRef<StringRef>(instructionTags),
                      [&](StringRef tag) { return add("do_" + tag.str()); }));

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
};

struct Fragments {
  /// Continues at the builder's current point, which is to be Gen.
  void build();

  // Machine.cpp
  void generate();
  void eraseGuess();
  void execute();
  void returnToGen();

  // Syntax.cpp
  void checkTree();
  void checkDelimiters();
  void checkTransitions();
  void checkTerm(Label atDash, Label atClose);
  void closeGroup();
  void finishTerm();
  void checkAction();
  void expect(SymbolSet wanted, SymbolSet possible);

  // Inferences.cpp
  void checkInferences();
  void dispatch();
  void abandonRoutine();
  void dropInference();
  void prepareRoot();

  // Pointer.cpp
  void runLiteral(Instruction instruction);
  void runPointer(Instruction instruction);
  void copyPart();
  void appendCarried(SymbolSet passed);

  // Scratch.cpp
  void runScratch(Instruction instruction);
  void zip();
  void resolve();
  void findScope();
  void resolvePairs(bool isStrict, SymbolSet passed, SymbolSet stops);
  void testEqual();
  void testAbsent();
  void clearScratch(Symbol first, SymbolSet contents, SymbolSet behind);
  void enterScratch(SymbolSet goal, SymbolSet contents);

  /// The body of a case that appends `sign` and goes on copying.
  auto appendSign(Symbol sign) {
    return [this, sign] {
      b.set(carried, sign);
      b.jump(copyOn);
    };
  }

  Builder &b;
  Tape &t;
  /// The routine for the root comes last. Each routine has a symbol that ends
  /// it, and starts at `base`.
  std::vector<Routine> routines = allRoutines();
  std::vector<Symbol> routineEnds = {};
  std::vector<Label> routineStarts = {};
  Register carried = b.addRegister("c");
  Register x = b.addRegister("x"), y = b.addRegister("y");
  Label gen = b.label(), reject = b.label(), accepted = b.label();
  Label resume = b.label(), fail = b.label(), failInScratch = b.label();
  Label copyOn = b.label(), nameLoaded = b.label();
  Label cnt = b.label(), abrt = b.label();
};

} // namespace rtmpi::guess
