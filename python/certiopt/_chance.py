"""Notices a function that draws random numbers or reads the clock, and so is no function of its instance alone.

A generator that the function seeds itself, with the same seed each time, is no chance. Any other numbers come from a
generator that outlives the call, whose state then moves on, or from the system or the clock, which a profiler
sees asked.
"""

import datetime
import gc
import os
import pickle
import random
import sys
import time
from collections.abc import Callable
from types import FrameType
from typing import Any, TypeVar

from ._frames import callers, is_importing, is_installed, line_of

T = TypeVar("T")

_RESCAN = 16
"""The generators are sought again each time the number of calls has grown by this factor."""
_ENTROPY = {getattr(os, name) for name in ("urandom", "getrandom") if hasattr(os, name)}
_CLOCKS: set[object] = {
    *(
        getattr(time, f"{name}{unit}")
        for name in ("time", "monotonic", "perf_counter", "process_time")
        for unit in ("", "_ns")
    ),
    datetime.datetime.now,
    os.getpid,
}
_DRAWS = "it draws random numbers"


def _generators() -> list[Any]:
    """Every generator of `random` and of numpy in this process."""
    kinds = [
        random.Random,
        *(getattr(sys.modules.get("numpy.random"), own, ()) for own in ("BitGenerator", "SeedSequence")),
    ]
    # The generator behind the functions of `random` is not listed if the collector has been told to leave it alone.
    everything = [random.random.__self__, *gc.get_objects()]  # type: ignore[attr-defined]
    types = {
        own
        for own in set(map(type, everything))
        if issubclass(own, tuple(kinds)) and not issubclass(own, random.SystemRandom)
    }
    return list({id(own): own for own in everything if type(own) in types}.values())


def _state(generator: Any) -> object:
    return random.Random.getstate(generator) if isinstance(generator, random.Random) else pickle.dumps(generator.state)


def _own_line(frame: FrameType) -> str:
    return line_of(next((own for own in callers(frame) if not is_installed(own.f_code.co_filename)), frame))


class Chance:
    """Watches the calls of one function."""

    def __init__(self) -> None:
        self.finding: str | None = None
        """Where and how it first used an input that is not its instance."""
        self._generators: list[Any] = []
        self._calls, self._next_scan = 0, 0
        self._last_states: list[object] = []

    def listening(self, call: Callable[[], T]) -> T:
        """Makes the call, and notes whether it asks the system for random bytes or for the time."""
        before: Any = sys.getprofile()
        sys.setprofile(self._hear)
        try:
            return call()
        finally:
            if before is None or callable(before):
                sys.setprofile(before)
            else:
                before.enable()

    def _hear(self, frame: FrameType, event: str, called: Any) -> None:
        if event == "c_call" and called in _CLOCKS and not is_installed(frame.f_code.co_filename):
            does = "it reads the clock or the state of the system"
        elif event == "c_call" and called in _ENTROPY:
            does = _DRAWS
        elif event == "call" and frame.f_code is random.Random.seed.__code__ and frame.f_locals["a"] is None:
            does = _DRAWS
        else:
            return
        if not any(map(is_importing, callers(frame))):
            self.finding = self.finding or f"{_own_line(frame)}: {does}"

    def _states(self) -> list[object]:
        return list(map(_state, self._generators))

    def comparing(self, call: Callable[[], T]) -> T:
        """Makes the call, and notes whether it moves a generator on. Then it is made again, and must end alike."""
        if self._calls >= self._next_scan:
            self._generators, self._next_scan = _generators(), (self._calls + 1) * _RESCAN
            self._last_states = self._states()
        self._calls += 1
        # A generator that has moved between two calls only costs one more.
        before, answer = self._last_states, call()
        after = self._last_states = self._states()
        if after != before and self.finding is None:
            call()
            if self._states() != after:
                self._locate(call)
        return answer

    def _locate(self, call: Callable[[], object]) -> None:
        """Finds the line at which a generator first moves. If none does, it was another thread that drew."""
        states, line = self._states(), None

        def step(frame: FrameType, event: str, _: object) -> Any:
            nonlocal line
            if line and self.finding is None and self._states() != states:
                self.finding = f"{line}: {_DRAWS}"
            if frame.f_globals.get("__package__") == __package__:
                return None
            line = _own_line(frame) if self.finding is None else line
            return step if self.finding is None else None

        before = sys.gettrace()
        sys.settrace(step)
        try:
            call()
        finally:
            sys.settrace(before)
