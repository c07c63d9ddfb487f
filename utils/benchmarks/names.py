"""The benchmarks of symbolic names, and of a model that gains nothing from them."""

from collections.abc import Callable

from . import models
from .measure import Bench, Run, WrongResult
from .searches import PROTOCOLS, assertions


def expect(run: Run, text: str) -> str:
    if text not in run.output:
        raise WrongResult(run.output)
    return str(run)


def reduced_machine(bench: Bench) -> str:
    """40 cells to a reduced symbolic machine, with `--verify`."""
    run = bench.ours("translate", *models.sized("buffer", 40), "--strategy=symbolic",
                     "--reduce=branching-bisim", "--verify", "-o", "least.rtm")
    expect(bench.run(str(bench.rtmpi), "check", "least.rtm"), " 80 rules, 41 states,")
    return expect(run, "verified: ")


def long_queue(bench: Bench) -> str:
    """40 cells against a queue with 40 places."""
    return str(bench.prove(*models.sized("buffer", 40), models.path("queue")))


def long_stack(bench: Bench) -> str:
    """40 cells against a stack with 40 places, which differs after two inputs."""
    run = bench.ours("compare", *models.sized("buffer", 40), models.path("stack"), exit_code=1)
    if run.output.count("\n  a(") != 2:
        raise WrongResult(run.output)
    return expect(run, "different: ")


def long_buffer(bench: Bench) -> str:
    """The search of examples/long-buffer.pi for a deadlock."""
    source = str(PROTOCOLS.parent / "long-buffer.pi")
    return expect(bench.ours("check", "--deadlocks", source), "no deadlock")


def tested_queue(bench: Bench) -> str:
    """6 cells that test every name against such a queue, branching."""
    return str(bench.prove(*models.sized("tested", 6), models.path("tested"), "--main=init",
                           "--main=Queue"))


def tested_deadlocks(bench: Bench) -> str:
    """The search of 7 cells that test every name for a deadlock."""
    return expect(bench.ours("check", "--deadlocks", *models.sized("tested", 7)), "no deadlock")


def tested_machine(bench: Bench) -> str:
    """5 cells that test every name to a machine, by `--strategy=auto`."""
    source = models.sized("tested", 5)
    run = bench.ours("translate", *source, "-o", "auto.rtm")
    bench.prove(*source, "auto.rtm", "--equivalence=bisim")
    return expect(run, "compiled with --strategy=direct\n")


NAMES: dict[str, Callable[[Bench], str]] = {
    "symbolic": reduced_machine,
    "long-queue": long_queue,
    "long-stack": long_stack,
    "long-buffer": long_buffer,
    "test-buffer": assertions("The assertions of buffer.pi with 20 cells.", "buffer", "N=20", 6),
    "test-window": assertions("The assertions of window.pi with a window of 6.", "window", "W=6",
                              4),
    "queue": tested_queue,
    "tested-deadlocks": tested_deadlocks,
    "tested-auto": tested_machine,
}
