"""Checks that mCRL2 judges exported formulas as `rtmpi test` does, in the current folder.

formulas-against-mcrl2.py --random N  at least N random formulas about random models
formulas-against-mcrl2.py ARGUMENT... the assertions of one file, as `translate` exports them
"""

import collections
import itertools
import json
import pathlib
import random
import re
import shutil
import subprocess
import sys

ROUTES = [["--to=aut"], ["--to=mcrl2"], ["--to=aut", "--reduce=dpbranching-bisim"],
          ["--to=mcrl2", "--strategy=structural"]]
# These claims tell a new name from one that a pool has used before.
ON_NEW_NAMES = ["never _<?k> . any* . _<^k>", "always [_<^?k> . any* . _<^?j>] k != j",
                "forall k. never _(k) . any* . _<^k>", "forall k. possibly _<^k> . any* . _<^k>",
                "forall k. k = a or k = b or k = c or k = in or possibly _<^k>",
                "forall k. always [_<k>] not forever (any* . _<^k>)"]


def run(*command, exits=(0,)):
    result = subprocess.run(command, capture_output=True, text=True, timeout=300)
    if result.returncode not in exits:
        sys.exit(f"{' '.join(command)}: exit {result.returncode}\n{result.stderr}")
    return result


class Generator:
    def __init__(self, seed):
        self.draw = random.Random(seed).random
        self.variables = (f"v{number}" for number in itertools.count())

    def pick(self, *choices):
        return choices[int(self.draw() * len(choices))]

    def branch(self):
        names, text = ["a", "x"], ""
        for new in self.pick("y", "yz"):
            on, name = self.pick("a", "a", "b", "b", names[-1]), self.pick(*names)
            text += self.pick("tau.", f"{on}.", f"{on}({new}).", f"{on}({new}).", f"{on}<{name}>.",
                              f"new {new}.{on}<{new}>.", f"new {new}.{on}<{new}>.",
                              f"new {new}.{on}<{new}, {self.pick(name, new)}>.")
            if new in text:
                names.append(new)
        return text + self.pick("0", "P(a)", "Q(b)", f"P({names[-1]})", f"Q({names[-1]})")

    def process(self):
        return ("names a, b, c, in;\n"
                + "".join(f"def {name}(x) = ({self.branch()}) + ({self.branch()});\n"
                          for name in "PQ") + "init P(a);\n")

    def machine(self):
        labels = ["tau", "a", "b", "a<$x>", "b<$x>", "a($y)", "b($y)", "a<^$y>", "b<^$y>"]
        text = "names a, b, c, in;\ninitial s0(a);\n"
        for rule in range(6):
            label = self.pick(*labels)
            kept = self.pick("a", "$x", *["$y"] * 2 * ("$y" in label))
            text += (f"s{rule // 2}($x) -> s{self.pick(0, 1, 2, 3)}({kept}) : {label} [_/_] R"
                     + (" if fresh $y;\n" if "^" in label else ";\n"))
        return text

    def pattern(self, known, captures):
        """Adds what it captures to `known`."""
        def item(*constants):
            if captures and len(known) < 2 and self.draw() < 0.4:
                known.append(next(self.variables))
                return "?" + known[-1]
            return self.pick("_", "_", *constants, *known, *known)

        channel = item("a", "b") if self.draw() < 0.4 else self.pick("a", "b")
        form = self.pick("", "(#)", "(#)", "<#>", "<#>", "<#>", "<^#>", "<#, #>")
        return channel + re.sub("#", lambda _: item(self.pick("a", "a", "c", "in")), form)

    def action(self, known):
        first, second = self.pattern(known, False), self.pattern(known, False)
        return self.pick("any", first, f"(not {first})", f"({first} + {second})",
                         f"(not ({first} + not {second}))")

    def path(self, known, depth):
        parts = []
        for _ in range(self.pick(1, 1, 2, 2, 3) if depth else self.pick(1, 2)):
            kind = self.pick(*["pattern"] * 3, "action", "wait", *["star", "choice"][:2 * depth])
            if kind == "pattern":
                parts.append(self.pattern(known, True))
            elif kind == "star":
                parts.append(f"({self.path([*known], 0)})*")
            elif kind == "choice":
                parts.append(f"({self.path([*known], 0)} + {self.path([*known], 0)})")
            else:
                parts.append(self.action(known) + ("*" if kind == "wait" else ""))
        return " . ".join(parts)

    def formula(self, known, depth):
        known = [*known]
        inner = ["[#] @", "<#> @", "always [#] @", "always @", "not @", "@ and @", "@ or @",
                 "@ implies @"]
        leaves = ["never #", "possibly #", "forever #", "inevitably %", "<#> true", "[#] false",
                  "diverges", *[f"{name} = {self.pick('a', *known)}" for name in known]]
        parts = {"#": lambda: f"({self.path([*known], 1)})", "%": lambda: self.action(known),
                 "@": lambda: f"({self.formula(known, depth - 1)})"}
        form = self.pick(*(inner if depth else leaves))
        if "#" in form and "@" in form:
            form = form.replace("#", self.path(known, 1))
        return re.sub("[#%@]", lambda found: parts[found[0]](), form)

    def assertion(self, name):
        hiding = self.pick("", "", "", " hiding b")
        known = self.pick([], [], ["q"])
        head = "forall q. " if known else ""
        kind = self.draw()
        if kind < 0.15:
            within = self.pick("", " within 1", " within 2", " within 3")
            claim = self.pick("no deadlock", f"{head}never {self.path(known, 1)}")
            return f"assert {name}{hiding}{within}: {claim};\n"
        claim = (self.pick(*ON_NEW_NAMES) if kind < 0.3
                 else head + self.formula(known, self.pick(0, 1, 1, 2)))
        return f"{self.pick('assert', 'refute')} {name}{hiding}: {claim};\n"


