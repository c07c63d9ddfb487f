"""highlighting.py GRAMMARS FOLDER VERSION

Writes highlighting for .pi and .rtm files to FOLDER/vim and FOLDER/textmate. The keywords come
from the ANTLR grammars in GRAMMARS, so that they cannot drift from what rtmpi reads.
"""

import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Token:
    """A kind of word that is no keyword, as each editor names and matches it."""

    group: str
    vim: str
    scope: str
    textmate: str


@dataclass
class Language:
    name: str
    title: str
    keywords: list[str]
    tokens: list[Token]
    has_block_comments: bool


START, END = r"(?<![\w'$])", r"(?![\w'])"
NUMBER = Token("Number", r"\<\d\+\>", "constant.numeric", rf"{START}\d+{END}")
PROCESS = Token("Function", r"\<\u\k*", "entity.name.function", rf"{START}[A-Z][\w']*")
VARIABLE = Token("Identifier", r"\$\k\+", "variable.other", r"\$[\w']+")
ARROW = Token("Operator", "->", "keyword.operator", "->")


def without_comments(grammar: Path) -> str:
    return re.sub(r"(?m)^\s*//.*", "", grammar.read_text(encoding="utf-8"))


def words_in(rules: str) -> set[str]:
    """Gives the quoted words. A letter may stand as an escape."""
    literals = re.findall(r"'((?:[^'\\\n]|\\.)+)'", rules)
    texts = [re.sub(r"\\u(\w{4})", lambda code: chr(int(code[1], 16)), text) for text in literals]
    return {text for text in texts if text.isalpha()}


def read_languages(grammars: Path) -> list[Language]:
    process, machine = (without_comments(grammars / name) for name in ("Pi.g4", "Rtm.g4"))
    # A table's assertions are read by these rules of the process grammar.
    claims = process[process.index("\nassertion\n"):process.index("\nitem\n")]
    return [
        Language("pi", "Pi-calculus", sorted(words_in(process)), [NUMBER, PROCESS],
                 "CLOSED_COMMENT" in process),
        Language("rtm", "Reactive Turing machine", sorted(words_in(machine) | words_in(claims)),
                 [VARIABLE, ARROW], "CLOSED_COMMENT" in machine),
    ]


def signs_of(language: Language) -> str:
    """No word starts with these Greek letters, so one may follow without a space."""
    return "".join(word for word in language.keywords if not word.isascii())


def vim_syntax(language: Language) -> str:
    items = [("Keyword", "keyword", " ".join(filter(str.isascii, language.keywords))),
             ("Keyword", "match", rf"/\<[{signs_of(language)}]/")]
    items += [(token.group, "match", f"/{token.vim}/") for token in language.tokens]
    items += [("String", "region", r'start=/"/ skip=/\\./ end=/"/'),
              ("Comment", "match", r"+//.*+ contains=@Spell")]
    if language.has_block_comments:
        items.append(("Comment", "region", r"start=+/\*+ end=+\*/+ contains=@Spell"))
    lines = [f'" Vim syntax for rtmpi\'s .{language.name} files, generated from its grammar.',
             "if exists('b:current_syntax')", "  finish", "endif", "scriptencoding utf-8",
             "syntax iskeyword @,48-57,_,39,192-255", "syntax sync minlines=200"]
    for group, kind, pattern in items:
        lines += [f"syntax {kind} {language.name}{group} {pattern}",
                  f"highlight default link {language.name}{group} {group}"]
    return "\n".join([*lines, f"let b:current_syntax = '{language.name}'", ""])


def textmate_grammar(language: Language) -> dict[str, object]:
    def rule(scope: str, **fields: object) -> dict[str, object]:
        return {"name": f"{scope}.{language.name}", **fields}

    patterns = [
        rule("comment.line.double-slash", match="//.*"),
        rule("string.quoted.double", begin='"', end='"',
             patterns=[rule("constant.character.escape", match=r"\\.")]),
        rule("keyword.control", match=f"{START}[{signs_of(language)}]"),
        rule("keyword.control", match=f"{START}(?:{'|'.join(language.keywords)}){END}"),
        *(rule(token.scope, match=token.textmate) for token in language.tokens),
    ]
    if language.has_block_comments:
        patterns.append(rule("comment.block", begin=r"/\*", end=r"\*/"))
    return {"name": language.title, "scopeName": f"source.{language.name}",
            "fileTypes": [language.name], "patterns": patterns}


def extension(languages: list[Language], version: str) -> dict[str, object]:
    """This manifest makes the folder an extension of Visual Studio Code."""
    return {
        "name": "rtmpi", "publisher": "rtmpi", "version": version,
        "description": "Highlighting for rtmpi's processes and machines",
        "engines": {"vscode": "^1.60.0"},
        "contributes": {
            "languages": [{"id": each.name, "aliases": [each.title],
                           "extensions": [f".{each.name}"], "configuration": "./editing.json"}
                          for each in languages],
            "grammars": [{"language": each.name, "scopeName": f"source.{each.name}",
                          "path": f"./{each.name}.tmLanguage.json"} for each in languages],
        },
    }


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    languages = read_languages(Path(sys.argv[1]))
    files = {
        "textmate/package.json": json.dumps(extension(languages, sys.argv[3]), indent=2) + "\n",
        "textmate/editing.json": json.dumps({"comments": {"lineComment": "//"}}) + "\n",
        "vim/ftdetect/rtmpi.vim": "".join(
            f"autocmd BufNewFile,BufRead *.{each.name} setfiletype {each.name}\n"
            for each in languages),
    }
    for each in languages:
        files[f"vim/syntax/{each.name}.vim"] = vim_syntax(each)
        files[f"textmate/{each.name}.tmLanguage.json"] = (
            json.dumps(textmate_grammar(each), indent=2) + "\n")
    for name, text in files.items():
        path = Path(sys.argv[2], name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
