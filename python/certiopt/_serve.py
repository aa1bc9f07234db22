"""Carries a function to the processes of a batch, where it runs as a command that stays alive.

The first line that such a process is sent has the pickled function, its seed and its parameters. Each further line is
an instance. What the function loads there is reported between the answers.
"""

import base64
import functools
import io
import json
import os
import pickle
import shlex
import sys
import time
import types
from collections.abc import Callable
from typing import Any

import cloudpickle

from . import _native
from ._command import python_call
from ._errors import InputError
from ._fingerprint import CACHED, Fingerprint, is_library
from ._heuristic import Namebook, answer_of, describe, solution_text
from ._loads import Loads
from ._sources import wrap
from ._sweep import received


def pack(name: str, function: Callable[[Any], Any], book: Namebook) -> dict[str, str]:
    """What a batch needs of a function: the command that serves it, its first line, and its fingerprint."""
    try:
        fingerprint = Fingerprint(function)
        pickled = _dumps((function, book, fingerprint.imported), fingerprint)
    except Exception as error:
        raise InputError(
            f"{name} cannot be sent to the processes of a batch: {error}. "
            "Create such an object within the function, or use audit, which runs it in this process"
        ) from error
    return {
        "line": f"exec {shlex.join(python_call('_serve', 'serve'))}",
        "greeting": base64.b64encode(pickled).decode(),
        "fingerprint": fingerprint.digest,
    }


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


class _Globals:
    """Stands in a pickle for the very dict of a module."""

    def __init__(self, module: types.ModuleType) -> None:
        self._module = module

    def __reduce__(self) -> tuple[Any, ...]:
        return vars, (self._module,)


def _dumps(function: object, fingerprint: Fingerprint) -> bytes:
    """Sends the user's modules as they are in memory, where the fingerprint saw them, and not as they are on disk."""

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        whole: set[types.ModuleType]

        def reducer_override(self, value: Any) -> Any:
            # A function under `functools.cache` would go by its name, which another process does not know.
            if isinstance(value, CACHED) and not is_library(value.__module__):
                return _cached, (value.__wrapped__, value.cache_parameters())
            # The functions of a module must see what is assigned to its attributes, so they get no copy of its globals.
            if isinstance(value, types.ModuleType) and value in self.whole:
                state = {key: own for key, own in vars(value).items() if key != "__builtins__"}
                return types.ModuleType, (value.__name__,), state
            return super().reducer_override(value)

    def dumps(whole: set[types.ModuleType]) -> bytes:
        file = io.BytesIO()
        pickler = Pickler(file)
        pickler.whole = whole
        pickler.globals_ref.update({id(vars(module)): _Globals(module) for module in whole})
        pickler.dump(function)
        return file.getvalue()

    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [module for module in fingerprint.modules if module.__name__ not in registered]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        return dumps(fingerprint.whole & fingerprint.modules)
    except (TypeError, pickle.PicklingError):
        # A module may hold a lock or a file, which importing it makes anew.
        pass
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)
    return dumps(set())


def _load(greeting: bytes) -> tuple[Callable[[Any], Any], Namebook]:
    pickled, _, variant = greeting.partition(b" ")
    function, book, imported = pickle.loads(base64.b64decode(pickled))
    sys.modules.update(imported)
    seed, sent = json.loads(variant)
    keywords = {name: received(value) for name, value in sent.items()} | ({} if seed is None else {"seed": seed})
    return functools.partial(function, **keywords), book


def serve() -> None:
    """Answers until the input ends. What the function prints goes to standard error, and it reads nothing."""
    questions, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w", encoding="utf-8", buffering=1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr

    def send(line: str) -> None:
        answers.write(f"{line}\n")

    loads = Loads(send)
    try:
        function, book = _load(questions.readline())
    except Exception as error:
        send(json.dumps({"error": f"the function could not be loaded: {describe(error)}"}))
        return
    send("{}")

    def answer(line: bytes) -> str:
        native, loads.began = book.native(_native.Instance.from_json(line.decode())), time.time()
        has_solution, text = answer_of(lambda: solution_text(function(wrap(native)), native))
        loads.end_call()
        return text if has_solution else json.dumps({"error": text})

    for line in questions:
        send(answer(line))
