"""Exact numbers and JSON text, on their way between Python and the native module.

Long integers go through `Decimal`, because `str` and `int` refuse more than 4,300 digits.
"""

import json
import math
import numbers
import reprlib
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat, TypeAlias

from . import _native
from ._errors import InputError

Exact: TypeAlias = int | Fraction
"""A whole number is an `int`, and any other a `Fraction`."""
Number: TypeAlias = SupportsFloat | str
"""An `int`, `Fraction`, `Decimal`, float, numpy number, or text such as `"2/5"`."""
Extended: TypeAlias = Fraction | float
"""A `Fraction`, or `math.inf`."""


def number_text(value: object, what: str) -> str:
    """The digits of a number. A float gives its shortest decimal form, so 0.1 is 1/10."""
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        top, bottom = Decimal(int(value.numerator)), Decimal(int(value.denominator))
        return str(top) if bottom == 1 else f"{top}/{bottom}"
    if isinstance(value, Decimal) and value.is_finite():
        return str(value)
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and math.isfinite(value):
        # A numpy float prints the shortest digits of its own precision, which converting it would lose.
        return str(value)
    raise InputError(f"{what} must be a finite number, not {reprlib.repr(value)}")


def optional_text(value: object, what: str) -> str | None:
    return None if value is None else number_text(value, what)


def exact(value: object, what: str) -> Exact:
    """The number that a user means by `value`."""
    if type(value) is int:
        return value
    if type(value) is Fraction:
        return value.numerator if value.denominator == 1 else value
    text = number_text(value, what)
    try:
        return _native.parse_number(text)
    except InputError as error:
        raise InputError(f"{what}: {error}") from None


def whole(value: object, what: str) -> int:
    number = exact(value, what)
    if not isinstance(number, int) or number < 0:
        raise InputError(f"{what} must be a whole number from 0, not {reprlib.repr(value)}")
    return number


def fraction(text: str | int) -> Fraction:
    """A number of a file. What is computed stays a `Fraction` even if it is whole, so that dividing it is exact."""
    return Fraction(text if isinstance(text, int) else _native.parse_number(text))


def optional_fraction(text: str | None) -> Fraction | None:
    return None if text is None else fraction(text)


def extended(text: str) -> Extended:
    return math.inf if text == "inf" else fraction(text)


def optional_extended(text: str | None) -> Extended | None:
    return None if text is None else extended(text)


def show(number: object) -> str:
    """A number as a person writes it: `3/2`."""
    return number_text(number, "it") if isinstance(number, numbers.Rational) else str(number)


def dumps(document: object) -> str:
    """Writes the content of a file that a user holds as a dict."""
    try:
        return json.dumps(document, default=lambda entry: number_text(entry, "an entry"))
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"the dict is not JSON: {error}") from None


def loads(text: str) -> Any:
    """Reads JSON with integers of any length."""
    try:
        return json.loads(text)
    except ValueError:
        return json.loads(text, parse_int=lambda digits: int(Decimal(digits)))
