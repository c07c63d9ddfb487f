"""The benchmarks. Each checks its result, and returns a line about it."""

import filecmp
from collections.abc import Callable
from math import comb
from pathlib import Path

from . import models
from .closed import CLOSED
from .measure import Bench, Run, WrongResult, against
from .names import NAMES
from .searches import SEARCHES
from .structural import (count_on_two_cores, count_on_two_ranks, count_symbolically, distributed,
                         symbolic)

ROOT = Path(__file__).resolve().parents[2]


def buffer(cells: int) -> models.Source:
    return models.sized("buffer", cells)


def orbits(bench: Bench, cells: int) -> Run:
    return bench.explore(buffer(cells), models.buffer_orbits(cells), "--names=orbits")


def pool(bench: Bench, cells: int, *options: str) -> Run:
    return bench.explore(buffer(cells), int(4 ** cells), "--names=1", *options)


def orbits_8(bench: Bench) -> str:
    """8 cells on orbits, against 4 cells in pifra."""
    def pifra() -> Run:
        source = bench.file("pifra4.pi", models.pifra_buffer(4))
        run = bench.run("pifra", "--quiet", "--stats", "--max-states=1000000", source)
        counts = [int(line.split()[-1]) for line in run.output.splitlines() if "states" in line]
        # It tells more states apart than there are orbits, but must have finished.
        if not models.buffer_orbits(4) <= min(counts) <= max(counts) < 1000000:
            raise WrongResult(f"pifra did not explore the buffer:\n{run.output}")
        return run

    return against(orbits(bench, 8), {"pifra": pifra})


def pool_10(bench: Bench) -> str:
    """10 cells with one pool name, against lps2lts, LTSmin and lpsreach."""
    def linearise() -> str:
        bench.run("mcrl22lps", bench.file("peer.mcrl2", models.mcrl2_buffer(10)), "peer.lps")
        return "peer.lps"

    def lps2lts() -> Run:
        runs = []
        for threads in (1, 2):
            bench.remove("peer.aut")
            runs.append(bench.run("lps2lts", "--cached", f"--threads={threads}", "--save-at-end",
                                  linearise(), "peer.aut"))
            if bench.counts("peer.aut") != bench.counts("out.aut"):
                raise WrongResult("lps2lts finds other counts")
        return min(runs, key=lambda run: run.seconds)

    return against(pool(bench, 10), {
        "lps2lts": lps2lts,
        "lps2lts-dist": lambda: count_on_two_ranks(bench, linearise(), 4 ** 10),
        "lps2lts-mc": lambda: count_on_two_cores(bench, linearise(), 4 ** 10),
        "lpsreach": lambda: count_symbolically(bench, linearise(), 4 ** 10)})


def reduction(bench: Bench) -> str:
    """Branching reduction of the 10 cells' file, against ltsconvert."""
    quotient = (3 ** 11 - 1) // 2

    def ltsconvert() -> Run:
        run = bench.run("ltsconvert", "-ebranching-bisim", "whole.aut", "peer.aut")
        bench.expect_states("peer.aut", quotient)
        return run

    bench.run(str(bench.rtmpi), "translate", *buffer(10), "--names=1", "-o", "whole.aut")
    ours = bench.explore(["whole.aut"], quotient, "--reduce=branching-bisim")
    return against(ours, {"ltsconvert": ltsconvert})


def start_up(bench: Bench) -> str:
    """A 10-rule machine to π."""
    run = bench.ours("translate", bench.file("small.rtm", models.table(10)), "-o", "small.pi")
    bench.prove("small.rtm", "small.pi")
    return str(run)


def large_table(bench: Bench) -> str:
    """A 200,000-rule table, read and printed."""
    run = bench.ours("translate", bench.file("large.rtm", models.table(200_000)), "-o", "tidy.rtm")
    if (bench.folder / "tidy.rtm").read_text().count("->") != 200_000:
        raise WrongResult("the table has lost rules")
    return str(run)


def threads(bench: Bench) -> str:
    """10 cells on one thread and on two, which must write the same bytes."""
    one = pool(bench, 10, "--threads=1")
    (bench.folder / "out.aut").rename(bench.folder / "one.aut")
    two = pool(bench, 10, "--threads=2")
    if not filecmp.cmp(bench.folder / "one.aut", bench.folder / "out.aut", shallow=False):
        raise WrongResult("the output depends on the number of threads")
    return f"{one}; {two}: {one.seconds / two.seconds:.2f} times as fast"


def scaling(explore: Callable[[Bench, int], Run], *sizes: int) -> Callable[[Bench], str]:
    def case(bench: Bench) -> str:
        parts = []
        for cells in sizes:
            run = explore(bench, cells)
            transitions = bench.counts("out.aut")[0]
            parts.append(f"{cells} cells {run}, {run.seconds / transitions * 1e9:.0f} ns and "
                         f"{run.megabytes / transitions * 1e6:.0f} bytes a transition")
        return "; ".join(parts)

    case.__doc__ = f"The cost of a transition as the buffer grows ({explore.__name__})."
    return case


def shape(summary: str, source: Callable[[Bench], models.Source], states: int,
          *options: str) -> Callable[[Bench], str]:
    def case(bench: Bench) -> str:
        return f"{states:,} states, {bench.explore(source(bench), states, *options)}"

    case.__doc__ = summary
    return case


def family(summary: str, name: str, size: int, states: int) -> Callable[[Bench], str]:
    return shape(summary, lambda _: models.sized(name, size), states)


def expansion(summary: str, source: models.Source, piece: str,
              count: int) -> Callable[[Bench], str]:
    def case(bench: Bench) -> str:
        run = bench.ours("translate", *source, "--to=pi", "--expand", "-o", "plain.pi")
        text = (bench.folder / "plain.pi").read_text()
        if text.count(piece) != count:
            raise WrongResult(f"'{piece}' occurs {text.count(piece)} times instead of {count}")
        return f"{run}, {len(text) / 1000:,.0f} KB written"

    case.__doc__ = summary
    return case


