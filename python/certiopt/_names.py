"""The user's names of vertices, clients and nodes, which may be any hashable values, and their text in files."""

import numbers
import re
from collections.abc import Hashable, Iterable
from typing import Any, TypeAlias

from ._errors import InputError
from ._exact import number_text

Name: TypeAlias = Any
"""Any hashable value."""

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def plain(text: str) -> Hashable:
    """The name that a file's text stands for: `"1"` is 1."""
    return int(text) if _INTEGER.fullmatch(text) else text


def spell(name: object) -> str:
    """The text of a name, which is the same in every process. Equal numbers have one text."""
    if isinstance(name, str):
        return name.encode(errors="backslashreplace").decode()
    if type(name) is int and name.bit_length() < 64:
        return str(name)
    if isinstance(name, numbers.Integral) or (isinstance(name, float) and name.is_integer()):
        return number_text(int(name), "a name")
    if isinstance(name, tuple):
        return f"({', '.join(map(spell, name))})"
    if isinstance(name, frozenset):
        return f"{{{', '.join(sorted(map(spell, name)))}}}"
    return spell(_ADDRESS.sub("", str(name)))


class Names:
    """Translates between names and texts. Distinct names that print alike, such as 1 and "1", get distinct texts."""

    def __init__(self, names: Iterable[Name] = ()) -> None:
        self.texts: dict[Name, str] = {}
        self.names: dict[str, Name] = {}
        self.extend(names)

    def extend(self, names: Iterable[Name]) -> None:
        # Numbers keep their own text, since a solution cannot tell the name 1 from the number 1.
        for name in sorted(names, key=lambda name: not isinstance(name, numbers.Number)):
            self._add(name)

    def _add(self, name: Name) -> None:
        try:
            if name in self.texts:
                return
        except TypeError:
            raise InputError(f"a name must be hashable, and {name!r} is not") from None
        text = spell(name)
        if text in self.names:
            text = f"{text} #{len(self.names) + 1}"
        while text in self.names:
            text += "'"
        self.texts[name], self.names[text] = text, name

    def learn(self, cells: Iterable[object]) -> None:
        """Takes the cells of a table, where one text is one name, so that each text gives its first cell back."""
        seen: set[str] = set()
        for cell in (own for own in cells if isinstance(own, Hashable) and own is not None):
            text = spell(cell)
            if (
                text not in seen
                and text not in self.names
                and not isinstance(cell, numbers.Number)
                and cell != plain(text)
            ):
                self._add(cell)
            seen.add(text)

    def has(self, value: object) -> bool:
        try:
            return value in self.texts
        except TypeError:
            return False

    def text(self, name: Name) -> str:
        try:
            return self.texts[name]
        except (KeyError, TypeError):
            return spell(name)

    def name(self, text: str | int) -> Name:
        text = str(text)
        return self.names[text] if text in self.names else plain(text)

    def is_plain(self) -> bool:
        """Whether the texts alone give the names back."""
        return all(type(name) in (int, str) and name == plain(text) for text, name in self.names.items())
