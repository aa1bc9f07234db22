#!/usr/bin/env python3
"""Writes the two pages of the manual that come from the code: the help of each command, and the Python API.

With --check it writes nothing, and fails if a page is not current.
"""

import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import griffe

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "target" / "release"
WIDTH = 110
"""A signature that is longer takes a line for each parameter."""


def printed(program: str, *words: str) -> str:
    return subprocess.run([PROGRAMS / program, *words], capture_output=True, text=True, check=True).stdout.strip()


def section(title: str, text: str) -> str:
    return f"## {title}\n\n```text\n{text}\n```"


def command_line() -> Iterator[str]:
    yield "# Every command and option"
    yield (
        "This is what `certiopt COMMAND -h` and `certiopt list` print; `make reference` renews it.\n"
        "[Commands and verdicts](reference.md) explains the exit codes and the output."
    )
    overview = printed("certiopt", "-h")
    commands = re.findall(r"^  ([\w-]+)", overview.split("Commands:\n")[1].split("\n\n")[0], re.MULTILINE)
    helps = {f"certiopt {own}": printed("certiopt", own, "-h") for own in commands if own != "help"}
    helps["certiopt-verify"] = printed("certiopt-verify", "-h")
    groups = {
        title: re.sub(r" \[possible values: fractional-.*]", "", own).split("\n\n") for title, own in helps.items()
    }
    counts = Counter(group for own in groups.values() for group in own if group.count("\n") > 2)
    shared = {group: group.split(":")[0] for group, count in counts.items() if count > 2}
    yield section("certiopt", overview)
    for title, own in groups.items():
        yield section(title, "\n\n".join(group for group in own if group not in shared))
        if links := [f"[{shared[g].lower()}](#{shared[g].lower().replace(' ', '-')})" for g in own if g in shared]:
            yield f"It also takes the {' and the '.join(links)}."
    yield from (section(title, group.split("\n", 1)[1]) for group, title in shared.items())
    yield from (section(*part.split("\n", 1)) for part in printed("certiopt", "list").split("\n\n"))


def prose(member: Any) -> Iterator[str]:
    for part in member.docstring.parse("google", warnings=False) if member.docstring else []:
        if isinstance(part.value, str):
            yield re.sub(r"^>>> .*(\n.+)*", r"```python\n\g<0>\n```", part.value, flags=re.MULTILINE)
            continue
        label = "Raises " if part.kind.value == "raises" else ""
        for own in part.value:
            name = getattr(own, "name", None) or own.annotation
            yield f"- {label}`{name}`: {' '.join(own.description.split())}"


def signature(name: str, function: Any) -> str:
    words: list[str] = []
    for own in function.parameters:
        stars = {"variadic positional": "*", "variadic keyword": "**"}.get(own.kind.value, "")
        if own.kind.value == "keyword-only" and not any(word.startswith("*") for word in words):
            words.append("*")
        if own.name not in ("self", "cls") and not own.name.startswith("_"):
            default = "" if stars or own.default is None else f" = {own.default}"
            words.append(f"{stars}{own.name}: {own.annotation}{default}")
    result = "" if function.name == "__init__" else f" -> {function.returns}"
    line = f"{name}({', '.join(words)}){result}"
    return line if len(line) <= WIDTH else f"{name}(\n{''.join(f'    {word},{chr(10)}' for word in words)}){result}"


def member_row(name: str, member: Any) -> str:
    if member.is_function:
        head = re.sub(r",?\s*\n\s*(?=\))|(?<=\()\s+", "", signature(name, member))
    else:
        head = f"{name}: {member.annotation}" if member.annotation else name
    text = " ".join(own for own in prose(member) if not own.startswith("```")).split("```")[0]
    return f"- `{' '.join(head.split())}`" + (f" – {' '.join(text.split())}" if text else "")


def python_api() -> Iterator[str]:
    package = griffe.load("certiopt", search_paths=[ROOT / "python"], allow_inspection=False)
    yield "# Python API"
    yield (
        "These are the package's signatures and docstrings, which `help(certiopt)` shows too; `make reference` renews\n"
        "them. [Python](python.md) explains how the parts fit together."
    )
    names = [str(name) for name in package.exports or [] if not str(name).startswith("_")]
    for name in sorted(names, key=lambda name: (name[0].isupper(), name)):
        member = package[name]
        yield f"## {name}"
        start = member if member.is_function else member.members.get("__init__")
        if start is not None and start.lineno:
            yield f"```python\n{signature(name, start)}\n```"
        yield from prose(member)
        if member.is_class:
            yield from prose(start) if start is not None else []
            yield from (member_row(key, own) for key, own in member.all_members.items() if not key.startswith("_"))


def main() -> None:
    for name, parts in [("command-line.md", command_line()), ("python-api.md", python_api())]:
        path, text = ROOT / "docs" / name, re.sub(r"(?m)^(- .*)\n\n(?=- )", r"\1\n", "\n\n".join(parts)) + "\n"
        if "--check" not in sys.argv:
            path.write_text(text, encoding="utf-8")
        elif path.read_text(encoding="utf-8") != text:
            raise SystemExit(f"docs/{name} is not current: run `make reference`")


if __name__ == "__main__":
    main()
