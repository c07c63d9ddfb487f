#include "Passes/PiToRtm/Guess/Guess.h"

#include "Passes/PiToRtm/Guess/Machine/Fragments.h"

using namespace rtmpi;
using namespace rtmpi::guess;

Fragments::Fragments(Builder &builder, Tape &tape)
    : b(builder), t(tape), routines(inferenceRoutines()),
      carried(b.addRegister("c")), x(b.addRegister("x")), y(b.addRegister("y")),
      gen(b.label()), reject(b.label()), accepted(b.label()), resume(b.label()),
      fail(b.label()), failInScratch(b.label()), copyOn(b.label()),
      nameLoaded(b.label()), cnt(b.label()), abrt(b.label()) {
  routines.push_back(rootRoutine());
  for (const Routine &routine : routines) {
    routineEnds.push_back(tape.add(("is_" + routine.tag).str()));
    routineStarts.push_back(b.label());
  }
}

/// The head ends on the blank behind the second `#`.
void Fragments::generate() {
  Label guessed = b.label();
  b.place(gen);
  b.nameState(genState);
  b.on({{blank}});
  auto append = [&](Symbol symbol) {
    if (symbol == t.name) {
      b.pick(x, symbol);
      b.store(x);
    } else {
      b.write(symbol);
    }
    b.move(right);
    b.jump(symbol == t.hash ? guessed : gen);
  };
  for (Symbol symbol : t.guessable.symbols())
    b.choose({[&] { append(symbol); }, nullptr});
  append(t.hash);
  b.place(guessed);
}

/// The head starts right of the first `#`.
void Fragments::eraseGuess() {
  SymbolSet checked = t.guessable | t.transition |
                      t.marked(t.done, t.lp | t.rp | t.operators | t.lb | t.rb);
  b.on({{t.end, [&] { b.move(left); }}, {checked | t.hash}});
  b.scan(left, t.hash, checked);
  b.wipe(right, t.end,
         checked | t.pad | t.marked(t.cursor, t.rp | t.dash | t.close));
  b.write(blank);
  b.seek(left, t.hash, blank);
  b.move(right);
  b.jump(gen);
}

void Fragments::build() {
  b.fragment("gen", "Gen: guesses any string of signs, and ends it with #.");
  generate();
  b.fragment("tree", "Check, step 1: the signs [, ∴ and ] must form a tree.");
  checkTree();
  b.fragment(
      "syntax",
      "Check, step 2: a transition must stand between each ∴ and its ].");
  checkTransitions();
  checkInferences();
  b.place(reject);
  b.fragment("reject", "Check has failed: erases the guess.");
  eraseGuess();
  b.place(accepted);
  b.fragment("accept", "Check has succeeded: erases all but the transition.");
  keepTransition();
  b.fragment("exec", "Exec: reads the action, and performs it or aborts.");
  execute();
  b.place(cnt);
  b.fragment("continue", "Exec: continue. Leaves the target on the tape.");
  continueWithTarget();
  b.place(abrt);
  b.fragment("abort", "Exec: abort. Leaves the source on the tape.");
  restoreSource();
}

static void buildInit(Builder &builder, const Tape &tape, Tokens term,
                      rtm::Machine &machine) {
  term.push_back({Sign::Hash});
  builder.fragment("init", "Init: writes the process and #.");
  for (size_t i = 0; i < term.size(); ++i) {
    builder.nameState(i == 0 ? "Ins_Init" : "s" + std::to_string(i - 1));
    builder.on({{blank}});
    builder.write(tape[term[i].sign],
                  term[i].sign == Sign::Name
                      ? machine.constants.intern(term[i].name)
                      : rtm::Name());
    builder.move(right);
  }
}

rtm::Machine guess::buildMachine(const Tokens &term,
                                 ArrayRef<std::string> constants) {
  rtm::Machine machine;
  for (const std::string &constant : constants)
    machine.constants.intern(constant);
  Tape tape;
  Builder builder(tape);
  Fragments fragments(builder, tape);
  buildInit(builder, tape, term, machine);
  fragments.build();
  builder.lower(machine);
  machine.comment =
      "The machine of Luttik and Yang. Init writes the process on the tape. "
      "Then, over and over, Gen\nguesses a string, Check tests whether it "
      "derives a transition, and Exec performs that or aborts.";
  return machine;
}
