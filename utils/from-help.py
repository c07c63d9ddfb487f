"""from-help.py RTMPI MAN-PAGE COMPLETION

Writes the man page and the bash completion from what `RTMPI --help` and each command's help
print, so that neither can drift from the program.
"""

import re
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from string import Template


@dataclass
class Entry:
    """An option or a format. Its term is what the help's left column shows."""

    term: str
    text: str

    @property
    def name(self) -> str:
        return re.split("[= ]", self.term)[0]

    @property
    def placeholder(self) -> str:
        return self.term[len(self.name) + 1:]


@dataclass
class Command:
    name: str
    arguments: str
    summary: str
    options: list[Entry]
    examples: list[str]


@dataclass
class Help:
    commands: list[Command] = field(default_factory=list)
    formats: dict[str, Entry] = field(default_factory=dict)
    examples: list[str] = field(default_factory=list)
    prose: list[str] = field(default_factory=list)


def parse_entries(lines: list[str]) -> list[Entry]:
    entries: list[Entry] = []
    for line in lines:
        if line.startswith("   "):
            entries[-1].text += " " + line.strip()
        elif match := re.fullmatch(r"  (-\w [A-Z=]+|\w+(?: \(\S+\))?|--\S+) *(.*)", line):
            entries.append(Entry(match[1], match[2]))
        else:
            sys.exit(f"from-help.py: cannot read this line of --help: {line}")
    return entries


def read_sections(*command: str) -> tuple[dict[str, list[str]], list[str]]:
    """The lines of each paragraph that opens like `options:`, and the other paragraphs."""
    sections, prose = {}, []
    text = subprocess.check_output([*command, "--help"], encoding="utf-8")
    for paragraph in text.strip().split("\n\n"):
        if match := re.fullmatch(r"([a-z]+):\s(.*)", paragraph, re.DOTALL):
            sections[match[1]] = match[2].splitlines()
        else:
            prose.append(paragraph)
    return sections, prose


def read_help(rtmpi: str) -> Help:
    overview, prose = read_sections(rtmpi)
    result = Help(examples=[line.strip() for line in overview["examples"]], prose=prose)
    for line in overview["commands"]:
        name = line.split()[0]
        sections, prose = read_sections(rtmpi, name)
        synopsis, summary = sections["usage"]
        arguments = synopsis.removeprefix(f"rtmpi {name} ")
        options = parse_entries(sections["options"])
        examples = [example.strip() for example in sections["examples"]]
        result.commands.append(Command(name, arguments, summary.strip(), options, examples))
        for entry in parse_entries(sections["formats"]):
            result.formats.setdefault(entry.name, entry)
        result.prose += [paragraph for paragraph in prose if paragraph not in result.prose]
    return result


def roff(text: str) -> str:
    """Escapes text so that it is shown, and can be pasted, as it is."""
    escaped = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    return re.sub(r"(?m)^\.", r"\\&.", escaped)


def man_entries(entries: list[Entry]) -> list[str]:
    return [f".TP\n\\fB{roff(entry.term)}\\fR\n{roff(entry.text)}" for entry in entries]


def man_page(usage: Help, version: str) -> str:
    lines = [f'.TH RTMPI 1 "" "{version}" "User Commands"', ".nh", ".ad l", ".SH NAME"]
    lines += [r"rtmpi \- translate between reactive Turing machines and the pi\-calculus"]
    lines += [".SH SYNOPSIS", ".nf"]
    lines += [f"\\fBrtmpi {roff(c.name)}\\fR {roff(c.arguments)}" for c in usage.commands]
    lines += [r"\fBrtmpi\fR [COMMAND] \fB\-\-help\fR", r"\fBrtmpi \-\-version\fR", ".fi"]
    lines += [".SH DESCRIPTION", "\n.PP\n".join(map(roff, usage.prose)), ".SH COMMANDS"]
    for command in usage.commands:
        sentence = command.summary[0].upper() + command.summary[1:] + "."
        lines += [f".SS {roff(command.name)}", roff(sentence), *man_entries(command.options)]
        lines += [".PP", "Examples:", ".RS", ".nf", *map(roff, command.examples), ".fi", ".RE"]
    lines += [".SH FORMATS", *man_entries(list(usage.formats.values()))]
    lines += [".SH EXAMPLES", ".nf", *map(roff, usage.examples), ".fi"]
    return "\n".join(lines) + "\n"


def choices(option: Entry) -> list[str]:
    """The list `{a|b|c}` that ends the option's text, or the words in its placeholder."""
    if match := re.search(r"\{([^{}]+)\}$", option.text):
        return [word.strip() for word in match[1].split("|")]
    return [word for word in option.placeholder.split("|") if word.islower()]


def completion(usage: Help) -> str:
    options, values = [], {}
    for command in usage.commands:
        words = [option.name + "=" * (option.name + "=" in option.term)
                 for option in command.options]
        options.append(f"    [{command.name}]='{' '.join(words)} --help'")
        for option in command.options:
            if option.placeholder not in ("", "FILE", "DIR"):
                values[option.name] = f"    [{option.name}]='{' '.join(choices(option))}'"

    class Script(Template):
        delimiter = "#@"

    return Script(Path(__file__).with_name("completion.sh").read_text("utf-8")).substitute(
        commands=" ".join(command.name for command in usage.commands),
        options="\n".join(options).lstrip(),
        values="\n".join(values.values()).lstrip(),
    )


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    rtmpi, man_path, completion_path = sys.argv[1:]
    usage = read_help(rtmpi)
    version = subprocess.check_output([rtmpi, "--version"], encoding="utf-8").strip()
    Path(man_path).write_text(man_page(usage, version), "utf-8")
    Path(completion_path).write_text(completion(usage), "utf-8")


if __name__ == "__main__":
    main()
