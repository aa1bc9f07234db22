"""Watches over native work: it shows progress, and turns Ctrl-C into a stop with bounds.

No signal handler is installed. Native code calls back several times a second, and Python's own handler runs then.
"""

import decimal
import math
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from threading import Event
from types import TracebackType
from typing import NamedTuple, TypeAlias

from . import _native
from ._errors import InputError
from ._exact import number_text, optional_text, whole
from ._instance import warn

QUIET_SECONDS = 1.0
"""Work that ends sooner shows no progress."""
SHOWN_DIGITS = 6
REDRAW_SECONDS = 0.25
INSISTING_SECONDS = 2.0
"""A second Ctrl-C within this time raises `KeyboardInterrupt`, so that a loop of solves can be left."""


class Progress(NamedTuple):
    """How far a solve, an audit or a batch is. What does not apply is None."""

    seconds: float
    lower: Fraction | None
    upper: Fraction | None
    done: int | None
    total: int | None

    def __str__(self) -> str:
        if self.done is None:
            lower, upper = _rounded(self.lower, decimal.ROUND_FLOOR), _rounded(self.upper, decimal.ROUND_CEILING)
            return f"between {lower} and {upper}, {self.seconds:.0f} s"
        return f"{self.done}{'' if self.total is None else f' of {self.total}'} done, {self.seconds:.0f} s"


def _rounded(bound: Fraction | None, outward: str) -> str:
    digits = decimal.Context(prec=SHOWN_DIGITS, rounding=outward)
    return "?" if bound is None else f"{digits.divide(bound.numerator, bound.denominator):g}"


Listener: TypeAlias = bool | Callable[[Progress], object] | None
"""A function that is told the progress; True or False for a line on standard error; None for one where it is seen."""

Limits: TypeAlias = tuple[str | None, int | None, str | None]
"""The time limit, the threads and the memory limit, as Rust reads them."""
NO_LIMITS: Limits = (None, None, None)


class Watch:
    """The context of one native call."""

    _last_interrupt = -math.inf

    def __init__(self, task: str, progress: Listener, stop: Event | None = None, limits: Limits = NO_LIMITS) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InputError(f"progress must be True, False, None or a function, not {progress!r}")
        self._task, self._progress, self._stop, self._limits = task, progress, stop, limits
        self._began = time.monotonic()
        self._next_draw, self._width = self._began + QUIET_SECONDS, 0
        self.is_complete = False
        """Set by the caller if the work was done all the same. Ctrl-C then has no bounds to return, and is raised."""

    def __enter__(self) -> _native.Watch:
        self._native = _native.Watch(self, self._limits)
        return self._native

    def warn(self, text: str) -> None:
        warn([text])

    def note(self, text: str) -> None:
        if self._width:
            self._draw("")
        print(text, file=sys.stderr)

    def hear(self, lower: Fraction | None, upper: Fraction | None, done: int | None, total: int | None) -> bool:
        """Tells whether to go on."""
        now = time.monotonic()
        progress = Progress(now - self._began, lower, upper, done, total)
        if callable(self._progress):
            self._progress(progress)
        elif now >= self._next_draw and (_is_seen() if self._progress is None else self._progress):
            self._next_draw = now + REDRAW_SECONDS
            self._draw(f"{self._task}: {progress}")
        return not (self._stop and self._stop.is_set())

    def _draw(self, line: str) -> None:
        print(f"\r{line:{self._width}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._width = len(line)

    def __exit__(self, kind: object, failure: BaseException | None, traceback: TracebackType | None) -> None:
        error = self._native.take_error()
        del self._native
        if self._width:
            self._draw("")
        if error is None:
            return
        if not isinstance(error, KeyboardInterrupt) or failure or self.is_complete:
            raise error from None
        earlier, Watch._last_interrupt = Watch._last_interrupt, time.monotonic()
        if Watch._last_interrupt - earlier < INSISTING_SECONDS:
            raise error
        print(f"{self._task}: stopped by Ctrl-C; press it again to stop the program", file=sys.stderr)


def _is_seen() -> bool:
    return sys.stderr is not None and (type(sys.stderr).__module__.startswith("ipykernel") or sys.stderr.isatty())


def limits(time_limit: object, threads: object, memory_limit: object) -> Limits:
    count = None if threads is None else whole(threads, "threads")
    if count is not None and not 0 < count < 1 << 16:
        raise InputError(f"threads must be from 1 to 65535, not {count}")
    return seconds(time_limit, "time_limit"), count, optional_text(memory_limit, "memory_limit")


def seconds(value: object, what: str) -> str | None:
    return None if value is None or value == math.inf else number_text(value, what)
