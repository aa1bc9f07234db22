"""What all instances share. An instance is ordinary Python data, from which its native form is built when needed."""

import copy
import os
import reprlib
import sys
import warnings
from collections.abc import Iterable, Mapping, Sized
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias, TypeGuard, TypeVar

from . import _native
from ._errors import InputError
from ._exact import Exact, exact, loads, optional_text
from ._lists import CountingList
from ._names import Name, Names

Path: TypeAlias = str | os.PathLike[str]
Kind = TypeVar("Kind", bound="Instance")
_SOLE_REFERENCES = 2
"""What `sys.getrefcount` tells of an object that only one dict holds."""
_TYPED_CHARACTERS = 15
"""A float with a longer text was most likely computed, and not typed."""
_TYPED_DENOMINATOR = 10**6
"""A float that is not a quotient by a number up to this is hardly ever the nearest to one."""


@dataclass(frozen=True)
class Native:
    """An instance as Rust holds it, which never changes, with the user's names."""

    handle: _native.Instance
    names: Names

    @cached_property
    def document(self) -> dict[str, Any]:
        """The content of its JSON file."""
        document: dict[str, Any] = loads(self.handle.to_json())
        return document

    def members(self) -> list[Name]:
        """The names of the vertices, clients, jobs or variables, or the numbers of the calls or items."""
        if self.handle.kind == "linear":
            return [own["name"] for own in self.document["variables"]]
        given = self.document.get("vertices", self.document.get("clients", self.document.get("jobs")))
        return list(map(self.names.name, given if isinstance(given, list) else range(1, self.handle.size + 1)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.handle.to_json(), self.names)


def _restore(text: str, names: Names) -> Native:
    return Native(_native.Instance.from_json(text), names)


def warn(notes: Iterable[str]) -> None:
    """Issues warnings that point at the line which called the package."""
    for note in notes:
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(note, stacklevel=level)


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance` for a class of an optional library, which is not imported for it."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_dict(given: object) -> TypeGuard[Mapping[Any, Any]]:
    """Whether it is a mapping. networkx's views of nodes and edges are too, but stand for their keys."""
    return isinstance(given, Mapping) and type(given).__module__ != "networkx.classes.reportviews"


def listed(values: Any, what: str) -> list[Any]:
    """The entries of a list, an array, a series or any other iterable."""
    if is_a(values, "pandas", "Series") and values.dtype.kind == "f":
        # A series would hand out 32-bit floats as 64-bit ones, with other shortest digits.
        values = values.to_numpy()
    if is_a(values, "numpy", "ndarray") and (values.dtype.kind != "f" or values.dtype == float):
        values = values.tolist()
    if isinstance(values, str | bytes) or is_dict(values) or is_a(values, "pandas", "DataFrame"):
        raise InputError(f"{what} must be a list, not a {type(values).__name__}")
    try:
        entries = iter(values)
    except TypeError:
        raise InputError(f"{what} must be a list, not {reprlib.repr(values)}") from None
    return list(entries)


def exact_list(values: object, what: str) -> list[Exact]:
    entries = listed(values, what)
    return [value if type(value) is int else exact(value, f"{what}[{k}]") for k, value in enumerate(entries)]


def claim_text(claim: object) -> str | None:
    """A claim that is written `4 / 3` means that fraction, and not the float just below it, which 4/3 would violate."""
    text = optional_text(claim, "claim")
    if isinstance(claim, float) and len(text or "") > _TYPED_CHARACTERS:
        simple = Fraction(claim).limit_denominator(_TYPED_DENOMINATOR)
        return str(simple) if float(simple) == claim else text
    return text


def _kind(value: object) -> type:
    return list if isinstance(value, list) else type(value)


class Instance:
    """The input of a problem: a `Graph`, `Shares`, `Calls`, a `Packing`, `Jobs` or a `Linear` program.

    Its attributes are plain lists and numbers. They may be changed, and are then validated again at the next use.
    """

    _fields: ClassVar[tuple[str, ...]] = ()
    _has_queries: ClassVar[bool] = False
    _built: Native
    _seen: list[object] | None = None
    """Copies of the attributes that `_built` stands for; None while they have not been unpacked from it."""

    _glanced: tuple[Native, list[tuple[object, int, int]]] | None = None
    """The native form at the last small query, with each attribute of then, its count of changes and its length."""

    def _build(self) -> Native:
        """The native form of the present attributes."""
        raise NotImplementedError

    @staticmethod
    def _unpack(native: Native) -> dict[str, Any]:
        """The attributes of a native form."""
        raise NotImplementedError

    @classmethod
    def _of(cls: type[Kind], native: Native) -> Kind:
        """Wraps a native form. A large instance that is only solved never pays for its Python lists."""
        instance = cls.__new__(cls)
        instance._built = native
        return instance

    def _load(self) -> None:
        values = self._unpack(self._built)
        self.__dict__.update({key: self._owned(own) for key, own in values.items()} | self.__dict__)
        self._seen = [copy.copy(values[field]) for field in self._fields]

    def _owned(self, value: Any) -> Any:
        return CountingList(value) if self._has_queries and type(value) is list else value

    def _glance(self) -> Native:
        """`_native` for a query that is made in a loop. It compares no list that is known to be unchanged."""

        def marks() -> list[tuple[object, int, int]]:
            values = (self.__dict__.get(field) for field in self._fields)
            return [
                (own, getattr(own, "changes", -1), len(own)) if isinstance(own, Sized) else (own, 0, 0)
                for own in values
            ]

        def is_same(now: tuple[object, int, int], then: tuple[object, int, int]) -> bool:
            return now[0] is then[0] and now[1:] == then[1:] and now[1] >= 0

        if self._glanced and self._glanced[0] is self._built and all(map(is_same, marks(), self._glanced[1])):
            return self._built
        self._glanced, native = None, self._native()
        for field in self._fields:
            # A list that the user has assigned is taken over, unless they can still change it under another name.
            if field in self.__dict__ and sys.getrefcount(self.__dict__[field]) <= _SOLE_REFERENCES:
                self.__dict__[field] = self._owned(self.__dict__[field])
        self._glanced = native, marks()
        return native

    def _rebuild(self) -> None:
        self._built = self._build()
        self._seen = [copy.copy(self.__dict__[field]) for field in self._fields]

    def _native(self) -> Native:
        if self._seen is None and any(field in self.__dict__ for field in self._fields):
            self._load()
        if self._seen is not None:
            present = [self.__dict__.get(field) for field in self._fields]
            if list(map(_kind, present)) != list(map(_kind, self._seen)) or present != self._seen:
                self._rebuild()
        return self._built

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name not in self._fields or "_built" not in self.__dict__:
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}", name=name, obj=self)
            self._load()
            return self.__dict__[name]

    def __len__(self) -> int:
        """The number of vertices, clients, calls, items, jobs or variables."""
        return self._built.handle.size if self._seen is None else len(getattr(self, self._fields[0]))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return all(getattr(self, field) == getattr(other, field) for field in self._fields)

    def to_json(self) -> str:
        """The instance as the command line reads it. A name that is no string or integer is written as its text."""
        return self._native().handle.to_json()

    def save(self, path: Path) -> None:
        """Writes the instance as JSON, for the command line or for `read`."""
        _native.save(as_path(path), self.to_json())


def as_path(path: object) -> str:
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path):
        raise InputError(f"{reprlib.repr(path)} is not a path")
    return os.fsdecode(path)


def brief(entries: list[str], most: int = 12) -> str:
    """A list for a `repr`, cut short."""
    return f"[{', '.join(entries[:most] + ['...'] * (len(entries) > most))}]"
