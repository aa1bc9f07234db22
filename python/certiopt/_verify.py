"""Replays what was stored: the proof of a result, or the folder of a batch or an audit."""

import json
import os
import reprlib
from collections.abc import Callable, Mapping
from typing import Any, overload

from . import _native
from ._audited import Audited
from ._errors import InputError
from ._exact import Number
from ._heuristic import Namebook
from ._instance import Path, as_path
from ._solution import document
from ._solve import Result, result_of
from ._sources import as_native
from ._watch import Watch, limits


@overload
def verify(
    instance: Path, /, *, heuristic: Callable[[Any], Any] | None = None, time_limit: Number | None = None
) -> str: ...
@overload
def verify(instance: Any, result: Any, *, time_limit: Number | None = None) -> Result: ...
def verify(
    instance: Any,
    result: Any = None,
    *,
    heuristic: Callable[[Any], Any] | None = None,
    time_limit: Number | None = None,
) -> Result | str:
    """Replays the proof of a `Result` or a result file against your own instance, and returns the accepted result.

    With only the folder of a batch or an audit, it checks every row there and the certificate of a class, and
    returns what they prove.

    Args:
        heuristic: The function that the certificate in the folder is said to be about. It is traced in every cell of
            the decision tree, and must give the tree's output there.
        time_limit: Seconds for the whole check.

    Raises:
        Rejected: Something that is stated does not follow, or the certificate is not that of `heuristic`.
        Unproved: A `Rejected` for what rests on a solver's word, for missing rows, and for a check out of time.
    """
    if heuristic is not None and (result is not None or not callable(heuristic)):
        raise InputError(
            f"heuristic is a function that goes with the folder of an audit, not {reprlib.repr(heuristic)}"
        )
    watch = Watch("verify", False, None, limits(time_limit, None, None))
    # A check that is cut short has nothing to return.
    watch.is_complete = True
    if result is None:
        function = None if heuristic is None else Audited(heuristic, Namebook()).adapter()
        with watch as native_watch:
            return _native.verify_folder(as_path(instance), function, native_watch)
    native = as_native(instance, result.problem if isinstance(result, Result) else _problem_in(result))
    with watch as native_watch:
        return result_of(_native.verify(native.handle, document(result, native), native_watch), native)


def _problem_in(result: object) -> str | None:
    """The problem that a result states, as a dict, a text or a file."""
    if isinstance(result, Mapping):
        return _native.problem_in((json.dumps({"problem": str(result.get("problem"))}), False))
    is_text = isinstance(result, str) and result.lstrip().startswith("{")
    return _native.problem_in((os.fsdecode(result), not is_text)) if isinstance(result, str | os.PathLike) else None
