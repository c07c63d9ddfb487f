"""The benchmarks of closed systems, against SPIN."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from . import models, promela
from .measure import Bench, Run, WrongResult, against
from .searches import assertions

LIST_ALL = ["-DNOREDUCE", "-DBFS"]


@dataclass
class Model:
    title: str
    source: models.Source
    twin: str
    states: int
    # A twin that suits partial-order reduction better.
    reducible_twin: str | None = None
    has_deadlock: bool = False
    # SPIN allocates its whole stack at the start, so it gets little more than it needs.
    depth: int = 30_000


def spin(bench: Bench, twin: str, macros: list[str], *options: str) -> Run:
    """The best of several runs of SPIN's verifier, without the time to compile it."""
    bench.run("spin", "-a", bench.file("twin.pml", twin))
    bench.run("cc", "-O2", "-DSAFETY", "-DNOFAIR", "-DNOBOUNDCHECK", *macros, "-o", "pan", "pan.c")
    runs = []
    for _ in range(bench.repeats):
        bench.remove("twin.pml.trail")
        runs.append(bench.run("./pan", "-w22", *options))
    return min(runs, key=lambda run: run.seconds)


def number_before(text: str, run: Run) -> int:
    if not (found := re.search(rf"(\S+) {text}", run.output)):
        raise WrongResult(run.output)
    return int(float(found[1]))


def list_all(bench: Bench, model: Model) -> Run:
    run = spin(bench, model.twin, LIST_ALL, "-E")
    if number_before("states, stored", run) != model.states:
        raise WrongResult(f"SPIN should find {model.states} states:\n{run.output}")
    return run


def search_reduced(bench: Bench, model: Model) -> Run:
    """Searches depth first, with partial-order reduction, until the first deadlock."""
    run = spin(bench, model.reducible_twin or model.twin, [], f"-m{model.depth}")
    is_stuck = "pan:1: invalid end state" in run.output
    is_free = "errors: 0" in run.output and not re.search("too small|not completed", run.output)
    if not (is_stuck if model.has_deadlock else is_free):
        raise WrongResult(run.output)
    return run


def written(model: Model) -> Callable[[Bench], str]:
    def case(bench: Bench) -> str:
        def twin() -> Run:
            run = list_all(bench, model)
            # SPIN counts a transition into the initial state.
            if number_before("transitions", run) != bench.counts("out.aut")[0] + 1:
                raise WrongResult(f"SPIN finds other transitions:\n{run.output}")
            return run

        return against(bench.explore(model.source, model.states), {"spin": twin})

    case.__doc__ = f"The {model.states:,} states of {model.title}, against SPIN."
    return case


def deadlocks(model: Model) -> Callable[[Bench], str]:
    def case(bench: Bench) -> str:
        ours = bench.ours("check", "--deadlocks", *model.source, exit_code=int(model.has_deadlock))
        if ("// deadlock" if model.has_deadlock else "no deadlock") not in ours.output:
            raise WrongResult(ours.output)
        line = against(ours, {"spin": lambda: search_reduced(bench, model)})
        # To list all states would be needless work where a deadlock ends the search.
        if model.has_deadlock:
            return f"reduced: {line}"
        return f"reduced: {line}; all: {against(ours, {'spin': lambda: list_all(bench, model)})}"

    case.__doc__ = f"The search of {model.title} for a deadlock, against SPIN."
    return case


MODELS = {
    "phils": Model("12 philosophers", models.sized("philosophers", 12), promela.philosophers(12),
                   3 ** 12 - 1, has_deadlock=True),
    "scheduler": Model("Milner's scheduler with 15 cyclers", models.sized("scheduler", 15),
                       promela.scheduler(15), 3 * 15 * 2 ** 14, promela.cyclers(15),
                       depth=300_000),
    "filter": Model("Peterson's lock for 4 processes", models.sized("filter", 4),
                    promela.filter_lock(4), 131_301),
    "extrema": Model("an election among 8 nodes", models.sized("extrema", 8), promela.extrema(8),
                     568_294),
}

CLOSED: dict[str, Callable[[Bench], str]] = {
    **{name: written(model) for name, model in MODELS.items()},
    **{f"{name}-check": deadlocks(model) for name, model in MODELS.items()},
    "large-commit": assertions("The assertions of a two-phase commit with 8 sites.", "commit",
                               "N=8", 4, f"--max-states={100_000_000}"),
}
