"""Calls in a network."""

import reprlib
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, ClassVar, NamedTuple, TypeVar

from . import _native
from ._errors import InputError
from ._exact import Exact, Number, exact, number_text
from ._instance import (
    Instance,
    Native,
    are_names,
    column,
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
    name: Name | None = None


Record = TypeVar("Record", Link, Call)
_SYNONYMS = {"from": "source", "to": "target"}


class _Index:
    """The links of a network, for queries."""

    def __init__(self, nodes: list[Name], ends: list[tuple[Name, Name]], directed: bool) -> None:
        self._nodes, self._ends, self._directed = nodes, ends, directed
        steps = {pair: k for k, pair in enumerate(ends)}
        self.steps = steps if directed else {(v, u): k for (u, v), k in steps.items()} | steps
        """The position of the link for each step between two nodes."""
        self._positions = {node: k for k, node in enumerate(nodes)}
        pairs = [(self._positions[u], self._positions[v]) for u, v in ends]
        self._network = _native.Network(len(nodes), pairs, directed)

    def route(self, source: Name, target: Name) -> tuple[Name, ...]:
        is_known = source in self._positions and target in self._positions
        path = self._network.route(self._positions[source], self._positions[target]) if is_known else None
        if path is None:
            raise InputError(f"no path leads from {source!r} to {target!r}")
        return tuple(self._nodes[k] for k in path)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Index, (self._nodes, self._ends, self._directed)


class Calls(Instance):
    """Calls in a network: the input of `makespan`, `response` and admission.

    >>> Calls([("a", "b"), ("b", "c", 2)], [("a", "c", "1/2"), {"from": "a", "to": "b", "duration": 3}])
    <Calls: 2 calls on 2 links>

    Args:
        links: A networkx graph, whose edges may have a `capacity`; a data frame; or a list of `Link`s, tuples or dicts.
        calls: A data frame, or a list of `Call`s, tuples or dicts. `from` and `to` may stand for `source` and `target`.
            No two have one `name`.
        directed: Whether a link carries calls one way only. By default only those of a directed networkx graph do.
        delay: For admission, a call starts at most `delay * duration` after its release.
    """

    calls: list[Call]
    links: list[Link]
    directed: bool
    delay: Exact

    _fields: ClassVar[tuple[str, ...]] = ("calls", "links", "directed", "delay")
    _has_queries: ClassVar[bool] = True
    _indexed: tuple[list[Link], object, _Index] | None = None

    def __init__(self, links: Any, calls: Any, *, directed: bool | None = None, delay: Number = 0) -> None:
        if is_a(links, "networkx", "Graph"):
            directed = links.is_directed() if directed is None else directed
            links = list(links.edges(data="capacity", default=1))
        self._built = _build(links, calls, bool(directed), delay)

    @property
    def nodes(self) -> list[Name]:
        """The ends of the links, in the order in which they appear."""
        return list(dict.fromkeys(end for link in self.links for end in link[:2]))

    def _index(self) -> _Index:
        """It is kept for as long as the links stay."""
        links = self.links
        version = getattr(links, "changes", None), len(links), self.directed
        if self._indexed is None or self._indexed[0] is not links or self._indexed[1] != version or version[0] is None:
            self._indexed = links, version, _Index(self.nodes, [link[:2] for link in links], self.directed)
        return self._indexed[2]

    def route(self, call: Call) -> tuple[Name, ...]:
        """The call's own path, or else one with the fewest links, whatever their capacities."""
        return self._index().route(call.source, call.target) if call.path is None else call.path

    def links_on(self, path: Sequence[Name]) -> list[int]:
        """The positions in `links` of the links along a path of nodes."""
        steps = self._index().steps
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
        if document["kind"] == "packing":
            calls = [Call("a", "b", size) for size in native.handle.weights()]
            links = [Link("a", "b", exact(document["capacity"], "capacity"))]
            return {"calls": calls, "links": links, "directed": False, "delay": 0}

        def call(own: dict[str, Any]) -> Call:
            path = tuple(map(name, own["path"])) if "path" in own else None
            bandwidth = exact(own["bandwidth"], "bandwidth")
            ends, times = (name(own["from"]), name(own["to"])), (own["duration"], own.get("release", 0))
            return Call(*ends, bandwidth, *times, path, name(own["name"]) if "name" in own else None)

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


def _records(given: Any, kind: type[Record], what: str) -> list[Record]:
    if is_a(given, "pandas", "DataFrame"):
        refuse_other_numbers(given, [*(Link._fields if kind is Link else Call._fields), *_SYNONYMS])
        columns = {"source": required_column(given, "source", "from"), "target": required_column(given, "target", "to")}
        columns |= {field: cells for field in kind._fields[2:] if (cells := column(given, field)) is not None}
        if "name" in columns and not are_names(columns["name"], "name"):
            del columns["name"]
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
    names = Names([*(end for link in links for end in link[:2]), *(own.name for own in calls if own.name is not None)])

    def entry(record: Link | Call, place: str) -> dict[str, object]:
        fields = record._asdict()
        ends = {"from": names.text(fields.pop("source")), "to": names.text(fields.pop("target"))}
        path, name = fields.pop("path", None), fields.pop("name", None)
        ends |= {} if name is None else {"name": names.text(name)}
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
