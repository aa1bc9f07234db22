"""Calls in a network, and items for bins, which are calls on one link."""

import reprlib
from collections import deque
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeVar

from . import _native
from ._errors import InputError
from ._exact import Exact, Number, exact, number_text, show, whole
from ._instance import (
    Instance,
    Native,
    brief,
    column,
    exact_list,
    from_document,
    is_a,
    listed,
    refuse_other_numbers,
    required_column,
)
from ._names import Name, Names


class Link(NamedTuple):
    """A link of a network."""

    source: Name
    target: Name
    capacity: Exact = 1


class Call(NamedTuple):
    """A request for bandwidth between two nodes. Without a `path` it may take any simple one."""

    source: Name
    target: Name
    bandwidth: Exact = 1
    duration: int = 1
    release: int = 0
    path: tuple[Name, ...] | None = None


Record = TypeVar("Record", Link, Call)
_SYNONYMS = {"from": "source", "to": "target"}
_SIZE = ("size", "sizes", "weight", "length", "width")
_DEMAND = ("demand", "quantity", "qty", "count", "pieces", "pcs", "copies", "multiplicity")
_DEMANDED_ITEMS = 1_000_000
"""The most items that the demands of a data frame may stand for, as in a file."""


class Calls(Instance):
    """Calls in a network: the input of `makespan`, `response` and admission.

    >>> Calls([("a", "b"), ("b", "c", 2)], [("a", "c", "1/2"), {"from": "a", "to": "b", "duration": 3}])
    <Calls: 2 calls on 2 links>

    Args:
        links: A networkx graph, whose edges may have a `capacity`; a data frame; or a list of `Link`s, tuples or dicts.
        calls: A data frame, or a list of `Call`s, tuples or dicts. `from` and `to` may stand for `source` and `target`.
        directed: Whether a link carries calls one way only. By default only those of a directed networkx graph do.
        delay: For admission, a call starts at most `delay * duration` after its release.
    """

    calls: list[Call]
    links: list[Link]
    directed: bool
    delay: Exact

    _fields: ClassVar[tuple[str, ...]] = ("calls", "links", "directed", "delay")
    _has_queries: ClassVar[bool] = True
    _stepped: tuple[list[Link], object, dict[tuple[Name, Name], int]] | None = None

    def __init__(self, links: Any, calls: Any, *, directed: bool | None = None, delay: Number = 0) -> None:
        if is_a(links, "networkx", "Graph"):
            directed = links.is_directed() if directed is None else directed
            links = list(links.edges(data="capacity", default=1))
        self._built = _build(links, calls, bool(directed), delay)

    @property
    def nodes(self) -> list[Name]:
        """The ends of the links, in the order in which they appear."""
        return list(dict.fromkeys(end for link in self.links for end in link[:2]))

    def _steps(self) -> dict[tuple[Name, Name], int]:
        """The position of the link for each step between two nodes. It is kept for as long as the links stay."""
        links = self.links
        version = getattr(links, "changes", None), len(links), self.directed
        if self._stepped is None or self._stepped[0] is not links or self._stepped[1] != version or version[0] is None:
            steps = {(link.source, link.target): k for k, link in enumerate(links)}
            self._stepped = (
                links,
                version,
                steps if self.directed else {(v, u): k for (u, v), k in steps.items()} | steps,
            )
        return self._stepped[2]

    def route(self, call: Call) -> tuple[Name, ...]:
        """The call's own path, or else one with the fewest links, whatever their capacities."""
        if call.path is not None:
            return call.path
        onward: dict[Name, list[Name]] = {}
        for u, v in self._steps():
            onward.setdefault(u, []).append(v)
        paths: dict[Name, tuple[Name, ...]] = {call.source: (call.source,)}
        queue = deque([call.source])
        while queue and call.target not in paths:
            node = queue.popleft()
            reached = {other: (*paths[node], other) for other in onward.get(node, ()) if other not in paths}
            paths.update(reached)
            queue.extend(reached)
        if call.target not in paths:
            raise InputError(f"no path leads from {call.source!r} to {call.target!r}")
        return paths[call.target]

    def links_on(self, path: Sequence[Name]) -> list[int]:
        """The positions in `links` of the links along a path of nodes."""
        steps = self._steps()
        for u, v in (step for step in pairwise(path) if step not in steps):
            raise InputError(f"no link leads from {u!r} to {v!r}")
        return [steps[step] for step in pairwise(path)]

    def to_networkx(self) -> Any:
        """The network as a new networkx graph, with the edge attribute `capacity`."""
        import networkx

        graph = networkx.DiGraph() if self.directed else networkx.Graph()
        graph.add_weighted_edges_from(self.links, weight="capacity")
        return graph

    def _build(self) -> Native:
        return _build(self.links, self.calls, bool(self.directed), self.delay)

    @staticmethod
    def _unpack(native: Native) -> dict[str, Any]:
        document, name = native.document, native.names.name

        def call(own: dict[str, Any]) -> Call:
            path = tuple(map(name, own["path"])) if "path" in own else None
            bandwidth = exact(own["bandwidth"], "bandwidth")
            return Call(name(own["from"]), name(own["to"]), bandwidth, own["duration"], own.get("release", 0), path)

        def link(own: dict[str, Any]) -> Link:
            return Link(name(own["from"]), name(own["to"]), exact(own["capacity"], "capacity"))

        return {
            "calls": list(map(call, document["calls"])),
            "links": list(map(link, document["links"])),
            "directed": document.get("directed", False),
            "delay": exact(document.get("delay", 0), "delay"),
        }

    def __repr__(self) -> str:
        return f"<Calls: {len(self)} calls on {len(self.links)} {'directed ' * self.directed}links>"


