"""Copies a guessing machine's table, with a Gen that guesses only the strings of a file.

A capital letter stands for any name. The machine then has finitely many orbits.
"""

import sys

TAGS = dict(zip("‾()τ0.+|ν!⟨->⟩∴[]", ("bar lp rp silent nil dot plus par nu bang open dash to "
                                      "close so lb rb").split()))

table, strings = (open(path, encoding="utf-8").read() for path in sys.argv[1:])
print(*(line for line in table.splitlines() if not line.startswith("Ins_Gen")), sep="\n")
for number, string in enumerate(strings.split()):
    state, held = "Ins_Gen", []
    for position, sign in enumerate(string):
        if sign.isupper() and "$" + sign not in held:
            held.append("$" + sign)
        symbol = TAGS.get(sign) or f"n({'$' * sign.isupper()}{sign})"
        target = f"g{number}_{position}" + (f"({', '.join(held)})" if held else "")
        print(f"{state} -> {target} : tau [_/{symbol}] R;")
        state = target
    print(f"{state} -> Ins_Check : tau [_/hash] R;")
