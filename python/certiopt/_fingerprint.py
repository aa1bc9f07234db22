"""A digest of a function as it is in memory, so that a batch notices a changed heuristic.

It covers what is sent to the processes of the batch: the function's bytecode, defaults and closure, and whatever it
names of the user's own code and data, however deeply. What it loads there is observed, and is no part of this.
Comments, line numbers and notebook cell numbers do not count, nor does the order of sets, so the digest is the same in
a new process. A pickle has none of these properties.
"""

import dis
import functools
import hashlib
import sys
import types
from collections.abc import Iterator
from typing import Any

import cloudpickle

from ._frames import is_installed
from ._instance import Instance

CACHED = type(functools.cache(len))
_ATOMS = (type(None), bool, float, complex, str, bytes, type(...))
_BOOKKEEPING = frozenset(
    {"__dict__", "__weakref__", "__module__", "__doc__", "__firstlineno__", "__slotnames__", "_abc_impl"}
    | {"__dataclass_fields__", "__dataclass_params__", "__annotations__", "__annotate_func__", "__annotations_cache__"}
)
"""Attributes of a class that Python maintains, and that say nothing which its methods do not."""


def is_library(name: str | None) -> bool:
    """Whether a module is part of Python or of an installed package."""
    module = sys.modules.get(name or "")
    if module is None or name == "__main__":
        return False
    # A namespace package has folders and no file, and a module that is built into Python has neither.
    paths = [path] if (path := getattr(module, "__file__", None)) else list(getattr(module, "__path__", ()))
    return all(map(is_installed, paths)) and bool(paths or getattr(module, "__spec__", None))


def _is_source(module: types.ModuleType) -> bool:
    return (getattr(module, "__file__", None) or ".py").endswith(".py")


def _library_name(value: Any) -> str | None:
    """The full name under which a library offers this very object."""
    module, name = getattr(value, "__module__", None), getattr(value, "__name__", None)
    if not isinstance(module, str):
        module = type(getattr(value, "__self__", None)).__module__
    if isinstance(name, str) and is_library(module) and vars(sys.modules[module]).get(name) is value:
        return f"{_versioned(module)}.{name}"
    return None


def _versioned(module: str) -> str:
    package = sys.modules.get(module.partition(".")[0])
    return f"{module} {vars(package).get('__version__', '') if package else ''}"


