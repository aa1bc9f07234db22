"""Reports what a function loads in the process of a batch, so that its rows are made again when that has changed.

Python's audit events tell of every file that is opened, of every module, and of every program that is started. What has
no event is wrapped: the question whether a file exists, and the environment. `src/batch/watch/loaded.rs` takes the
reports.
"""

import contextlib
import importlib.util
import json
import os
import shlex
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import Any

from . import _native
from ._frames import callers, is_importing, is_installed, is_standard

_SYSTEM = ("/dev/", "/proc/", "/sys/", "/etc/", "/run/")
"""Folders whose files tell of the machine, and differ between the nodes of a cluster."""
_QUOTERS = ("linecache", "tokenize")
"""The modules that read a source file only to quote it in a traceback or a warning."""
_WRITES = {"os.mkdir": [0], "os.remove": [0], "os.rmdir": [0], "os.rename": [0, 1], "os.link": [1], "os.symlink": [1]}
"""The events that change a file other than by opening it, each with the places of its paths."""
_STARTS = {"subprocess.Popen": 1, "os.system": 0, "os.posix_spawn": 1, "os.exec": 1, "os.spawn": 2}
"""The events that start a program, each with the place of its command."""
_CLOCK_TICK = 0.02
"""How far the time of a file may lag behind the clock."""


def _is_asked_by_user() -> bool:
    """Whether the user's own code is at work here, perhaps through Python's own modules, but not through an import."""
    for frame in callers():
        if is_importing(frame) or not is_standard(frame.f_code.co_filename):
            return not is_installed(frame.f_code.co_filename)
    return False


