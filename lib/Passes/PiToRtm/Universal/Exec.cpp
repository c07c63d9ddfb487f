// Exec: loads a visible action into the control state, and performs it or
// aborts.
//
// Bound output: gives each private name that is sent a free one to go by.
//
// The name is guessed, and will do if the tape does not hold it. If it does,
// the name may still not be free in the process, once calls are unfolded and
// matches resolved. Then the machine renames it, which changes no behaviour,
// and starts over; so it can extrude exactly the names that the process can.

#include "Passes/PiToRtm/Universal/ControlBuilder.h"

using namespace rtmpi;
using namespace rtmpi::universal;

/// Without the second option the machine would commit to an action before
/// taking it: the right traces, but the wrong branching.
void ControlBuilder::actOrAbort(Block act) {
  b.choose({act, [&] { b.leave(right, abortStep); }});
}

/// The head starts on the operator.
void ControlBuilder::executeInput() {
  auto receive = [&](ArrayRef<Register> received) {
    for (Register object : received)
      b.pick(object, t.name);
    b.act(ActionKind::Input, channel, received);
    b.seek(right, blank, t.value.cells());
    for (Register object : received) {
      b.store(object);
      b.move(right);
    }
    b.jump(fire);
  };
  b.fragment("input",
             "Exec: an input on a free channel. The names received become "
             "arguments of its call.");
  b.moveOnto(right, {{t.priv, abortStep}, {t.name}});
  b.load(channel);
  for (size_t count = 0; count <= objects.size(); ++count) {
    b.move(right);
    auto act = [&] { receive({objects.data(), count}); };
    b.on({{t.call, [&] { actOrAbort(act); }},
          {count < objects.size() ? t.slot : SymbolSet()}});
  }
}

/// The head starts on the channel.
void ControlBuilder::executeOutput() {
  b.passing(b.passable() | t.first | t.extruded, [&] {
    nameExtrudedObjects();
    b.fragment("output", "Exec: an output on a free channel.");
    b.seek(left, t.out);
    b.moveOnto(right, {{t.name}});
    b.load(channel);
    for (size_t count = 0; count <= longestOutput; ++count) {
      SymbolSet sent =
          count < longestOutput ? t.name | t.extruded | t.first : SymbolSet();
      auto act = [&] {
        b.act(ActionKind::Output, channel, {objects.data(), count}, t.first);
        b.leave(right, fire);
      };
      b.seekAny(right, {{t.call, [&] { actOrAbort(act); }}, {sent}}, t.digits);
      if (count < longestOutput)
        b.on({{t.first, [&] { b.load(objects[count]); }},
              {sent, [&] { b.load(objects[count], t.name); }}});
    }
  });
}

/// The head starts right of `state`, and ends on the end.
void ControlBuilder::fireFocuses() {
  SymbolSet focus = t.walking | t.meeting | t.sender;
  SymbolSet flagged = t.first | t.extruded;
  b.seek(left, t.state);
  b.loop([&](Label freed) {
    b.scanAny(right, {{blank, freed}, {flagged}});
    b.load(guess, t.name);
    b.store(guess);
    b.wipe(right, (b.passable() | blank) - t.digits, t.digits, t.pad);
  });
  b.passing((b.passable() | t.pad) - flagged, [&] {
    b.seek(left, t.work);
    b.forEach(right, focus, blank, [&] {
      // The call stays, as a component of its own.
      b.write(t.taken);
      b.seek(right, t.call);
      makeComponent();
    });
  });
}

/// The head starts right of `state`, and ends on it.
void ControlBuilder::undoWork() {
  eraseBackTo(t.work | t.probe);
  b.forEach(left, t.taken | t.seen | t.extruded, t.state, [&] {
    b.on({{t.taken, b.writing(t.par)},
          {t.seen, b.writing(t.alt)},
          {t.extruded, b.writing(t.priv)}});
  });
}

/// Goes left to `end`, unless one of `holders` on the way has the name.
void ControlBuilder::searchLeft(Register name, SymbolSet holders, Symbol end,
                                Label ifFound) {
  b.forEach(left, holders, end, [&] { b.onName(name, ifFound); });
}

/// The head starts in the focus before its objects, and ends on its call.
void ControlBuilder::nameExtrudedObjects() {
  Label held = b.label(), named = b.label();
  b.fragment(
      "extrude",
      "Exec: for each private name that is sent, guesses a name that is not on "
      "the tape, and flags all its occurrences with that.");
  b.forEach(right, t.priv, t.call, [&] {
    b.seek(right, blank);
    b.set(guess, t.name);
    searchLeft(guess, t.name | t.first, t.state, held);
    b.seek(right, t.walking);
    b.seek(right, t.priv);
    b.step("flag", [&] { flagOccurrences(); });
    b.seek(left, t.walking);
  });
  b.jump(named);
  b.place(held);
  b.on({{t.first, abortStep}, {t.name}});
  b.passing(b.passable() | t.probe | t.probing, [&] {
    b.fragment(
        "probe",
        "Exec: the tape holds the guess. Unfolds the whole state down to "
        "its prefixes, to see whether the name is free in one of them.");
    probeHeldName();
    b.fragment("rename",
               "Exec: it is not, so it may be renamed to make way for a second "
               "try.");
    renameDeadName();
  });
  b.jump(abortStep);
  b.place(named);
}

/// The head starts on a private name, and ends on the end.
void ControlBuilder::flagOccurrences() {
  SymbolSet equal = t.marked(t.cursor, t.priv | t.digits);
  auto flag = [&](Symbol symbol) {
    b.unmark();
    b.scan(left, t.priv, t.digits);
    b.write(symbol, guess);
  };
  findEqual(t.priv, {t.priv, t.state, blank, left});
  flag(t.first);
  b.seek(left, t.state, b.passable() | equal);
  b.forEach(right, equal, blank, [&] { flag(t.extruded); });
}

/// Aborts if the guess is free in the state, and else ends on the end.
void ControlBuilder::probeHeldName() {
  b.step("undo", [&] { undoWork(); });
  b.passing(b.passable() - t.walking - t.first - t.extruded, [&] {
    b.seek(right, blank);
    b.write(t.probe, guess);
    b.loop([&](Label nowhereFree) {
      b.seek(left, t.state);
      b.seekAny(right, {{blank, nowhereFree}, {t.alt}});
      b.write(t.seen);
      b.call(expand, t.probing);
      crossFocus(right);
      b.on({{t.prefixes,
             [&] {
               b.seek(left, t.probe);
               b.load(guess, t.name);
               b.seek(right, blank);
               searchLeft(guess, t.name, t.probing, abortStep);
             }},
            {t.alternative.first, [&] { crossFocus(left); }}});
      b.write(t.taken);
    });
  });
}

void ControlBuilder::renameDeadName() {
  b.passing(t.inUse, [&] {
    b.seek(left, t.probe);
    b.load(guess, t.name);
    b.set(spare, t.name);
    searchLeft(spare, t.name, t.state, abortStep);
    b.forEach(right, t.name, t.probe,
              [&] { b.onName(guess, [&] { b.store(spare); }); });
  });
}