def _codes(code: types.CodeType) -> Iterator[types.CodeType]:
    """The code of a function, and that of the functions and comprehensions within it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _codes(constant)


class Fingerprint:
    """The digest of one function, and the user's own modules that were met on the way."""

    def __init__(self, function: object) -> None:
        self.modules: set[types.ModuleType] = set()
        self.whole: set[types.ModuleType] = set()
        """Those of them that are named themselves, and not only by a function or a class of theirs."""
        self.imported: dict[str, types.ModuleType] = {}
        """Those that a function will import as it runs, and that this process has imported already."""
        self._open: dict[int, int] = {}
        self._known: dict[int, tuple[object, bytes]] = {}
        self.digest = self._digest((sys.version_info[:2], function)).hex()

    def _digest(self, value: Any) -> bytes:
        if type(value) in _ATOMS or type(value) is int:
            text = hex(value) if type(value) is int else ascii(value)
            return hashlib.sha256(text.encode()).digest()
        if id(value) in self._known:
            return self._known[id(value)][1]
        if id(value) in self._open:
            return self._digest(f"the object {len(self._open) - self._open[id(value)]} steps up")
        self._open[id(value)] = len(self._open)
        digests = list(map(self._digest, self._parts(value)))
        del self._open[id(value)]
        ordered = sorted(digests) if type(value) in (set, frozenset) else digests
        digest = hashlib.sha256(type(value).__name__.encode() + b"".join(ordered)).digest()
        # The value is kept, so that no other object gets its id.
        self._known[id(value)] = value, digest
        return digest

    def _parts(self, value: Any) -> Any:
        if type(value) in (list, tuple, set, frozenset):
            return value
        if type(value) in (dict, types.MappingProxyType):
            return list(value.items())
        if isinstance(value, types.CodeType):
            shape = (value.co_argcount, value.co_posonlyargcount, value.co_kwonlyargcount, value.co_flags)
            names = (value.co_names, value.co_varnames, value.co_freevars)
            return value.co_code, value.co_consts, getattr(value, "co_exceptiontable", b""), shape, names
        if isinstance(value, types.ModuleType):
            return self._module_parts(value)
        if isinstance(value, Instance):
            return value.to_json(), [getattr(value, field) for field in value._fields]
        if callable(value) and (name := _library_name(value)):
            return name, getattr(value, "__code__", None)
        if isinstance(value, types.FunctionType):
            return self._function_parts(value)
        if isinstance(value, type):
            if is_library(value.__module__):
                return _versioned(value.__module__), value.__qualname__
            self._meet(value.__module__)
            return (
                type(value),
                value.__bases__,
                {key: own for key, own in vars(value).items() if key not in _BOOKKEEPING},
            )
        return self._object_parts(value)

    def _meet(self, name: str | None) -> None:
        if name in sys.modules and name != "__main__" and not is_library(name):
            self.modules.add(sys.modules[name])

    def _module_parts(self, module: types.ModuleType) -> Any:
        if is_library(module.__name__):
            return (_versioned(module.__name__),)
        if not _is_source(module):
            return (module.__name__,)
        self._meet(module.__name__)
        self.whole.add(module)
        return [(key, own) for key, own in vars(module).items() if not key.startswith("__")]

    def _function_parts(self, function: types.FunctionType) -> Any:
        steps = [step for code in _codes(function.__code__) for step in dis.get_instructions(code)]
        read = sorted({step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")})
        home = function.__globals__.get("__name__")
        self._meet(home)
        named = (
            {} if is_library(home) else {key: function.__globals__[key] for key in read if key in function.__globals__}
        )
        defaults = function.__defaults__, function.__kwdefaults__
        imported = {} if is_library(home) else self._imports(function, steps)
        return function.__code__, defaults, function.__closure__, function.__dict__, named, *imported.items()

    def _imports(self, function: types.FunctionType, steps: list[dis.Instruction]) -> dict[str, types.ModuleType]:
        """A call in this process would get these modules as they are in memory, and not as they are on disk."""
        names = {step.argval for step in steps if step.opname == "IMPORT_NAME"}
        if names:
            names.add(function.__globals__.get("__package__") or "")
        if any(step.argval in ("__import__", "import_module") for step in steps if isinstance(step.argval, str)):
            names |= {step.argval for step in steps if step.opname == "LOAD_CONST" and isinstance(step.argval, str)}
        packages = {name.partition(".")[0] for name in names} - {"", "__main__"}
        loaded = sorted(name for name in sys.modules if name.partition(".")[0] in packages) if packages else []
        own = [name for name in loaded if sys.modules[name] is not None and not is_library(name)]
        found = {name: sys.modules[name] for name in own if _is_source(sys.modules[name])}
        self.imported |= found
        return found

    @staticmethod
    def _object_parts(value: Any) -> Any:
        """What pickling would keep of any other object."""
        if isinstance(value, types.CellType):
            return () if value == types.CellType() else (value.cell_contents,)
        if isinstance(value, types.MethodType):
            return value.__func__, value.__self__
        if isinstance(value, property):
            return value.fget, value.fset, value.fdel
        if isinstance(value, functools.cached_property):
            return (value.func,)
        if isinstance(value, CACHED | classmethod | staticmethod):
            return type(value), value.__wrapped__
        try:
            reducer = cloudpickle.Pickler.dispatch_table.get(type(value))
            reduced = reducer(value) if reducer else value.__reduce_ex__(4)
        except Exception:
            # Such a thing as a lock or an open file has no state that a result could be stored under.
            return (type(value),)
        if isinstance(reduced, str):
            return type(value), reduced
        return type(value), [list(part) if isinstance(part, Iterator) else part for part in reduced]