class Packing(Calls):
    """Items for bins of one capacity: the input of `bin-packing`.

    >>> Packing([6, 4, 0.5], capacity=10)
    Packing([6, 4, 1/2], capacity=10)

    `sizes` is a list, an array, a series, or a data frame with a column `size` and perhaps `demand` and `capacity`.
    The capacity is 1 unless one is given. A whole size is kept as an `int`, and any other as a `Fraction`. To the other
    problems a packing is calls on one link, which `calls` and `links` show.
    """

    sizes: list[Exact]
    capacity: Exact

    _fields = ("sizes", "capacity")
    _has_queries = False

    def __init__(self, sizes: Any, capacity: Number | None = None) -> None:
        if is_a(sizes, "pandas", "DataFrame"):
            sizes, capacity = _items(sizes, capacity)
        self.sizes, self.capacity = exact_list(sizes, "sizes"), exact(1 if capacity is None else capacity, "capacity")
        self._rebuild()

    def _build(self) -> Native:
        sizes, capacity = exact_list(self.sizes, "sizes"), exact(self.capacity, "capacity")
        native = Native(_native.Instance.packing(sizes, capacity), Names())
        for field in Calls._fields:
            self.__dict__.pop(field, None)
        return native

    def _native(self) -> Native:
        shown = {field: self.__dict__[field] for field in Calls._fields if field in self.__dict__}
        if shown and (original := Calls._unpack(self._built)) != original | shown:
            raise InputError("only the sizes and the capacity of a Packing can be changed; for more, build new Calls")
        return super()._native()

    @staticmethod
    def _unpack(native: Native) -> dict[str, Any]:
        return {"sizes": native.handle.weights(), "capacity": native.handle.capacity()}

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name not in Calls._fields:
                return super().__getattr__(name)
            return self.__dict__.setdefault(name, Calls._unpack(self._native())[name])

    def __repr__(self) -> str:
        return f"Packing({brief(list(map(show, self.sizes)), 24)}, capacity={show(self.capacity)})"


def _items(frame: Any, capacity: Number | None) -> tuple[list[Any], Exact | None]:
    """The sizes in a data frame, each as often as its demand, and the capacity."""
    sizes = required_column(frame, *_SIZE)
    refuse_other_numbers(frame, [*_SIZE, *_DEMAND, "capacity"])
    if column(frame, *_DEMAND) is not None:
        demands = [whole(demand, "a demand") for demand in required_column(frame, *_DEMAND)]
        if sum(demands) > _DEMANDED_ITEMS:
            raise InputError(f"the demands stand for more than {_DEMANDED_ITEMS:,} items")
        sizes = [size for size, demand in zip(sizes, demands, strict=True) for _ in range(demand)]
    stated = {exact(own, "capacity") for own in [capacity, *(column(frame, "capacity") or [])] if own is not None}
    if len(stated) > 1:
        raise InputError(f"all bins have one capacity, but several are given: {', '.join(map(show, sorted(stated)))}")
    return sizes, next(iter(stated), None)


def _records(given: Any, kind: type[Record], what: str) -> list[Record]:
    if is_a(given, "pandas", "DataFrame"):
        refuse_other_numbers(given, [*(Link._fields if kind is Link else Call._fields), *_SYNONYMS])
        columns = {"source": required_column(given, "source", "from"), "target": required_column(given, "target", "to")}
        columns |= {field: cells for field in kind._fields[2:] if (cells := column(given, field)) is not None}
        given = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]

    def record(k: int, entry: Any) -> Record:
        try:
            if isinstance(entry, Mapping):
                named = {_SYNONYMS.get(key, str(key)): value for key, value in entry.items() if value is not None}
                return kind(**named)
            return kind(*listed(entry, f"{what}[{k}]"))
        except TypeError:
            fields = ", ".join(kind._fields)
            raise InputError(f"{what}[{k}] is {reprlib.repr(entry)}, which does not fit ({fields})") from None

    return [record(k, entry) for k, entry in enumerate(listed(given, what))]


def _build(given_links: Any, given_calls: Any, directed: bool, delay: Number) -> Native:
    links, calls = _records(given_links, Link, "links"), _records(given_calls, Call, "calls")
    names = Names(end for link in links for end in link[:2])

    def entry(record: Link | Call, place: str) -> dict[str, object]:
        fields = record._asdict()
        ends = {"from": names.text(fields.pop("source")), "to": names.text(fields.pop("target"))}
        path = fields.pop("path", None)
        route = {} if path is None else {"path": list(map(names.text, listed(path, f"the path of {place}")))}
        return {**ends, **{key: number_text(value, f"the {key} of {place}") for key, value in fields.items()}, **route}

    document = {
        "kind": "calls",
        "directed": directed,
        "delay": number_text(delay, "delay"),
        "links": [entry(link, f"links[{k}]") for k, link in enumerate(links)],
        "calls": [entry(call, f"calls[{k}]") for k, call in enumerate(calls)],
    }
    return from_document(document, names)
