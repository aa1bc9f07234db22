"""The exceptions of the package. The native module raises these too."""

import json
import re
import shlex

_VALUE = r"""(?:'[^']*'|"(?:[^"\\]|\\.)*"|[^\s,'"])+"""
_OPTIONS = re.compile(rf"--(ignore|column)[ =]{_VALUE}(?: --\1[ =]{_VALUE})*|--(links|format|capacity|pick) ([\w./]+)")
_UNSEEN_PLACE = re.compile(r"^(?:data: )?line 1, column \d+: |^data: ")


def _as_keyword(options: re.Match[str]) -> str:
    """`--ignore a --ignore b` as Python takes it."""
    if options[2]:
        return f"{options[2]}={options[3] if options[2] == 'capacity' else json.dumps(options[3])}"
    values = [word.removeprefix(f"--{options[1]}=") for word in shlex.split(options[0]) if word != f"--{options[1]}"]
    if options[1] == "ignore":
        return f"ignore={json.dumps(values, ensure_ascii=False)}"
    return f"columns={json.dumps(dict(value.partition('=')[::2] for value in values), ensure_ascii=False)}"


class Error(Exception):
    """The base of every exception that certiopt raises."""


class InputError(Error, ValueError):
    """An argument or a file cannot be used. The message names the place and the cause."""

    def __init__(self, message: str = "") -> None:
        # The first line of a text that was made of Python's objects is no place that the user knows.
        super().__init__(_OPTIONS.sub(_as_keyword, _UNSEEN_PLACE.sub("", message)))


class Rejected(Error):
    """The checker does not accept a result."""


class Unproved(Rejected):
    """Nothing false was found, but part of the result has no proof, or the time limit ended the check."""


class InternalError(Error, RuntimeError):
    """A fault in certiopt itself. It is never reported as an answer."""


class Overrun(BaseException):
    """Raised within a heuristic that has used up its time, so that `except Exception` there lets it pass."""


class Unfollowable(BaseException):
    """Raised within a traced heuristic that does something with a size which cannot be followed."""
