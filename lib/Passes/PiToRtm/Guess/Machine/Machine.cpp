// Init, Gen and Exec, with the states that Luttik and Yang give them.

#include "Passes/PiToRtm/Guess/Machine/Fragments.h"

using namespace rtmpi;
using namespace rtmpi::guess;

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
    b.leave(right, symbol == t.hash ? guessed : gen);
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
  b.leave(right, gen);
}

void Fragments::build() {
  for (const Routine &routine : routines) {
    routineEnds.push_back(t.add(("is_" + routine.tag).str()));
    routineStarts.push_back(b.label());
  }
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
  // The head starts on `base`, and moves onto the start of the action.
  b.write(blank);
  b.wipe(right, t.so, t.term | t.hash | t.pad);
  b.write(blank);
  b.replaceNext(right, t.doneRb, blank, t.term | t.delimiters);
  b.replace(right, t.end, blank);
  b.seek(left, t.dash, t.term | t.to | t.close | blank);
  b.move(right);
  b.fragment("exec", "Exec: reads the action, and performs it or aborts.");
  execute();
  returnToGen();
}

rtm::Machine guess::buildMachine(const Tokens &term,
                                 ArrayRef<std::string> constants) {
  rtm::Machine machine;
  for (const std::string &constant : constants)
    machine.constants.intern(constant);
  Tape tape;
  Builder builder(tape);
  Tokens written = term;
  written.push_back({Sign::Hash});
  builder.fragment("init", "Init: writes the process and #.");
  for (size_t i = 0; i < written.size(); ++i) {
    const auto &[sign, name] = written[i];
    builder.nameState(i == 0 ? "Ins_Init" : "s" + std::to_string(i - 1));
    builder.fillBlank(Tape::of(sign), sign == Sign::Name
                                          ? machine.constants.intern(name)
                                          : rtm::Name());
  }
  Fragments{builder, tape}.build();
  builder.lower(machine);
  machine.comment =
      "The machine of Luttik and Yang. Init writes the process on the tape. "
      "Then, over and over, Gen\nguesses a string, Check tests whether it "
      "derives a transition, and Exec performs that or aborts.";
  return machine;
}

void Fragments::execute() {
  auto next = [&](StringRef state, ArrayRef<Case> cases) {
    b.move(right);
    b.nameState(state);
    b.on(cases);
  };
  // The choice must be open until the action itself, or the machine would have
  // the right traces but the wrong branching.
  auto actOrAbort = [&](StringRef state, Block act) {
    next(state, {{t.to}});
    auto perform = [&] {
      act();
      b.leave(right, cnt);
    };
    b.choose({perform, [&] { b.leave(right, abrt); }});
  };
  auto input = [&] {
    b.load(x);
    next("s_in", {{t.name}});
    b.load(y);
    actOrAbort("s_in", [&] { b.act(ActionKind::Input, x, y); });
  };
  auto freeOutput = [&] {
    b.load(y);
    actOrAbort("s_out", [&] { b.act(ActionKind::Output, x, y); });
  };
  auto boundOutput = [&] {
    next("t", {{t.name}});
    b.load(y);
    next("t", {{t.rp}});
    actOrAbort("s_bout", [&] { b.act(ActionKind::Output, x, y, t.name); });
  };
  auto output = [&] {
    next("s_out", {{t.name}});
    b.load(x);
    next("s_out", {{t.name, freeOutput}, {t.lp, boundOutput}});
  };
  b.nameState(execState);
  b.on({{t.tau, [&] { actOrAbort("s_tau", [] {}); }},
        {t.name, input},
        {t.bar, output}});
}

/// Both ways start with the head on the first cell of the target.
void Fragments::returnToGen() {
  b.place(cnt);
  b.fragment("continue", "Exec: continue. Leaves the target on the tape.");
  b.nameState(continueState);
  b.scan(right, t.close, t.term);
  b.write(t.hash);
  b.replaceNext(left, t.to, blank, t.term);
  b.wipe(left, t.open, t.term | t.dash);
  b.write(blank);
  b.seek(right, t.hash, t.term | blank);
  b.leave(right, gen);

  b.place(abrt);
  b.fragment("abort", "Exec: abort. Leaves the source on the tape.");
  b.nameState(abortState);
  b.scan(right, t.close, t.term);
  b.write(blank);
  b.wipe(left, t.dash, t.term | t.to);
  b.write(t.hash);
  b.replaceNext(left, t.open, blank, t.term);
  b.seek(right, t.hash, t.term);
  b.leave(right, gen);
}