class Loads:
    """Once it is made, it reports for as long as the process lives."""

    def __init__(self, send: Callable[[str], object]) -> None:
        self._send, self._home = send, os.path.join(os.getcwd(), "")
        self._temporary = os.path.join(tempfile.gettempdir(), "")
        self._stat, self._seen = os.stat, set[tuple[object, ...]]()
        self._is_busy = self._has_started = False
        self._copied_variables = 0
        self._writable: dict[str, tuple[int, int]] = {}
        """The files that were opened both to read and to write, with their versions at that time."""
        self.began = time.time()
        """When the present call began."""
        # A module that is edited within a second would be taken from its compiled file.
        sys.dont_write_bytecode = True
        self._wrap()
        sys.meta_path.append(self)
        sys.addaudithook(self._hear)

    def end_call(self) -> None:
        """Reports which of the files that it could write have been written."""
        for path, version in list(self._writable.items()):
            with self._alone():
                found = self._stat(path)
                if (found.st_ino, found.st_ctime_ns) != version:
                    self._touch("wrote", path)
                    del self._writable[path]

    def _open(self, given: Any, flags: int) -> None:
        keeps_content = flags & os.O_ACCMODE != os.O_WRONLY and not flags & os.O_TRUNC
        if keeps_content and flags & os.O_ACCMODE == os.O_RDWR:
            keeps_content = not isinstance(given, int) and os.path.isfile(given)
            if keeps_content:
                found = self._stat(given)
                self._writable.setdefault(os.path.abspath(given), (found.st_ino, found.st_ctime_ns))
        self._touch("read" if keeps_content else "wrote", given)

    def _report(self, use: str, name: str, state: Callable[[], str] = str, version: object = None) -> None:
        if (use, name, version) not in self._seen:
            self._seen.add((use, name, version))
            self._send(f"!{json.dumps([use, name.encode(errors='replace').decode(), state()])}")

    def _touch(self, use: str, given: Any) -> None:
        if not isinstance(given, str | bytes | os.PathLike):
            return
        path = os.path.abspath(os.fsdecode(given))
        if path.endswith(".pyc") and "__pycache__" in path:
            path = importlib.util.source_from_cache(path)
        if is_standard(path) or path.startswith(_SYSTEM):
            return
        try:
            found = self._stat(path)
        except OSError:
            found = None
        # What a program or a native library has just written is the function's own work.
        is_scratch = self._has_started or (path.startswith(self._temporary) and not path.startswith(self._home))
        if found and is_scratch and found.st_ctime > self.began - _CLOCK_TICK:
            use = "wrote"
        name = path.removeprefix(self._home)
        if use == "read":
            self._report(use, name, lambda: _native.state_of(path), found and (found.st_ino, found.st_ctime_ns))
        else:
            state = "" if use == "wrote" else json.dumps(found is not None)
            self._report(use, name, lambda: state, state)

    @contextlib.contextmanager
    def _alone(self) -> Iterator[None]:
        """What cannot be reported must not fail the function, and what reporting does is not reported."""
        self._is_busy = True
        try:
            with contextlib.suppress(OSError, ValueError, TypeError):
                yield
        finally:
            self._is_busy = False

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            if not self._is_busy and sys._getframe(1).f_globals.get("__name__") not in _QUOTERS:
                with self._alone():
                    self._open(arguments[0], arguments[2])
        elif (
            event.startswith(("os.", "import", "subprocess.", "ctypes.dlopen", "sqlite3.connect")) and not self._is_busy
        ):
            with self._alone():
                self._hear_other(event, arguments)

    def _hear_other(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event in ("import", "ctypes.dlopen", "sqlite3.connect"):
            self._touch("read", arguments[event == "import"])
        elif event in ("os.listdir", "os.scandir") and _is_asked_by_user():
            self._touch("read", arguments[0] or ".")
        elif event in _STARTS and _is_asked_by_user():
            command = arguments[_STARTS[event]]
            parts = [command] if isinstance(command, str | bytes | os.PathLike) else command
            self._report("started", "")
            for word in (word for part in map(os.fsdecode, parts) for word in (part, *shlex.split(part, posix=False))):
                program = shutil.which(word) or word
                if os.path.isfile(program):
                    self._touch("read", program)
            self._has_started = True
        for place in _WRITES.get(event, ()):
            self._touch("wrote", arguments[place])

    def find_spec(self, name: str, folders: Any = None, _: object = None) -> None:
        """Comes last among the finders, and so is asked for the modules that are missing. One may be there later."""
        asker = next((frame for frame in callers() if not is_standard(frame.f_code.co_filename)), None)
        if asker and not is_installed(asker.f_code.co_filename) and not self._is_busy:
            with self._alone():
                for folder in folders or sys.path:
                    for ending in ("", ".py"):
                        self._touch("found", os.path.join(folder, name.rpartition(".")[2] + ending))

    def _wrap(self) -> None:
        environment: Any = type(os.environ)
        read_variable, list_variables = environment.__getitem__, environment.__iter__

        def stat(path: Any, *arguments: Any, **keywords: Any) -> os.stat_result:
            if not self._is_busy and _is_asked_by_user() and sys._getframe(1).f_globals.get("__name__") not in _QUOTERS:
                with self._alone():
                    self._touch("found", path)
            return self._stat(path, *arguments, **keywords)

        def variable(own: Any, name: Any) -> Any:
            frames = (frame for frame in callers() if frame.f_globals.get("__name__") not in ("os", "collections.abc"))
            if self._copied_variables:
                self._copied_variables -= 1
            elif isinstance(name, str) and (asker := next(frames, None)) and not is_installed(asker.f_code.co_filename):
                self._report("variable", name)
            return read_variable(own, name)

        def variables(own: Any) -> Iterator[Any]:
            # A copy reads every variable. So all are watched, as they are for another program.
            if _is_asked_by_user():
                self._report("started", "")
            self._copied_variables = len(own)
            return list_variables(own)  # type: ignore[no-any-return]

        for supporting in (os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks):
            supporting.add(stat)
        os.stat, environment.__getitem__, environment.__iter__ = stat, variable, variables
