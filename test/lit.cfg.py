# Run some tests with `build/bin/rtmpi-lit test/Backend`, or all with `ctest --test-dir build`.
#
# Tests are the .pi, .rtm and .test files outside folders named Inputs. Their RUN lines go to bash,
# with pipefail, and find rtmpi, FileCheck, count, not and split-file on PATH.
#
# Substitutions
#   %exit N COMMAND...  succeeds only if COMMAND exits with exactly N
#   %build              the build folder
#   %cmake              the CMake that configured it
#   %examples           the examples folder
#   %corpus             models from other projects; needs `REQUIRES: corpus`
#   %python             the Python that runs lit
#
# Features; Tools/report-skipped.py tells the user how to get each
#   corpus     ../shared/corpus exists beside the checkout; RTMPI_CORPUS, in the environment or in
#              CMake's cache, names another place
#   dot        Graphviz is on PATH
#   make       make is on PATH
#   ninja      ninja is on PATH
#   vim        Vim is on PATH
#   mcrl2      mCRL2's ltscompare is on PATH
#   symbolic   mCRL2's lpsreach and pbessolvesymbolic are on PATH
#   ltsmin     LTSmin's lps2lts-dist and mpirun are on PATH
#   asan       rtmpi is built with -DRTMPI_SANITIZE=ON, so that limits on memory do not work
#   tsan       rtmpi-tsan is built, by -DRTMPI_TEST_THREADS=ON
#   libfuzzer  the compiler has libFuzzer, so that rtmpi-fuzzer is built

import os
import shlex
import shutil
import sys

import lit.formats

config = globals()["config"]
lit_config = globals()["lit_config"]

if "site_config" not in lit_config.params:
    lit_config.fatal("run the tests through build/bin/rtmpi-lit")
lit_config.load_config(config, lit_config.params["site_config"])

config.name = "rtmpi"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".pi", ".rtm", ".test"]
config.excludes = ["Inputs", "Tools", "Unit"]
config.test_source_root = os.path.dirname(os.path.abspath(__file__))

config.environment["PATH"] = os.pathsep.join(
    [config.bin_dir, *config.tool_dirs, os.environ["PATH"]]
)
config.environment["LC_ALL"] = "C"
# lit empties the environment, but Open MPI takes the user's settings from it.
config.environment.update(item for item in os.environ.items() if item[0].startswith("OMPI_"))

corpus = os.path.abspath(os.environ.get("RTMPI_CORPUS", config.corpus))
if os.path.isdir(corpus):
    config.available_features.add("corpus")
if config.tests_threads:
    config.available_features.add("tsan")
if config.has_libfuzzer:
    config.available_features.add("libfuzzer")
if config.is_sanitized:
    config.available_features.add("asan")
    # By default a report exits with 1, which some tests expect.
    config.environment["ASAN_OPTIONS"] = config.environment["UBSAN_OPTIONS"] = "exitcode=99"
config.available_features.update(filter(shutil.which, ["dot", "make", "ninja", "vim"]))
for feature, tools in {
    "mcrl2": ["ltscompare"],
    "symbolic": ["lpsreach", "pbessolvesymbolic"],
    "ltsmin": ["lps2lts-dist", "mpirun"],
}.items():
    if all(map(shutil.which, tools)):
        config.available_features.add(feature)

for name, path in {
    "%exit": os.path.join(config.test_source_root, "Tools", "expect-exit"),
    "%examples": os.path.join(os.path.dirname(config.test_source_root), "examples"),
    "%build": config.build_dir,
    "%cmake": config.cmake,
    "%corpus": corpus,
    "%python": sys.executable,
}.items():
    config.substitutions.append((name + r"\b", shlex.quote(path)))
