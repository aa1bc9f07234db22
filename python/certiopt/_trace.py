"""Instances whose sizes are unknown, on which `audit` traces a function. Their numbers are `_native.Size`."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from types import FrameType
from typing import Any

from ._calls import Calls, Link
from ._exact import Exact
from ._frames import is_installed, line_of
from ._instance import Native, is_a
from ._jobs import Jobs
from ._native import Size
from ._packing import Packing, Types

_STEPS = 1 << 32
"""Time steps below this go to Rust as they are."""


def _frames() -> Iterable[FrameType]:
    """The running frames outside this package, from the innermost on."""
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code is not run.__code__:
        if frame.f_globals.get("__package__") != __package__:
            yield frame
        frame = frame.f_back


def place() -> str:
    """The user's own line that is running, or else that of a library."""
    frames = sorted(_frames(), key=lambda frame: is_installed(frame.f_code.co_filename))
    return line_of(frames[0]) if frames else "its answer"


def apparent_class(is_whole: bool) -> type:
    """A size is a plain number to all but `Fraction` itself, which must leave their operations to the size."""
    frame = sys._getframe(1)
    if frame.f_back and frame.f_globals.get("__name__") == "abc":
        frame = frame.f_back
    return Size if frame.f_globals.get("__name__") == "fractions" else int if is_whole else Fraction


Reader = Callable[[Exact], Exact]
"""Is given each capacity that the function reads, and returns the number that it gets."""


class _WatchedLink(Link):
    """A link that tells when its capacity is read."""

    read: Reader

    def __getitem__(self, index: Any) -> Any:
        fields = self._fields[index]
        return tuple(getattr(self, own) for own in fields) if isinstance(index, slice) else getattr(self, fields)

    def __iter__(self) -> Iterator[Any]:
        return (getattr(self, field) for field in self._fields)

    @property
    def capacity(self) -> Exact:
        capacity: Exact = tuple.__getitem__(self, self._fields.index("capacity"))
        return self.__dict__.get("read", _as_it_is)(capacity)  # type: ignore[no-any-return]


def _as_it_is(capacity: Exact) -> Exact:
    return capacity


class _Unknown:
    """An instance that has no native form while its sizes are unknown."""

    _sizes: list[Size]
    _built: Native
    _read: Reader

    def _native(self) -> Native:
        self._sizes[0]._reveal("hands its instance to certiopt, which needs the values of the sizes")
        return self._build()  # type: ignore[no-any-return]

    def __getattr__(self, name: str) -> Any:
        if name == "capacity" and isinstance(self, Packing):
            return self.__dict__.setdefault(name, self._read(self._built.handle.capacity() or 1))
        if name not in Calls._fields or isinstance(self, Jobs):
            raise AttributeError(f"the instance has no attribute {name!r}", name=name, obj=self)
        shown = Calls._unpack(self._built)
        shown["calls"] = [own._replace(bandwidth=size) for own, size in zip(shown["calls"], self._sizes, strict=True)]
        shown["links"] = [_WatchedLink(*link) for link in shown["links"]]
        for link in shown["links"]:
            link.read = self._read
        self.__dict__.update(shown | self.__dict__)
        return self.__dict__[name]


class _UnknownCalls(_Unknown, Calls):
    pass


class _UnknownPacking(_Unknown, Packing):
    def _types(self) -> Types:
        return Types(tuple(self.sizes), (1,) * len(self.sizes), None)


class _UnknownJobs(_Unknown, Jobs):
    def __len__(self) -> int:
        return len(self.durations)


def run(function: Any, model: Native, sizes: list[Size], read: Reader) -> Any:
    """What the function returns for an instance like `model` with these sizes."""
    instance: Any
    if model.handle.kind == "packing":
        instance = _UnknownPacking._of(model)
        instance.sizes = list(sizes)
    elif model.handle.kind == "jobs":
        instance = _UnknownJobs._of(model)
        instance.durations, instance.machines = list(sizes), model.handle.machines()
        instance.jobs = list(range(1, len(sizes) + 1))
    else:
        instance = _UnknownCalls._of(model)
    instance._sizes, instance._read = sizes, read
    solution = function(instance)
    return solution if is_steps(solution) else _listed(solution)


def is_steps(solution: object) -> bool:
    """Whether it is a plain list of time steps or bins."""
    return type(solution) is list and all(type(step) is int and 0 <= step < _STEPS for step in solution)


def _listed(value: Any) -> Any:
    """The value with lists in place of other collections. A generator does its work here."""
    if isinstance(value, Mapping):
        return {key: _listed(own) for key, own in value.items()}
    is_table = is_a(value, "pandas", "DataFrame") or is_a(value, "pandas", "Series")
    if type(value) is Size or isinstance(value, str | bytes) or is_table or not isinstance(value, Iterable):
        return value
    return [_listed(own) for own in value]


def known(value: Any, sizes: list[Exact]) -> Any:
    """What `run` has returned, in the sizes of the model."""
    if type(value) is Size:
        return sizes[value._claim()]
    if type(value) is dict:
        return {key: known(own, sizes) for key, own in value.items()}
    return [known(own, sizes) for own in value] if type(value) is list else value
