#!/usr/bin/env python3
"""Prints the licences of all that the wheel holds of other people's work.

That is each crate that the Python module is linked with, the C++ libraries and the font within those crates, the C++
runtime that Zig links, and Z3. Run it with the Python that has Zig.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOTICE = re.compile(r"(un)?licen[cs]e|copying|copyright|(third_party_)?notice", re.IGNORECASE)
UNLINKED = {"test", "tests", "examples", "docs", "check", "app"}
"""The folders of a crate whose contents are not compiled into it."""


def cargo(*words: str) -> str:
    return subprocess.run(["cargo", *words, "--locked"], cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout


def mit(holder: str) -> str:
    own = (ROOT / "LICENSE-MIT").read_text(encoding="utf-8")
    return f"MIT License\n\nCopyright (c) {holder}\n\n{own[own.index('Permission is') :]}"


def crates() -> Iterator[tuple[str, str]]:
    tree = cargo("tree", "--package", "certiopt-python", "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    for crate in json.loads(cargo("metadata", "--format-version", "1"))["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            folder, name = Path(crate["manifest_path"]).parent, f"{crate['name']} {crate['version']}"
            files = (path.relative_to(folder) for path in sorted(folder.rglob("*")) if path.is_file())
            notices = [own for own in files if NOTICE.match(own.name) and UNLINKED.isdisjoint(own.parts)]
            for notice in notices:
                yield f"{name}, {notice}", (folder / notice).read_text(encoding="utf-8", errors="replace")
            if not any(len(own.parts) == 1 for own in notices):
                if "MIT" not in crate["license"]:
                    raise SystemExit(f"{name} comes without the text of its licence, {crate['license']}")
                yield name, mit(", ".join(crate["authors"]) or f"the authors of {crate['name']}")


def libraries() -> Iterator[tuple[str, str]]:
    for library in ("libcxx", "libcxxabi", "libunwind"):
        notice = metadata.distribution("ziglang").locate_file(f"ziglang/lib/{library}/LICENSE.TXT")
        yield f"LLVM's {library}", Path(str(notice)).read_text(encoding="utf-8")
    # The package of Z3 comes without the text of its licence.
    yield f"Z3 {metadata.version('z3-solver')}", mit("Microsoft Corporation")


def main() -> None:
    holders = defaultdict(list)
    for name, text in [*libraries(), *crates()]:
        holders[text.strip()].append(name)
    rule = "=" * 79
    sections = ["\n".join([rule, *names, rule, "", text]) for text, names in holders.items()]
    opening = "The wheel of certiopt includes the following works, under these licences."
    sys.stdout.buffer.write("\n\n".join([opening, *sections]).encode() + b"\n")


if __name__ == "__main__":
    main()
