"""The benchmarks of the searches behind `check --deadlocks`, `compare` and `test`."""

from collections.abc import Callable
from pathlib import Path

from . import models
from .measure import Bench, Run, WrongResult, against
from .structural import specify

PROTOCOLS = Path(__file__).resolve().parents[2] / "examples" / "protocols"


def find_deadlock(bench: Bench, source: str, actions: int) -> Run:
    run = bench.ours("check", "--deadlocks", bench.file("stuck.pi", source), exit_code=1)
    if f"deadlock after {actions} visible actions" not in run.output:
        raise WrongResult(run.output)
    return run


def stuck_copies(bench: Bench) -> str:
    """The deadlock of 800 copies of `a<b>` side by side."""
    return str(find_deadlock(bench, f"init {' | '.join(['a<b>'] * 800)};\n", 800))


def little_memory(bench: Bench) -> str:
    """11 cells with one pool name, under `--max-memory=200`."""
    return str(bench.explore(models.sized("buffer", 11), int(4 ** 11), "--names=1",
                             "--max-memory=200"))


def filled_tape(bench: Bench) -> str:
    """A run of 40,000 actions, each of which writes on one more cell."""
    machine = bench.file("filler.rtm", "initial top;\ntop -> look : tau [_/_] L;\n"
                         "look -> top : tau [*/*] R;\ntop -> top : up [_/one] R;\n")
    run = bench.ours("run", machine, "--trace=@" + bench.file("ups", "up\n" * 40_000))
    if "(39984 more)" not in run.output.splitlines()[-1]:
        raise WrongResult(run.output[-200:])
    return str(run)


def guarded_inputs(bench: Bench) -> str:
    """100 random steps of a state that has a guarded input rule for each of 1,200 constants."""
    rules = "".join(f"q -> q : a($x) [_/_] R if $x = c{i};\n" for i in range(1200))
    run = bench.ours("run", bench.file("guarded.rtm", "initial q;\n" + rules), "--random")
    if run.output.count("\na(c") != 100:
        raise WrongResult(run.output)
    return str(run)


def specify_summands(bench: Bench, source: list[str], summands: int) -> str:
    line = specify(bench, source)
    if (found := (bench.folder / "ours.mcrl2").read_text().count("\n    % ")) != summands:
        raise WrongResult(f"there are {found} summands, and not {summands}")
    return line


def wide_definition(bench: Bench) -> str:
    """The structural specification of a definition that rotates 400 parameters."""
    names = [f"x{i}" for i in range(400)]
    held, rotated = ", ".join(names), ", ".join(names[1:] + names[:1])
    source = f"def P({held}) = o<x0>.P({rotated});\ninit P({held});\n"
    return specify_summands(bench, [bench.file("wide.pi", source)], 1)


def long_ring(bench: Bench) -> str:
    """The structural specification of a ring of 2,000 parts."""
    return specify_summands(bench, models.sized("ring", 2000), 4000)


def early_difference(bench: Bench) -> str:
    """100 clients of a server, against the same with one more action at the start."""
    system = ("def C(s) = new r.s<r>.r.done<>.0; def S(s) = s(r).r<>.S(s);\n"
              f"init (new s.(S(s){' | C(s)' * 100}))")
    run = bench.ours("compare", bench.file("left.pi", f"{system};\n"),
                     bench.file("right.pi", f"{system} | zz<>;\n"), exit_code=1)
    if "at the start, right.pi can do" not in run.output:
        raise WrongResult(run.output)
    return str(run)


def stuck_clients(bench: Bench) -> str:
    """The deadlock of a server that has served 100 identical clients."""
    source = ("def C(s) = new r.s<r>.r.done<>; def S(s) = s(r).r<>.S(s);\n"
              "init new s.(S(s) | par k : 1..100.C(s));\n")
    return str(find_deadlock(bench, source, 100))


def election(bench: Bench) -> str:
    """The election in a ring of 100 nodes, against its result."""
    ring = str(PROTOCOLS / "election.pi")
    return str(bench.prove(ring, bench.file("leader.pi", "init leader<100>;\n"), "-DN=100"))


def assertions(summary: str, protocol: str, size: str, count: int,
               *options: str) -> Callable[[Bench], str]:
    def case(bench: Bench) -> str:
        run = bench.ours("test", str(PROTOCOLS / f"{protocol}.pi"), f"-D{size}", *options)
        if run.output.count("pass: ") != count:
            raise WrongResult(run.output)
        return str(run)

    case.__doc__ = summary
    return case


def refinement(bench: Bench, cells: int = 10) -> str:
    """The 10 cells' file against its branching reduction, weak-trace; against ltscompare."""
    def ltscompare() -> Run:
        run = bench.run("ltscompare", "--preorder=weak-trace-ac", "whole.aut", "least.aut")
        if "true" not in run.output.split():
            raise WrongResult(f"ltscompare did not prove the pair:\n{run.output}")
        return run

    translate = str(bench.rtmpi), "translate"
    bench.run(*translate, *models.sized("buffer", cells), "--names=1", "-o", "whole.aut")
    bench.run(*translate, "whole.aut", "--reduce=branching-bisim", "-o", "least.aut")
    bench.expect_states("whole.aut", 4 ** cells)
    bench.expect_states("least.aut", (3 ** (cells + 1) - 1) // 2)
    return against(bench.prove("whole.aut", "least.aut", "--preorder=weak-trace"),
                   {"ltscompare": ltscompare})


SEARCHES: dict[str, Callable[[Bench], str]] = {
    "stuck-copies": stuck_copies,
    "little-memory": little_memory,
    "stuck-clients": stuck_clients,
    "election": election,
    "commit": assertions("The assertions of a two-phase commit with 6 sites.", "commit", "N=6", 4),
    "filled-tape": filled_tape,
    "guarded-inputs": guarded_inputs,
    "wide-call": wide_definition,
    "long-ring": long_ring,
    "early-difference": early_difference,
    "refine": refinement,
}
