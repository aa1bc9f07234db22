"""A user's function as an audit calls it: plainly, or on sizes that record what is done with them."""

import threading
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from . import _native, _trace
from ._calls import Calls
from ._chance import Chance
from ._exact import Exact
from ._heuristic import Namebook, answer_of, solution_text
from ._instance import Native
from ._jobs import Jobs
from ._names import Names
from ._packing import Packing
from ._sources import wrap


def _sharing(sizes: list[Any], values: list[Exact]) -> list[Any]:
    """The sizes, with one object for all that have the same value."""
    first: dict[Exact, Any] = {}
    return [first.setdefault(value, size) for size, value in zip(sizes, values, strict=True)]


class Audited:
    """Each method tells whether the function gave a solution, and then that, or else why not."""

    def __init__(self, function: Callable[[Any], Any], book: Namebook) -> None:
        self._function, self._book, self._chance = function, book, Chance()
        self._model: Native | None = None
        """That of the last traced call. Most calls share it with the one before."""
        self.reads_capacity = False
        self.other_input: str | None = None

    def adapter(self) -> tuple["Audited", int]:
        return self, threading.get_ident()

    def _watched(self, watch: Callable[[Callable[[], Any]], Any] | None, call: Callable[[], Any]) -> Any:
        try:
            return watch(call) if watch else call()
        finally:
            self.other_input = self._chance.finding

    def call(self, handle: _native.Instance, shares_sizes: bool, is_watched: bool) -> tuple[bool, str]:
        native = self._book.native(handle)

        def once() -> str:
            instance = wrap(native)
            if shares_sizes and isinstance(instance, Packing):
                instance.sizes = _sharing(instance.sizes, instance.sizes)
            elif shares_sizes and isinstance(instance, Jobs):
                instance.durations = _sharing(instance.durations, instance.durations)
            elif shares_sizes and isinstance(instance, Calls):
                widths = _sharing(*[handle.weights()] * 2)
                instance.calls = [
                    own._replace(bandwidth=size) for own, size in zip(instance.calls, widths, strict=True)
                ]
            return solution_text(self._function(instance), native)

        return answer_of(lambda: self._watched(self._chance.comparing if is_watched else None, once))

    def trace(
        self,
        handle: _native.Instance,
        sizes: list[_native.Size],
        are_known: bool,
        is_exact: bool,
        shares_sizes: bool,
        is_watched: bool,
    ) -> tuple[bool, list[int] | str]:
        """A call on an instance like that of `handle`, with these sizes. A plain list of steps stays a list."""
        if self._model is None or self._model.handle.identity != handle.identity:
            self._model = Native(handle, Names())
        model, given = self._model, _sharing(sizes, handle.weights()) if shares_sizes else sizes

        def read(capacity: Exact) -> Exact:
            self.reads_capacity = True
            return Fraction(capacity) if is_exact else capacity

        def work() -> list[int] | str:
            watch = (self._chance.comparing if are_known else self._chance.listening) if is_watched else None
            solution = self._watched(watch, lambda: _trace.run(self._function, model, given, read))
            return (
                solution
                if _trace.is_steps(solution)
                else solution_text(_trace.known(solution, handle.weights()), model)
            )

        return answer_of(work)
