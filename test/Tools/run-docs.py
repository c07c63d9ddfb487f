"""Runs the `console` blocks of Markdown pages in the current folder.

A line that starts with `$ ` is a command. The lines up to the next are all that it must print, on
both streams together; a line `...` stands for any number of lines. With --update, the pages are
rewritten where they differ, for a person to check.
"""

import re
import subprocess
import sys

BLOCK = re.compile(r"^```console\n(.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)


def matches(expected, actual):
    lines = (r"(?:.*\n)*" if line == "...\n" else re.escape(line)
             for line in expected.splitlines(keepends=True))
    return re.fullmatch("".join(lines), actual)


class Page:
    def __init__(self, path):
        self.path = path
        self.commands = self.failures = 0

    def run_command(self, match):
        command, expected = match.groups()
        actual = subprocess.run(["bash", "-c", command], stdin=subprocess.DEVNULL, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
        self.commands += 1
        if matches(expected, actual):
            return match[0]
        self.failures += 1
        print(f"{self.path}: $ {command}\n--- expected\n{expected}--- found\n{actual}")
        return f"$ {command}\n{actual}"

    def run(self, updates):
        with open(self.path, encoding="utf-8") as file:
            text = BLOCK.sub(lambda block: "```console\n" + COMMAND.sub(self.run_command, block[1])
                             + "```", file.read())
        if updates:
            with open(self.path, "w", encoding="utf-8") as file:
                file.write(text)


pages = [Page(path) for path in sys.argv[1:] if path != "--update"]
for page in pages:
    page.run("--update" in sys.argv)
commands = sum(page.commands for page in pages)
failures = sum(page.failures for page in pages)
print(f"{commands} commands, {failures} with other output")
sys.exit(failures > 0 or commands == 0)
