#!/usr/bin/env python3
"""Gathers the manual for MkDocs.

The pages keep their places in the repository, so that their links work both there and on the site.
"""

import shutil
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SOURCE = ROOT / "target" / "manual-source"
FOLDERS = ["docs", "examples", "instances", "lean", "models", "schemas"]
FILES = ["README.md", "CHANGELOG.md", "LICENSE-APACHE", "LICENSE-MIT"]


def main() -> None:
    shutil.rmtree(SOURCE, ignore_errors=True)
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, SOURCE / folder, ignore=shutil.ignore_patterns("__pycache__", ".lake"))
    for file in FILES:
        shutil.copy(ROOT / file, SOURCE)


if __name__ == "__main__":
    main()
