"""On-line bin packing by a priority function, as FunSearch and its successors write their heuristics."""

import functools
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ._errors import InputError
from ._heuristic import name_of
from ._packing import Packing

Priority = Callable[[Any, Any], Any]
_LARGEST_WHOLE = 1 << 31
"""Up to this capacity, the product of two sizes fits numpy's integers."""


def from_priority(priority: Priority) -> Callable[[Packing], list[int]]:
    """The heuristic that puts each item, in order, into the bin with the highest score. It needs numpy.

    As in FunSearch, there are as many bins as items from the start, and the first of the best wins.

    Args:
        priority: `priority(item, rooms)` gets an item's size, and an array of the room in each bin that it fits, the
            empty ones among them. It returns a score for each. Whole sizes come as numpy's integers. Others come as
            `Fraction`s, or as floats if the function fails on those. Whether an item fits is always decided exactly.
    """
    if not callable(priority):
        raise InputError("priority must be a function of an item and the rooms")
    heuristic = functools.partial(_pack, priority)
    heuristic.__dict__["__name__"] = name_of(priority)
    return heuristic


def _pack(priority: Priority, packing: Packing) -> list[int]:
    import numpy

    sizes, capacity = packing.sizes, packing.capacity
    is_whole = all(type(own) is int for own in (capacity, *sizes)) and capacity <= _LARGEST_WHOLE
    rooms = numpy.full(len(sizes), capacity, dtype=numpy.int64 if is_whole else object)
    bins = []
    for item in numpy.array(sizes, dtype=rooms.dtype):
        fitting = numpy.flatnonzero(rooms >= item)
        scores = numpy.ravel(priority(item, rooms[fitting]) if is_whole else _scores(priority, item, rooms[fitting]))
        if len(scores) != len(fitting):
            raise ValueError(f"the priority function gave {len(scores)} scores for {len(fitting)} bins")
        bins.append(int(fitting[numpy.argmax(scores)]))
        rooms[bins[-1]] -= item
    return bins


def _scores(priority: Priority, item: Fraction, rooms: Any) -> Any:
    try:
        return priority(item, rooms.copy())
    except (TypeError, AttributeError, ZeroDivisionError):
        # numpy has no logarithm of a fraction, and only floats can be divided by 0.
        floats = rooms.astype(float)
        return priority(floats.dtype.type(item), floats)
