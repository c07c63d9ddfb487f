// What the universal machine keeps on its tape.
//
//   tape        = { def number body } state body [ work body ]
//   body        = { component }
//   component   = par { alt alternative }
//   alternative = [ operator ] call number { value }
//   operator    = silent | in value { slot } | out value { value }
//               | eq value value | ne value value | new { slot } | bang
//   value       = n(NAME) | p number | v { 1 }
//
// Every operator continues as a call, so terms do not nest and bind nothing: a
// name that fills a slot just becomes one more argument of that call. `n` is a
// free name and `p` a private one. `v` stands only in definitions, for the
// argument that its ones count up to.

#pragma once

#include "Passes/PiToRtm/Builder/Builder.h"

namespace rtmpi::universal {

using namespace build;

/// A *string* is a first cell and the cells of a `rest` set that follow it.
struct StringKind {
  SymbolSet first, rest;

  SymbolSet cells() const { return first | rest; }
};

struct Tape : Alphabet {
  Symbol def = add("def"), state = add("state"), work = add("work");
  Symbol par = add("par"), alt = add("alt");
  Symbol silent = add("silent"), in = add("in"), out = add("out");
  Symbol eq = add("eq"), ne = add("ne");
  Symbol restrict = add("new"), bang = add("bang");
  Symbol slot = add("slot"), call = add("call");
  Symbol name = addNamed("n"), priv = add("p"), variable = add("v");
  /// Numbers are written in bijective base 2, least digit first: the empty
  /// string is 0, then come 0, 1, 00, 10, 01, 11, 000, …
  Symbol zero = add("0"), one = add("1");

  /// In place of `par`: the component is used up, or is being tidied.
  Symbol taken = add("taken"), suspect = add("suspect");
  /// In place of an `alt` or a `slot` that has been dealt with.
  Symbol seen = add("seen");
  /// These head the copy of an alternative, and say what it is there for.
  Symbol walking = add("walking"), meeting = add("meeting");
  Symbol settling = add("settling"), testing = add("testing");
  Symbol probing = add("probing"), sender = add("sender");
  /// These start scratch space; a probe holds the name that it looks for.
  Symbol trial = add("trial"), probe = addNamed("probe");
  /// In place of `p`, with the name under which it is about to be extruded: its
  /// first occurrence in the label, and all others.
  Symbol first = addNamed("first"), extruded = addNamed("ext");
  Symbol pad = add("pad");

  SymbolSet digits = zero | one, prefixes = silent | in | out;
  SymbolSet operators = prefixes | eq | ne | restrict | bang;
  SymbolSet focuses = walking | meeting | settling | testing | probing;
  StringKind value{name | priv, digits};
  StringKind alternative{operators | call, slot | call | value.cells()};
  StringKind component{par, alt | alternative.cells()};

  Mark cursor = addMark("'", component.cells() | def | variable);
  Mark needle = addMark("''", component.cells());

  /// What a scan may meet: in a state at rest, in the definitions, and while a
  /// step is being built.
  SymbolSet atRest = component.cells() | state;
  SymbolSet code = component.cells() | def | variable;
  SymbolSet inUse = atRest | work | taken | seen;
};

} // namespace rtmpi::universal
