"""Checks rtmpi against the mCRL2 tools, in the current folder.

against-mcrl2.py FILE...     the files that have few enough orbits
against-mcrl2.py --random N  the first N random models that do
against-mcrl2.py --pairs N   the first N random pairs that extrude nothing, for --names-of
against-mcrl2.py --refine N  N random pairs of state spaces, under each preorder

With --structural first, it checks the structural specifications of processes.
"""

import collections
import itertools
import random
import re
import subprocess
import sys

EQUIVALENCES = ["bisim", "branching-bisim", "dpbranching-bisim", "weak-bisim"]
TRACE_OPTIONS = ["--preorder=weak-trace", "--preorder=weak-failures",
                 "--preorder=failures-divergence", "--equivalence=weak-trace"]
MOST_ORBITS = 5000
MOST_STATES = 50000


def run(*command, exits=(0,)):
    result = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if result.returncode not in exits:
        sys.exit(f"{' '.join(command)}: exit {result.returncode}\n{result.stderr}")
    return result


def count_states(path):
    with open(path, errors="replace") as file:
        return int(re.findall(r"\d+", file.readline())[2])


def mcrl2_relates(option, left, right):
    verdict = run("ltscompare", option, left, right).stdout.strip()
    assert verdict in ("true", "false"), verdict
    return verdict == "true"


def mcrl2_equates(equivalence, left, right):
    return mcrl2_relates(f"-e{equivalence}", left, right)


def check_specification(model, names):
    """Returns whether the promise covers the model."""
    notes = run("rtmpi", "translate", model, *names, "-o", "spec.mcrl2").stderr
    run("mcrl22lps", "spec.mcrl2", "spec.lps")
    run("lps2lts", "spec.lps", "theirs.aut")
    if "chooses a name silently" in notes:
        return False
    assert mcrl2_equates("bisim", "ours.aut", "theirs.aut"), model
    return True


def check_equivalences(model):
    """A quotient by a coarser equivalence is a near miss for a finer one."""
    run("rtmpi", "translate", "ours.aut", "--reduce=weak-bisim", "-o", "near.aut")
    differences = 0
    for equivalence in EQUIVALENCES:
        run("rtmpi", "translate", "ours.aut", f"--reduce={equivalence}", "-o", "least.aut")
        run("ltsconvert", f"-e{equivalence}", "ours.aut", "converted.aut")
        assert count_states("least.aut") == count_states("converted.aut"), (model, equivalence)
        assert mcrl2_equates(equivalence, "least.aut", "converted.aut"), (model, equivalence)
        ours = run("rtmpi", "compare", "ours.aut", "near.aut", f"--equivalence={equivalence}",
                   exits=(0, 1))
        theirs = mcrl2_equates(equivalence, "ours.aut", "near.aut")
        assert (ours.returncode == 0) == theirs, (model, equivalence)
        differences += not theirs
    return differences


def is_small(model, most_states, *names):
    return run("rtmpi", "translate", model, *names, f"--max-states={most_states}",
               "-o", "ours.aut", exits=(0, 2, 3)).returncode == 0


def files(paths):
    for path in paths:
        if is_small(path, MOST_ORBITS, "--names=orbits"):
            run("rtmpi", "translate", path, "-o", "ours.aut")
            yield path, []


def random_models():
    for seed in itertools.count():
        text = subprocess.check_output(["rtmpi-random-model", str(seed)])
        model = f"seed{seed}." + ("rtm" if seed % 2 else "pi")
        with open(model, "wb") as file:
            file.write(text)
        names = [f"--names={seed // 4 % 3}"]
        if (is_small(model, 200, "--names=orbits") and is_small(model, 500, *names)
                and count_states("ours.aut") > 2):
            yield model, names


def check_structural(model, names):
    """Returns whether some number of copies was enough. Too few must show as truncation."""
    for copies in (1, 2, 4):
        notes = run("rtmpi", "translate", model, *names, "--strategy=structural",
                    f"--copies={copies}", "-o", "spec.mcrl2").stderr
        if "mcrl22lps may be slow" in notes:
            break
        run("mcrl22lps", "spec.mcrl2", "spec.lps")
        run("lps2lts", f"--max={MOST_STATES}", "spec.lps", "theirs.aut")
        if count_states("theirs.aut") >= MOST_STATES:
            break
        with open("theirs.aut", errors="replace") as file:
            if '"truncated"' not in file.read():
                assert mcrl2_equates("bisim", "ours.aut", "theirs.aut"), model
                return True
    print("not compared:", model)
    return False


def structural_files(paths):
    for path in paths:
        names = ["--names=2", "--garbage=keep"]
        if is_small(path, MOST_ORBITS, *names):
            yield path, names


