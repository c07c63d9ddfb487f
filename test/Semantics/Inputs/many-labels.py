"""many-labels.py FILE: writes a sum of outputs to FILE, and prints their labels."""

import itertools
import sys

tuples = [names for length in range(8) for names in itertools.product("ab", repeat=length)]
outputs = [("a", names) for names in tuples]
outputs += [("ab"[i % 2], (f"c{i}",)) for i in range(1500)]
with open(sys.argv[1], "w") as file:
    print("init", " + ".join(f"{to}<{','.join(names)}>" for to, names in outputs), ";", file=file)
for to, names in outputs:
    print(f"send({', '.join([to, *names])})")
