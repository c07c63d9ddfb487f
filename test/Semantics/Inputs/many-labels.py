"""many-labels.py FILE: writes a sum of outputs to FILE, and prints their labels."""

import itertools
import sys

tuples = [names for length in range(8) for names in itertools.product("ab", repeat=length)]
outputs = [("a", names) for names in tuples]
# Each two of these have the same word if a name may spill into the bits of the channel.
for i in range(4096):
    outputs += [("b", (f"c{i:04}",)), ("a", (f"c{i + 4096:04}",))]
with open(sys.argv[1], "w") as file:
    print("init", " + ".join(f"{to}<{','.join(names)}>" for to, names in outputs), ";", file=file)
for to, names in outputs:
    print(f"send({', '.join([to, *names])})")
