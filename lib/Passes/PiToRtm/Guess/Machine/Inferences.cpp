// Steps 3 and 4 of Check.
//
// The inference at the first ∴ has no unchecked one above it. For each rule in
// turn the machine writes that rule's routine left of the tape and runs it.
// When one succeeds, all of the inference but its conclusion becomes padding.
// Each routine is finite and each inference goes, so Check ends.

#include "Passes/PiToRtm/Guess/Machine/Fragments.h"

using namespace rtmpi;
using namespace rtmpi::guess;

static SymbolSet allOf(ArrayRef<Symbol> symbols) {
  SymbolSet all;
  for (Symbol symbol : symbols)
    all = all | symbol;
  return all;
}

/// The head starts on the first `#`.
void Fragments::checkInferences() {
  Label written = b.label();
  b.fragment("rules",
             "Check, step 3: each inference must be an instance of a rule.");
  b.replaceNext(left, blank, t.base, t.term);
  for (size_t index = 0; index < routines.size(); ++index) {
    b.place(routineStarts[index]);
    const auto &[tag, title, code] = routines[index];
    b.fragment(("try_" + tag).str(),
               index + 1 < routines.size()
                   ? ("Check: writes the routine for " + title + ".").str()
                   : "Check, step 4: writes the routine that compares the "
                     "root's source with the process.");
    for (Instruction instruction : code.list)
      b.replace(left, blank, t.instructions[static_cast<size_t>(instruction)]);
    b.replace(left, blank, routineEnds[index]);
    b.jump(written);
  }
  b.place(written);
  b.fragment("run", "Check: takes the routine's next instruction.");
  b.seek(right, t.base, allOf(t.instructions));
  b.move(left);
  dispatch();
  b.fragment("fail", "Check: the routine has failed. Goes on to the next.");
  abandonRoutine();
}

static StringRef commentOn(Instruction instruction) {
  if (instruction <= Instruction::Separator)
    return "Check: instructions that append a sign to the scratch area.";
  if (instruction < Instruction::Zip)
    return "Check: instructions that find a part of the inference, or append "
           "it.";
  return "Check: instructions that compare, up to bound names or a "
         "substitution.";
}

/// The head starts left of `base`.
void Fragments::dispatch() {
  Label fetch = b.label(), holds = b.label(), rootHolds = b.label();
  SymbolSet rules = allOf(ArrayRef<Symbol>(routineEnds).drop_back());
  std::vector<Label> handlers;
  b.place(fetch);
  b.scan(left, allOf(t.instructions) | allOf(routineEnds), t.spent);
  for (Symbol instruction : t.instructions)
    b.on({{instruction, handlers.emplace_back(b.label())},
          {allOf(t.instructions) | allOf(routineEnds)}});
  b.on({{rules, holds}, {routineEnds.back(), rootHolds}});

  b.place(resume);
  b.scan(left, t.base,
         t.derivation | t.hash | t.end | t.partner | t.separator | t.hit |
             t.wrong | t.loose);
  b.leave(left, fetch);

  for (auto [label, isRoot] : {std::pair(holds, false), {rootHolds, true}}) {
    b.place(label);
    b.write(blank);
    b.wipe(right, t.base, t.spent);
    isRoot ? b.jump(accepted) : b.step("drop", [&] { dropInference(); });
  }

  StringRef comment;
  for (size_t index = 0; index < handlers.size(); ++index) {
    auto instruction = static_cast<Instruction>(index);
    if (std::exchange(comment, commentOn(instruction)) !=
        commentOn(instruction))
      b.fragment("do", comment);
    b.place(handlers[index]);
    b.write(t.spent);
    b.step(instructionTags[index], [&] {
      if (instruction <= Instruction::Separator)
        return runLiteral(instruction);
      if (instruction >= Instruction::Zip)
        return runScratch(instruction);
      runPointer(instruction);
      // Off the pointer, so that no later scan needs rules for it.
      b.move(left);
    });
    b.jump(instruction == Instruction::Process ? fetch : resume);
  }
}

void Fragments::abandonRoutine() {
  Symbol process = t.instructions[static_cast<size_t>(Instruction::Process)];
  b.place(fail);
  b.scan(right, t.end, t.derivation);
  b.place(failInScratch);
  clearScratch(t.end, t.term | t.partner | t.separator | t.hit | t.wrong,
               t.loose);
  b.seek(left, t.base, t.derivation | t.hash);
  b.wipe(left, allOf(routineEnds), (allOf(t.instructions) - process) | t.spent);

  Label none = b.label();
  for (size_t index = 0; index < routines.size(); ++index) {
    auto tryNext = [&] {
      b.write(blank);
      if (index + 2 >= routines.size())
        return b.jump(none);
      b.seek(right, t.base, blank);
      b.jump(routineStarts[index + 1]);
    };
    b.on({{routineEnds[index], tryNext}, {allOf(routineEnds)}});
  }
  b.place(none);
  b.replaceNext(right, t.base, blank, blank);
  b.seek(right, t.hash, t.term);
  b.jump(reject);
}

/// The head starts on `base`.
void Fragments::dropInference() {
  Label isRoot = b.label();
  b.seek(right, t.so, t.beforeInference - t.spent - t.base);
  b.wipe(left, t.doneLb, t.transition | t.pad, t.pad);
  b.write(t.pad);
  b.moveOnto(left, {{t.hash, isRoot}, {t.doneLb | t.pad}});
  b.replaceNext(right, t.so, t.pad, t.pad);
  b.replaceNext(right, t.doneRb, t.pad, t.transition);
  b.seek(left, t.base, t.beforeInference - t.spent);
  b.jump(routineStarts.front());
  b.place(isRoot);
  b.step("root", [&] { prepareRoot(); });
}

/// Puts the paper's signs back into the last transition. Starts on `#`.
void Fragments::prepareRoot() {
  const std::pair<Symbol, Symbol> originals[] = {
      {t.topPlus, t.plus},  {t.topPar, t.par}, {t.wideOpen, t.open},
      {t.wideDash, t.dash}, {t.wideTo, t.to},  {t.wideClose, t.close}};
  SymbolSet plain = t.term | t.delimiters | t.pad | t.so;
  b.loop([&](Label restored) {
    b.seek(right, (t.transition - plain) | t.doneRb, plain);
    for (auto [changed, original] : originals)
      b.on({{changed, b.writing(original)},
            {t.doneRb, restored},
            {t.transition}});
  });
  b.seek(left, t.base, plain | t.hash);
  b.jump(routineStarts.back());
}