def crowd(bench: Bench) -> str:
    """The cost of a transition with 32 and with 96 identical clients, on one thread."""
    costs, parts = [], []
    for count in (32, 96):
        source = models.sized("crowd", count)
        run = bench.explore(source, models.identical_client_states(count), "--names=orbits",
                            "--threads=1")
        costs.append(run.seconds / bench.counts("out.aut")[0])
        parts.append(f"{count} clients {run}, {costs[-1] * 1e9:.0f} ns a transition")
    return f"{'; '.join(parts)}: {costs[1] / costs[0]:.1f} times the cost"


def jobs(bench: Bench) -> str:
    """The first 2,000,000 states of nine jobs in a queue."""
    run = bench.ours("translate", *models.sized("jobs", 9), "--names=orbits",
                     "--garbage=keep", "-o", "out.aut", exit_code=3)
    if "more than 2000000 states" not in run.output:
        raise WrongResult(run.output)
    return str(run)


def machine_term(bench: Bench) -> str:
    """A machine that writes 300 cells, against its π-term."""
    source = bench.file("writer.rtm", models.table(300))
    bench.run(str(bench.rtmpi), "translate", source, "-o", "writer.pi")
    return str(bench.prove(source, "writer.pi", "--equivalence=dpbranching-bisim"))


def machine_proof(bench: Bench) -> str:
    """`--verify` of the π-term of 10,000 rules, and of its core term."""
    source = bench.file("wide.rtm", models.restless_table(10_000))
    plain, core = (bench.ours("translate", source, "--verify", "-o", "wide.pi", *options)
                   for options in ((), ("--core",)))
    return f"{plain}; with --core {core}"


def circle(bench: Bench) -> str:
    """The direct machine of 6 cells to π."""
    source = buffer(6)
    bench.run(str(bench.rtmpi), "translate", *source, "--strategy=direct", "-o", "direct.rtm")
    run = bench.ours("translate", "direct.rtm", "-o", "circle.pi")
    states = models.buffer_orbits(6)
    bench.run(str(bench.rtmpi), "translate", "circle.pi", "--names=orbits", "-o", "circle.aut")
    bench.expect_states("circle.aut", states)
    bench.run(str(bench.rtmpi), "compare", *source, "circle.pi", "--equivalence=bisim")
    table, process = ((bench.folder / name).stat().st_size for name in ("direct.rtm", "circle.pi"))
    return f"{states:,} states, {table:,} bytes to {process:,}, {run}"


def universal(bench: Bench) -> str:
    """4 cells against their universal machine."""
    source = buffer(4)
    bench.run(str(bench.rtmpi), "translate", *source, "--strategy=universal", "-o", "universal.rtm")
    return str(bench.prove(*source, "universal.rtm"))


def busy_beaver(bench: Bench) -> str:
    """The 5-state busy beaver champion."""
    run = bench.ours("run", str(ROOT / "examples" / "busy-beaver.rtm"))
    if "after 47176870 steps" not in run.output:
        raise WrongResult(run.output)
    return f"{run}: {47.17687 / run.seconds:.0f} million steps a second"


CASES: dict[str, Callable[[Bench], str]] = {
    "orbits": orbits_8,
    "pool": pool_10,
    "reduce": reduction,
    "start-up": start_up,
    "table": large_table,
    "expand-ring": expansion("The expansion of election.pi with N = 100.",
                             [str(ROOT / "examples" / "protocols" / "election.pi"), "-DN=100"],
                             "leader<", 100),
    # The definition of a cell says "Cell(" twice.
    "expand-chain": expansion("The expansion of a chain of 100,000 cells.", buffer(100_000),
                              "Cell(", 100_002),
    "threads": threads,
    "identical": family("60 identical components with private names.", "identical", 60,
                        comb(62, 2)),
    "crowd": crowd,
    "wide": family("10,000 replications in one state.", "wide", 10_000, 1),
    "jobs": jobs,
    "ring": family("A ring of 16 nodes on private names.", "ring", 16, models.necklaces(16)),
    # The number of graphs on 7 nodes is OEIS A000088.
    "clique": family("The edges between 7 private names.", "clique", 7, 1044),
    "tape": shape("A tape of 200,000 cells.",
                  lambda bench: [bench.file("tape.rtm", models.table(200_000))], 200_001),
    "term": machine_term,
    "proof": machine_proof,
    "circle": circle,
    "universal": universal,
    "chain": shape("Branching reduction of a chain of 2,000,000 mostly silent steps.",
                   lambda bench: [bench.file("chain.aut", models.silent_chain(2_000_000))],
                   200_001, "--reduce=branching-bisim"),
    "beaver": busy_beaver,
    **SEARCHES,
    **NAMES,
    **CLOSED,
    "reach-buffer": symbolic("40 cells in lpsreach, against a hand-written specification.",
                             buffer(40), 4 ** 40, by_hand=models.mcrl2_buffer(40)),
    "reach-cyclers": symbolic("Milner's scheduler with 30 cyclers, in lpsreach.",
                              models.sized("scheduler", 30), 3 * 30 * 2 ** 29),
    # Each client is idle, asks or has its answer, but for at most one that is being served.
    "reach-clients": symbolic("30 clients with a reply channel for each request, in lpsreach.",
                              models.sized("clients", 30), 3 ** 30 + 30 * 3 ** 29),
    "distributed": distributed,
    "scale-orbits": scaling(orbits, 7, 8, 9),
    "scale-pool": scaling(pool, 10, 11, 12),
}
