// Exec, with the states that Luttik and Yang give it.

#include "Passes/PiToRtm/Guess/Guess.h"
#include "Passes/PiToRtm/Guess/Machine/Fragments.h"

using namespace rtmpi;
using namespace rtmpi::guess;

/// The head starts on `base`, and moves onto the start of the action.
void Fragments::keepTransition() {
  b.write(blank);
  b.wipe(right, t.so, t.term | t.hash | t.pad);
  b.write(blank);
  b.seek(right, t.doneRb, t.term | t.delimiters);
  b.write(blank);
  b.moveOnto(right, {{t.end}});
  b.write(blank);
  b.seek(left, t.dash, t.term | t.to | t.close | blank);
  b.move(right);
}

/// The choice must be open until the action itself, or the machine would have
/// the right traces but the wrong branching.
void Fragments::actOrAbort(StringRef state, Block act) {
  b.move(right);
  b.nameState(state);
  b.on({{t.to}});
  auto leaveFor = [&](Label label) {
    b.move(right);
    b.jump(label);
  };
  b.choose({[&] {
              act();
              leaveFor(cnt);
            },
            [&] { leaveFor(abrt); }});
}

void Fragments::execute() {
  auto next = [&](StringRef state, ArrayRef<Case> cases) {
    b.move(right);
    b.nameState(state);
    b.on(cases);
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

/// This and the next fragment start with the head on the first cell of the
/// target.
void Fragments::continueWithTarget() {
  b.nameState(continueState);
  b.scan(right, t.close, t.term);
  b.write(t.hash);
  b.seek(left, t.to, t.term);
  b.write(blank);
  b.wipe(left, t.open, t.term | t.dash);
  b.write(blank);
  b.seek(right, t.hash, t.term | blank);
  b.move(right);
  b.jump(gen);
}

void Fragments::restoreSource() {
  b.nameState(abortState);
  b.scan(right, t.close, t.term);
  b.write(blank);
  b.wipe(left, t.dash, t.term | t.to);
  b.write(t.hash);
  b.seek(left, t.open, t.term);
  b.write(blank);
  b.seek(right, t.hash, t.term);
  b.move(right);
  b.jump(gen);
}
