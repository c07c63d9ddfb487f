"""The benchmarks of structural specifications, and of the tools that explore them."""

import math
import re
import shutil
from collections.abc import Callable

from . import models
from .measure import Bench, Run, WrongResult

LPSREACH = ["lpsreach", "--cached", "--saturation", "--chaining", "--groups=used"]
# The ranks share this computer, so they need no network.
MPIRUN = ["mpirun", "-np", "2", "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl",
          "self,vader", "--mca", "oob_tcp_if_include", "lo"]


def first_missing(*tools: str) -> str | None:
    return next((tool for tool in tools if not shutil.which(tool)), None)


def specify(bench: Bench, source: models.Source) -> str:
    """Writes ours.mcrl2, and says what that cost."""
    run = bench.ours("translate", *source, "--strategy=structural", "--names=1",
                     "-o", "ours.mcrl2")
    return f"{run}, {(bench.folder / 'ours.mcrl2').stat().st_size / 1000:.1f} KB written"


def expect_count(run: Run, pattern: str, expected: int) -> None:
    """lpsreach rounds a large count to six digits."""
    found = re.search(pattern, run.output)
    tolerance = 1e-5 if found and "e" in found[1] else 0
    if not found or not math.isclose(float(found[1]), expected, rel_tol=tolerance):
        raise WrongResult(f"there should be {expected} states:\n{run.output}")


def reach(bench: Bench, specification: str, states: int) -> float:
    """The processor time of mcrl22lps and lpsreach together."""
    linearised = bench.run("mcrl22lps", specification, "model.lps")
    return linearised.cpu_seconds + count_symbolically(bench, "model.lps", states).cpu_seconds


def symbolic(summary: str, source: models.Source, states: int,
             by_hand: str | None = None) -> Callable[[Bench], str]:
    def case(bench: Bench) -> str:
        line = specify(bench, source)
        if tool := first_missing("mcrl22lps", "lpsreach"):
            return f"{line}; unchecked: no {tool} on PATH"
        ours = reach(bench, "ours.mcrl2", states)
        line += f"; {states:.3g} states in {ours:.2f} s of processor time"
        if by_hand:
            theirs = reach(bench, bench.file("peer.mcrl2", by_hand), states)
            line += f"; hand-written {theirs:.2f} s: {ours / theirs:.1f} times as long"
        return line

    case.__doc__ = summary
    return case


def count_on_two_ranks(bench: Bench, linear_process: str, states: int) -> Run:
    run = bench.run(*MPIRUN, "lps2lts-dist", "--mpi", "--mcrl2-rewriter=jitty", "--cache",
                    linear_process)
    # Only a rank that works with the other prints "( 0/ 2)".
    expect_count(run, r"\( 0/ 2\): state space has \d+ levels (\d+) states", states)
    return run


def count_on_two_cores(bench: Bench, linear_process: str, states: int) -> Run:
    """LTSmin's table does not grow, so it gets four times the room that the states need."""
    run = bench.run("lps2lts-mc", "--procs=2", "--mcrl2-rewriter=jitty", "--cache",
                    f"--size={(4 * states - 1).bit_length()}", linear_process)
    expect_count(run, r"Explored (\d+) states", states)
    return run


def count_symbolically(bench: Bench, linear_process: str, states: int) -> Run:
    run = bench.run(*LPSREACH, "--print-exact", linear_process)
    expect_count(run, r"number of states = (\S+)", states)
    return run


def distributed(bench: Bench) -> str:
    """8 cells as a structural specification, in lps2lts-dist on two ranks."""
    if tool := first_missing("mcrl22lps", "mpirun", "lps2lts-dist"):
        return f"skipped: no {tool} on PATH"
    specify(bench, models.sized("buffer", 8))
    bench.run("mcrl22lps", "ours.mcrl2", "model.lps")
    run = count_on_two_ranks(bench, "model.lps", 4 ** 8)
    return f"{4 ** 8:,} states, {run}, {run.cpu_seconds:.2f} s of processor time"
