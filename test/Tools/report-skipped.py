"""report-skipped.py RESULTS: prints each test that lit skipped, with the reason.

RESULTS is the file that lit's --output wrote. It is removed, so that a later run of ctest which
leaves lit out does not repeat the report.
"""

import json
import sys
from pathlib import Path

# Why a test that names each feature of lit.cfg.py is skipped, and how to have it run.
REASONS = {
    "asan": "it cannot run under the sanitizers; build without -DRTMPI_SANITIZE=ON",
    "corpus": "it needs models from other projects; name their folder in RTMPI_CORPUS",
    "dot": "it needs Graphviz; install the package graphviz",
    "libfuzzer": "it needs libFuzzer; build with Clang and its package libclang-rt-dev",
    "ltsmin": "it needs LTSmin built with mCRL2 and Open MPI; put lps2lts-dist and mpirun on PATH",
    "make": "it needs make; install the package make",
    "mcrl2": "it needs mCRL2; install it from mcrl2.org, and put ltscompare on PATH",
    "ninja": "it needs Ninja; install the package ninja-build",
    "vim": "it needs Vim; install the package vim",
    "symbolic": "it needs mCRL2's symbolic tools; put lpsreach and pbessolvesymbolic on PATH",
    "tsan": "it needs ThreadSanitizer; build with -DRTMPI_TEST_THREADS=ON and no other sanitizer",
}


def main() -> None:
    results = Path(sys.argv[1])
    if not results.exists():
        return
    tests = json.loads(results.read_text())["tests"]
    results.unlink()
    skipped = [test for test in tests if test["code"] == "UNSUPPORTED"]
    print(f"lit skipped {len(skipped)} of {len(tests)} tests")
    for test in sorted(skipped, key=lambda test: test["name"]):
        # lit's message ends in a colon and the features at fault.
        features = test["output"].rpartition(": ")[2].strip().split(", ")
        name = test["name"].rpartition(" :: ")[2]
        for feature in features:
            print(f"  test/{name} ({feature}): {REASONS.get(feature, test['output'])}")


if __name__ == "__main__":
    main()
