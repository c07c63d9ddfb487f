"""Runs a program as a whole process, and notes its time and peak memory."""

import re
import shutil
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


class WrongResult(Exception):
    """A time means nothing unless the result is right."""


@dataclass
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str

    def __str__(self) -> str:
        time_taken = (f"{self.seconds * 1000:.1f} ms" if self.seconds < 0.1
                      else f"{self.seconds:.2f} s")
        return f"{time_taken}, {self.megabytes:.0f} MB"


@dataclass
class Bench:
    rtmpi: Path
    folder: Path
    repeats: int

    def file(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text)
        return name

    def remove(self, name: str) -> None:
        """A timed run must not pay for deleting what the run before it wrote."""
        (self.folder / name).unlink(missing_ok=True)

    def run(self, *command: str, exit_code: int = 0) -> Run:
        # A child's peak memory would include that of this script, were it forked from here.
        start = time.perf_counter()
        result = subprocess.run(["time", "--quiet", "--format=%M %U %S", "--output=usage",
                                 *command],
                                cwd=self.folder, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if result.returncode != exit_code:
            raise WrongResult(f"{' '.join(command)} failed:\n{result.stdout}{result.stderr}")
        kilobytes, user, system = map(float, (self.folder / "usage").read_text().split())
        return Run(seconds, user + system, kilobytes * 1024 / 1e6, result.stdout + result.stderr)

    def ours(self, *arguments: str, exit_code: int = 0) -> Run:
        """The best of several runs, as the noise only ever adds."""
        runs = []
        for _ in range(self.repeats):
            if "-o" in arguments:
                self.remove(arguments[arguments.index("-o") + 1])
            runs.append(self.run(str(self.rtmpi), *arguments, exit_code=exit_code))
        return min(runs, key=lambda run: run.seconds)

    def counts(self, name: str) -> tuple[int, int]:
        """The transitions and states of an .aut file."""
        with open(self.folder / name) as file:
            _, transitions, states = map(int, re.findall(r"\d+", file.readline()))
        return transitions, states

    def expect_states(self, name: str, expected: int) -> None:
        transitions, found = self.counts(name)
        if found != expected:
            raise WrongResult(f"{name} has {found} states instead of {expected}")
        with open(self.folder / name, "rb") as file:
            lines = sum(chunk.count(b"\n") for chunk in iter(lambda: file.read(1 << 24), b""))
        if lines != 1 + transitions:
            raise WrongResult(f"{name} has {lines} lines for {transitions} transitions")

    def explore(self, source: list[str], states: int, *options: str) -> Run:
        run = self.ours("translate", *source, "-o", "out.aut", f"--max-states={20_000_000}",
                        *options)
        self.expect_states("out.aut", states)
        return run

    def prove(self, *arguments: str) -> Run:
        """Exit code 0 means proved."""
        return self.ours("compare", *arguments)


def against(ours: Run, peers: dict[str, Callable[[], Run]]) -> str:
    """Runs each peer whose program, the key, is on PATH."""
    parts = [str(ours)]
    for peer, run_peer in peers.items():
        if not shutil.which(peer):
            parts.append(f"no {peer} on PATH")
            continue
        theirs = run_peer()
        parts.append(f"{peer} {theirs}: {theirs.seconds / ours.seconds:.1f} times as fast, "
                     f"{ours.megabytes / theirs.megabytes:.2f} of the memory")
    return "; ".join(parts)
