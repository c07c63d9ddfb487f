"""The benchmarks' inputs, and their numbers of states."""

from math import comb, gcd
from pathlib import Path

# A file, and the options with which to read it.
Source = list[str]


def path(name: str) -> str:
    return str(Path(__file__).resolve().parent / "pi" / f"{name}.pi")


def sized(name: str, size: int) -> Source:
    return [path(name), f"-DN={size}"]


def links(cells: int) -> list[str]:
    return ["a", *(f"m{i}" for i in range(1, cells)), "b"]


def buffer_orbits(cells: int) -> int:
    """Each cell is empty, or holds one of two constants or a class of other names."""
    bell = [1]
    for size in range(cells):
        bell.append(sum(comb(size, k) * bell[k] for k in range(size + 1)))
    return sum(comb(cells, k) * int(3 ** (cells - k)) * bell[k] for k in range(cells + 1))


def pifra_buffer(cells: int) -> str:
    ends = links(cells)
    chain = " | ".join(f"Cell({i},{o})" for i, o in zip(ends, ends[1:]))
    binders = "".join(f"${name}." for name in ends[1:-1])
    return f"Cell(i,o) = i(x).o'<x>.Cell(i,o)\n{binders}({chain})\n"


def mcrl2_buffer(cells: int) -> str:
    """As an mCRL2 user would write the buffer over three values."""
    inner = range(1, cells)
    actions = ", ".join(f"s{i}, r{i}, c{i}" for i in range(cells + 1))
    handshakes = ", ".join(f"c{i}" for i in inner)
    rules = ", ".join(f"s{i} | r{i} -> c{i}" for i in inner)
    return (f"sort D = struct a | b | n1;\nact {actions}: D;\n"
            + "".join(f"proc C{i} = sum x: D . r{i}(x) . s{i + 1}(x) . C{i};\n"
                      for i in range(cells))
            + f"init hide({{{handshakes}}}, allow({{r0, s{cells}, {handshakes}}}, "
            + f"comm({{{rules}}}, {' || '.join(f'C{i}' for i in range(cells))})));\n")


def necklaces(beads: int) -> int:
    return sum(int(2 ** gcd(shift, beads)) for shift in range(beads)) // beads


def identical_client_states(count: int) -> int:
    """A client is idle, asks or is done, unless it is at one of two stages with a server."""
    return sum((served + 1) * comb(count - served + 2, 2) for served in range(3))


def table(rules: int) -> str:
    """Writes a row of symbols and stops."""
    return "initial s0;\n" + "".join(
        f"s{i} -> s{i + 1} : a{i % 100} [_/d{i % 50}] R;\n" for i in range(rules))


def restless_table(rules: int) -> str:
    """Has half as many states and symbols as rules, and an unbounded tape."""
    size = rules // 2
    return "initial s0;\n" + "".join(
        f"s{i} -> s{(i + 1) % size} : a{i} [_/d{i}] R;\n"
        f"s{i} -> s{i // 2} : tau [d{i // 2}/_] L;\n" for i in range(size))


def silent_chain(length: int) -> str:
    """An .aut file of silent steps, in which every tenth state has a visible one."""
    lines = [f'({i},"{"a" if i % 10 == 0 else "tau"}",{i + 1})\n' for i in range(length)]
    return f"des (0,{length},{length + 1})\n" + "".join(lines)
