"""Prints the large process of the shape that the argument names."""

import sys


def levels(count, first, step, init):
    steps = "".join(step.format(this=f"A{i + 1}", below=f"A{i}") for i in range(count))
    return first + steps + init.format(top=f"A{count}")


SHAPES = {
    "chain": "init new c." + "c<a, b>." * 20_000 + "0;",
    "sum": "init " + " + ".join(["new z.a<z>"] * 100_000) + ";",
    "aliases": levels(20_000, "def A0 = a<a>;", "def {this} = {below};\n", "init {top} + b<b>;"),
    "doubling": levels(80, "def A0 = a<a>;", "def {this} = {below} | {below};\n", "init {top};"),
    "doubling-sorts": levels(
        80,
        "def A0(c) = 0;",
        "def {this}(c) = c(x, y).({below}(x) | {below}(y));\n",
        "init new c.{top}(c);",
    ),
}

print(SHAPES[sys.argv[1]])