def check(model, options):
    """Yields the name, the truth and the text of each formula."""
    shutil.rmtree("mcf", ignore_errors=True)
    if "--to=aut" in options:
        options = [*options, "-o", "model.aut", "--declarations=model.mcrl2"]
        combine = ["lts2pbes", "--data=model.mcrl2", "model.aut"]
    else:
        options = [*options, "-o", "model.mcrl2"]
        combine = ["lps2pbes", "model.lps"]
    notes = run("rtmpi", "translate", model, "--formulas=mcf", *options).stderr
    assert "may judge" not in notes, notes
    if "--to=aut" not in options:
        run("mcrl22lps", "model.mcrl2", "model.lps")
    report = run("rtmpi", "test", model, "--format=json", exits=(0, 1)).stdout
    results = {each["name"]: each["result"] for each in json.loads(report)}
    for path in sorted(pathlib.Path("mcf").iterdir()):
        text = path.read_text()
        truth = {"pass": True, "fail": False}[results[path.stem]] == ("true is expected" in text)
        run(*combine, "model.pbes", f"--formula={path}")
        theirs = run("pbessolve", "model.pbes").stdout.strip()
        assert theirs == str(truth).lower(), (model, options, path.stem, truth)
        yield path.stem, truth, text


def main_random(count, first_seed=0):
    tally, on_extruded = collections.Counter(), collections.Counter()
    for seed in itertools.count(first_seed):
        generator = Generator(seed)
        is_machine = seed % 12 in (4, 9)
        model = pathlib.Path(f"seed{seed}." + ("rtm" if is_machine else "pi"))
        model.write_text((generator.machine() if is_machine else generator.process())
                         + "".join(generator.assertion(f"f{i}") for i in range(10)))
        for _, truth, text in check(str(model), ROUTES[seed % len(ROUTES)]):
            tally[truth] += 1
            on_extruded[truth] += bool(re.search(r"fresh\((k|q|v\d)", text))
        if sum(tally.values()) >= count:
            break
    print(f"{tally[True] + tally[False]} agreed on: {tally[True]} true, {tally[False]} false")
    print(f"on extruded names: {on_extruded[True]} true, {on_extruded[False]} false")


if sys.argv[1] == "--random":
    main_random(*map(int, sys.argv[2:]))
else:
    for name, truth, _ in check(sys.argv[1], sys.argv[2:]):
        print(f"{name}: {str(truth).lower()}")
