"""Holds the diffs of `translate --check` to `patch`, and to the length of a shortest one."""

import pathlib
import random
import subprocess

golden = pathlib.Path("golden.aut")


def shortest(before, after):
    row = list(range(len(after) + 1))
    for line in before:
        above, row = row, [row[0] + 1]
        for j, other in enumerate(after):
            row.append(above[j] if line == other else min(above[j + 1], row[j]) + 1)
    return row[-1]


def write_input(generator, size):
    lines = [f'(0,"{generator.choice("abc")}",{i + 1})\n' for i in range(size)]
    pathlib.Path("in.aut").write_text(f"des (0,{size},{size + 1})\n" + "".join(lines))
    return subprocess.check_output(["rtmpi", "translate", "in.aut"], text=True).splitlines(True)


def count_edits(before, after):
    golden.write_text("".join(before))
    diff = subprocess.run(["rtmpi", "translate", "in.aut", "-o", golden, "--check"],
                          capture_output=True, text=True)
    assert diff.returncode == (before != after), diff.stderr
    log = subprocess.check_output(["patch", "-p0", "--fuzz=0"], input=diff.stdout, text=True)
    assert golden.read_text() == "".join(after) and "offset" not in log, (before, diff.stdout)
    return sum(line[0] in "+-" for line in diff.stdout.splitlines()[2:])


for seed in range(100):
    generator = random.Random(seed)
    after = write_input(generator, generator.randrange(40))
    before = list(after)
    for _ in range(generator.randrange(8)):
        place = generator.randrange(len(before) + 1)
        before[place:place + generator.randrange(4)] = generator.choices(after, k=seed % 3)
    assert count_edits(before, after) == shortest(before, after), seed

after = write_input(random.Random(0), 3000)
assert count_edits(after[:10] + ["other\n"] * 50 + after[-10:], after) == 50 + len(after) - 20
