"""Items for bins."""

from collections import Counter
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._calls import Calls
from ._errors import InputError
from ._exact import Exact, Number, exact, show, whole
from ._graph import by_name
from ._instance import Native, brief, exact_list, is_a, listed
from ._names import Name, Names
from ._reading import Columns, Ignored, parse, table


class Types(NamedTuple):
    """The item types of a packing. `items` is None if they have no names."""

    sizes: tuple[Exact, ...]
    demands: tuple[int, ...]
    items: tuple[Name, ...] | None


class Packing(Calls):
    """Items for bins of one capacity: the input of `bin-packing`.

    >>> Packing([6, 4, 0.5], capacity=10)
    Packing([6, 4, 1/2], capacity=10)
    >>> order = Packing([1400, 700], capacity=6000, demands=[2, 1], items=["post", "rung"])
    >>> order.type_sizes, order.demands, order.sizes
    ((1400, 700), (2, 1), [1400, 1400, 700])

    `items`, `type_sizes` and `demands` have an entry for each item type, and cannot be changed. The attribute `sizes`
    has one for each item. It is listed when it is first read, and changing it makes each item a type of its own.
    A whole size is kept as an `int`, and any other as a `Fraction`. To the other problems a packing is calls on one
    link, which `calls` and `links` show.

    Args:
        sizes: A list, an array, a dict or a series by name, or a data frame, which is read as a table in a file is.
            A `Counter`, or the `value_counts()` of a series, gives sizes with their demands.
        capacity: That of a bin; by default 1.
        demands: How many items have each size; by default one.
        items: A name for each size.
        ignore: The columns that do not matter.
        columns: The title of the column that holds a field, as in `{"size": "Length"}`.
    """

    sizes: list[Exact]
    capacity: Exact

    _fields = ("sizes", "capacity")
    _has_queries = False
    _listed: list[Exact] | None = None
    """A copy of `sizes` as `_built` has them, once they have been read."""
    _typed: tuple[Native, Types] | None = None

    def __init__(
        self,
        sizes: Any,
        capacity: Number | None = None,
        *,
        demands: Any = None,
        items: Any = None,
        ignore: Ignored = None,
        columns: Columns = None,
    ) -> None:
        if is_a(sizes, "pandas", "DataFrame"):
            names, given = Names(), None if capacity is None else exact(capacity, "capacity")
            text = table(sizes, names, demand=demands, item=items)
            self._built = parse(text, names, "bin-packing", capacity=given, ignore=ignore, columns=columns)
            return
        is_tally = isinstance(sizes, Counter) or (is_a(sizes, "pandas", "Series") and sizes.name == "count")
        if is_tally and demands is None:
            sizes, demands = list(sizes.keys()), [count for _, count in sizes.items()]
        is_named = is_a(sizes, "pandas", "Series") and sizes.index.inferred_type == "string" and sizes.index.is_unique
        if items is None and (is_named or isinstance(sizes, Mapping)):
            items = list(sizes.keys())
            sizes, demands = (
                by_name(sizes, items, "sizes"),
                demands if demands is None else by_name(demands, items, "demands"),
            )
        self._built = _build(sizes, 1 if capacity is None else capacity, demands, items)

    @property
    def type_sizes(self) -> tuple[Exact, ...]:
        """The size of each item type."""
        return self._types().sizes

    @property
    def demands(self) -> tuple[int, ...]:
        """How many items each type has."""
        return self._types().demands

    @property
    def items(self) -> tuple[Name, ...]:
        """The name of each item type, or else its number from 1."""
        types = self._types()
        return types.items or tuple(range(1, len(types.sizes) + 1))

    def _types(self) -> Types:
        native = self._native()
        if self._typed is None or self._typed[0] is not native:
            self._typed = native, _types_of(native)
        return self._typed[1]

    def _build(self) -> Native:
        sizes, demands, items = _types_of(self._built)
        if not self._is_resized():
            return _build(sizes, self.capacity, demands, items)
        own = exact_list(self.sizes, "sizes")
        # Names stay with their sizes, so they survive only a change that leaves these in their places.
        is_kept = set(demands) == {1} and own == list(sizes)
        return _build(own, self.capacity, None, items if is_kept else None)

    def _is_resized(self) -> bool:
        return "sizes" in self.__dict__ and not (isinstance(self.sizes, list) and self.sizes == self._listed)

    def _native(self) -> Native:
        shown = {field: self.__dict__[field] for field in Calls._fields if field in self.__dict__}
        if shown and (original := Calls._unpack(self._built)) != original | shown:
            raise InputError("only the sizes and the capacity of a Packing can be changed; for more, build new Calls")
        is_resized = self._is_resized()
        if is_resized or exact(self.capacity, "capacity") != self._built.handle.capacity():
            self._built = self._build()
            self._listed = self._built.handle.weights() if is_resized else self._listed
            for field in shown:
                del self.__dict__[field]
        return self._built

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name in Calls._fields:
                return self.__dict__.setdefault(name, Calls._unpack(self._native())[name])
            if name not in self._fields or "_built" not in self.__dict__:
                return super().__getattr__(name)
            if name == "capacity":
                return self.__dict__.setdefault(name, self._built.handle.capacity())
            self._listed = self._built.handle.weights()
            return self.__dict__.setdefault(name, list(self._listed))

    def __len__(self) -> int:
        """The number of items."""
        return len(self.sizes) if "sizes" in self.__dict__ else self._built.handle.size

    def __eq__(self, other: object) -> bool:
        """Whether both have the same sizes in the same order, and one capacity. Names do not count."""
        if not isinstance(other, Packing):
            return NotImplemented
        return self.capacity == other.capacity and _runs(self._types()) == _runs(other._types())

    def __repr__(self) -> str:
        is_plain = self._is_resized() or set(self.demands) <= {1}
        sizes = brief(list(map(show, self.sizes if is_plain else self.type_sizes)), 24)
        demands = "" if is_plain else f", demands={brief(list(map(str, self.demands)), 24)}"
        return f"Packing({sizes}, capacity={show(self.capacity)}{demands})"


def _runs(types: Types) -> list[tuple[Exact, int]]:
    """The items in order, as sizes with the lengths of their runs."""
    runs: list[tuple[Exact, int]] = []
    for size, demand in zip(types.sizes, types.demands, strict=True):
        if demand:
            runs.append((size, demand + (runs.pop()[1] if runs and runs[-1][0] == size else 0)))
    return runs


def _types_of(native: Native) -> Types:
    sizes, demands, texts = native.handle.item_types()
    return Types(tuple(sizes), tuple(demands), None if texts is None else tuple(map(native.names.name, texts)))


def _build(sizes: Any, capacity: Any, demands: Any, items: Any) -> Native:
    counts = None if demands is None else [whole(demand, "a demand") for demand in listed(demands, "demands")]
    if any(count >> 64 for count in counts or ()):
        raise InputError("a demand must be below 2**64")
    given = None if items is None else listed(items, "items")
    names = Names(given or ())
    texts = None if given is None else list(map(names.text, given))
    return Native(
        _native.Instance.packing(exact_list(sizes, "sizes"), exact(capacity, "capacity"), counts, texts), names
    )
