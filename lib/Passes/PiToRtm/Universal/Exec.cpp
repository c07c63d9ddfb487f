// Exec: loads a visible action into the control state, and performs it or
// aborts.

#include "Passes/PiToRtm/Universal/ControlBuilder.h"

using namespace rtmpi;
using namespace rtmpi::universal;

/// Without the second option the machine would commit to an action before
/// taking it: the right traces, but the wrong branching.
void ControlBuilder::actOrAbort(Block act) {
  b.choose({act, [&] {
              b.move(right);
              b.jump(abortStep);
            }});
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
        b.move(right);
        b.jump(fire);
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
    b.scan(right, flagged | blank);
    b.on({{blank, freed}, {flagged}});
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
      for (Symbol symbol : {t.alt, t.par}) {
        b.move(left);
        b.write(symbol);
      }
    });
  });
}

/// The head starts right of `state`, and ends on it.
void ControlBuilder::undoWork() {
  eraseBackTo(t.work | t.probe);
  b.forEach(left, t.taken | t.seen | t.extruded, t.state, [&] {
    b.on({{t.taken, [&] { b.write(t.par); }},
          {t.seen, [&] { b.write(t.alt); }},
          {t.extruded, [&] { b.write(t.priv); }}});
  });
}
