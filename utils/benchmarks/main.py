"""The command line of utils/bench."""

import argparse
import shutil
import tempfile
from pathlib import Path

from .cases import CASES, ROOT
from .measure import Bench, WrongResult


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Times rtmpi, and the peers that are on PATH, on inputs that it generates.",
        epilog="\n".join(f"{name:17}{case.__doc__}" for name, case in CASES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="*", metavar="CASE", help="default: all")
    parser.add_argument("--rtmpi", type=Path, default=ROOT / "build" / "bin" / "rtmpi")
    parser.add_argument("--repeats", type=int, default=3, help="runs of rtmpi to take the best of")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.cases if name not in CASES]:
        parser.error(f"unknown case {unknown[0]}")
    if not arguments.rtmpi.exists():
        parser.error(f"{arguments.rtmpi} is missing; utils/run builds it")
    if not shutil.which("time"):
        parser.error("GNU time is missing; Debian has it in the package time")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    failed = False
    for name in arguments.cases or CASES:
        with tempfile.TemporaryDirectory() as folder:
            try:
                line = CASES[name](Bench(arguments.rtmpi.resolve(), Path(folder),
                                         arguments.repeats))
            except WrongResult as wrong:
                line, failed = f"WRONG: {wrong}", True
        print(f"{name:17}{line}", flush=True)
    return int(failed)
