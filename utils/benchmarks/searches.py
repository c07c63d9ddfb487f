"""The benchmarks of the searches behind `check --deadlocks` and `compare`."""

from collections.abc import Callable

from .measure import Bench, Run, WrongResult


def find_deadlock(bench: Bench, source: str, actions: int) -> Run:
    run = bench.ours("check", "--deadlocks", bench.file("stuck.pi", source), exit_code=1)
    if f"deadlock after {actions} visible actions" not in run.output:
        raise WrongResult(run.output)
    return run


def stuck_copies(bench: Bench) -> str:
    """The deadlock of 800 copies of `a<b>` side by side."""
    return str(find_deadlock(bench, f"init {' | '.join(['a<b>'] * 800)};\n", 800))


SEARCHES: dict[str, Callable[[Bench], str]] = {
    "stuck-copies": stuck_copies,
}
