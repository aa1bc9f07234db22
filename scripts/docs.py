#!/usr/bin/env python3
"""Gathers the manual for MkDocs, and fills in the reference that is generated from the code.

The pages keep their places in the repository, so that their links work both there and on the site.
CERTIOPT names the binary whose help is copied.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BINARY = Path(os.environ.get("CERTIOPT", ROOT / "target" / "release" / "certiopt"))
SOURCE = ROOT / "target" / "manual-source"
FOLDERS = ["docs", "examples", "instances", "models", "schemas"]
FILES = ["README.md", "CHANGELOG.md", "LICENSE-APACHE", "LICENSE-MIT"]


def printed(program: Path, *words: str) -> str:
    return subprocess.run([program, *words], capture_output=True, text=True, check=True).stdout.strip()


def section(title: str, text: str) -> str:
    return f"## {title}\n\n```text\n{text}\n```\n"


def command_line() -> str:
    overview = printed(BINARY, "--help")
    commands = re.findall(r"^  (\w+)", overview.split("Commands:\n")[1].split("\n\n")[0], re.MULTILINE)
    sections = [section("certiopt", overview)]
    sections += [section(f"certiopt {own}", printed(BINARY, own, "--help")) for own in commands if own != "help"]
    sections.append(section("certiopt-verify", printed(BINARY.with_name("certiopt-verify"), "--help")))
    sections += [section(*part.split("\n", 1)) for part in printed(BINARY, "list").split("\n\n")]
    return "\n".join(sections)


def fill(page: str, what: str, text: str) -> None:
    path, marker = SOURCE / "docs" / page, f"<!-- generated: {what} -->"
    before, found, after = path.read_text(encoding="utf-8").partition(marker)
    if not found:
        raise SystemExit(f"docs/{page} lacks the line {marker}")
    path.write_text(before + text + after, encoding="utf-8")


def main() -> None:
    shutil.rmtree(SOURCE, ignore_errors=True)
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, SOURCE / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in FILES:
        shutil.copy(ROOT / file, SOURCE)
    fill("command-line.md", "command line", command_line())
    fill("python-api.md", "Python", "::: certiopt")


if __name__ == "__main__":
    main()
