"""large.py SHAPE: prints a model that is long, wide or deep."""

import sys

N = 20000
DEPTH = 2000  # the most that the reader takes
names = ", ".join(f"x{i}" for i in range(N))
print({
    "chain": "init " + "a(x).x<x>." * N + "0;",
    "bangs": "init " + "!" * N + "a;",
    "sum": "init " + " + ".join(f"a{i}" for i in range(5 * N)) + ";",
    "nest": "init " + "a.(b + c.(d | " * (DEPTH // 2) + "0" + "))" * (DEPTH // 2) + ";",
    "left": "init " + "a.(" * DEPTH + "0" + " + b)" * DEPTH + ";",
    "list": f"init a({names}).a<{names}>;",
    "table": "initial s0;" + "".join(f"s{i} -> s{i + 1} : a [_/x] R;\n" for i in range(N)),
}[sys.argv[1]])