def structural_random():
    for seed in itertools.count(0, 2):
        model = f"seed{seed}.pi"
        with open(model, "wb") as file:
            file.write(subprocess.check_output(["rtmpi-random-model", str(seed)]))
        names = [f"--names={(1, 2, 0, 2, 3)[seed // 2 % 5]}", "--garbage=keep"]
        if is_small(model, 300, *names) and count_states("ours.aut") > 2:
            yield model, names


def main_structural(arguments):
    is_random = arguments[0] == "--random"
    equal = accepted = 0
    for model, names in structural_random() if is_random else structural_files(arguments):
        equal += check_structural(model, names)
        accepted += 1
        if is_random and equal == int(arguments[1]):
            break
    print(f"{accepted} accepted, {equal} equal")


def find_least_pool(model):
    """Gives None unless the model is small, and neither extrudes a name nor picks one silently."""
    if not is_small(model, 200, "--names=orbits"):
        return None
    with open("ours.aut") as file:
        if "fresh(" in file.read():
            return None
    notes = run("rtmpi", "translate", model, "--to=mcrl2").stderr
    return None if "chooses a name silently" in notes else int(re.search(r"=(\d+)", notes)[1])


def random_pairs():
    """Most sides get a constant that the other lacks. The pool is enough for both."""
    for seed in itertools.count():
        pair = run("rtmpi-random-model", "--pair", str(seed)).stdout
        # Most pairs extrude, so those outputs become plain ones.
        texts = re.sub(r"new [yz]\.|\^", "", pair).split("// against\n")
        sides = [f"seed{seed}-{side}." + ("rtm" if seed % 2 else "pi") for side in "ab"]
        for path, constant, text in zip(sides, ["ack", "n1"], texts):
            with open(path, "w") as file:
                # A constant is not fresh, so most machines with their own would differ.
                file.write(text if seed % 4 == 1 else f"names {constant};\n{text}")
        pools = list(itertools.takewhile(lambda pool: pool is not None,
                                         map(find_least_pool, sides)))
        if len(pools) == 2:
            yield *sides, f"--names={sum(pools)}", EQUIVALENCES[seed // 2 % 4]


def main_pairs(count):
    equivalent = different = rescued = 0
    for left, right, names, equivalence in itertools.islice(random_pairs(), count):
        ours = run("rtmpi", "compare", left, right, f"--equivalence={equivalence}", exits=(0, 1))
        run("rtmpi", "translate", left, names, f"--names-of={right}", "-o", "left.aut")
        run("rtmpi", "translate", right, names, f"--names-of={left}", "-o", "right.aut")
        theirs = mcrl2_equates(equivalence, "left.aut", "right.aut")
        assert (ours.returncode == 0) == theirs, (left, right, names, equivalence)
        equivalent += theirs
        different += not theirs
        if theirs:
            run("rtmpi", "translate", left, names, "-o", "left.aut")
            rescued += not mcrl2_equates(equivalence, "left.aut", "right.aut")
    print(f"{equivalent + different} agreed on: {equivalent} equivalent, {different} different; "
          f"{rescued} are equivalent only with --names-of")


def write_similar_systems(seed, paths):
    """The systems share most of their transitions, and the second tends to have more."""
    draw = random.Random(seed).random
    size = 3 + int(draw() * 8)
    steps = []
    for source in [*range(size)] * 2:
        least = source + 1 if draw() < 0.75 else 0
        label = ["tau", "tau", "a", "a", "b"][int(draw() * 5)]
        steps.append(f'({source},"{label}",{least + int(draw() * (size + 1 - least))})\n')
    for path, share in zip(paths, (0.8, 0.9)):
        kept = [step for step in steps if draw() < share]
        with open(path, "w") as file:
            file.write(f"des (0,{len(kept)},{size + 1})\n{''.join(kept)}")


def main_refine(count):
    paths = "left.aut", "right.aut"
    tally = collections.Counter()
    for seed in range(count):
        write_similar_systems(seed, paths)
        for option in TRACE_OPTIONS:
            ours = run("rtmpi", "compare", *paths, option, exits=(0, 1))
            theirs = mcrl2_relates(option, *paths)
            assert (ours.returncode == 0) == theirs, (seed, option)
            tally[option, theirs] += 1
    for option in TRACE_OPTIONS:
        print(f"{option}: {tally[option, True]} hold, {tally[option, False]} do not")


def main(arguments):
    if arguments[0] == "--refine":
        return main_refine(int(arguments[1]))
    if arguments[0] == "--pairs":
        return main_pairs(int(arguments[1]))
    if arguments[0] == "--structural":
        return main_structural(arguments[1:])
    is_random = arguments[0] == "--random"
    equal = accepted = differences = 0
    for model, names in random_models() if is_random else files(arguments):
        equal += check_specification(model, names)
        accepted += 1
        differences += check_equivalences(model)
        if is_random and equal == int(arguments[1]):
            break
    print(f"{accepted} accepted, {equal} equal, {differences} differences agreed on")


main(sys.argv[1:])
