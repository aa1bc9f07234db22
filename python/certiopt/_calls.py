"""Calls in a network."""

import reprlib
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, ClassVar, NamedTuple

from . import _native
from ._errors import InputError
from ._exact import Exact, Number, exact, number_text
from ._instance import Instance, Native, is_a, listed
from ._names import Name, Names
from ._reading import Columns, Ignored, Text, cell, document, node_link, parse, table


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


_ENDS = {"source": "from", "target": "to"}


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
        links: A networkx graph, a data frame, or a list of `Link`s, tuples or dicts. Each is read as in a file.
        calls: A data frame, or a list of `Call`s, tuples or dicts. `from` and `to` may stand for `source` and `target`.
            No two have one `name`.
        directed: Whether a link carries calls one way only. By default only those of a directed networkx graph do.
        delay: For admission, a call starts at most `delay * duration` after its release.
        ignore: The columns and attributes that do not matter.
        columns: The title of the column or attribute that holds a field, as in `{"capacity": "channels"}`.
    """

    calls: list[Call]
    links: list[Link]
    directed: bool
    delay: Exact

    _fields: ClassVar[tuple[str, ...]] = ("calls", "links", "directed", "delay")
    _has_queries: ClassVar[bool] = True
    _indexed: tuple[list[Link], object, _Index] | None = None

    def __init__(
        self,
        links: Any,
        calls: Any,
        *,
        directed: bool | None = None,
        delay: Number = 0,
        ignore: Ignored = None,
        columns: Columns = None,
    ) -> None:
        self._built = _build(links, calls, directed, delay, ignore, columns)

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
        return _build(self.links, self.calls, bool(self.directed), self.delay, None, None)

    @staticmethod
    def _unpack(native: Native) -> dict[str, Any]:
        fields, name = native.document, native.names.name
        if fields["kind"] == "packing":
            calls = [Call("a", "b", size) for size in native.handle.weights()]
            links = [Link("a", "b", exact(fields["capacity"], "capacity"))]
            return {"calls": calls, "links": links, "directed": False, "delay": 0}

        def call(own: dict[str, Any]) -> Call:
            path = tuple(map(name, own["path"])) if "path" in own else None
            bandwidth = exact(own["bandwidth"], "bandwidth")
            ends, times = (name(own["from"]), name(own["to"])), (own["duration"], own.get("release", 0))
            return Call(*ends, bandwidth, *times, path, name(own["name"]) if "name" in own else None)

        def link(own: dict[str, Any]) -> Link:
            return Link(name(own["from"]), name(own["to"]), exact(own["capacity"], "capacity"))

        return {
            "calls": list(map(call, fields["calls"])),
            "links": list(map(link, fields["links"])),
            "directed": fields.get("directed", False),
            "delay": exact(fields.get("delay", 0), "delay"),
        }

    def __repr__(self) -> str:
        return f"<Calls: {len(self)} calls on {len(self.links)} {'directed ' * self.directed}links>"


def _records(given: Any, kind: type[Link] | type[Call], what: str, names: Names) -> list[dict[str, object]]:
    """Links or calls as the objects of certiopt's own JSON."""

    def fields(k: int, entry: Any) -> Mapping[Any, Any]:
        if isinstance(entry, Mapping):
            return entry
        own = listed(entry, f"{what}[{k}]")
        if len(own) == 3 and isinstance(own[2], Mapping):
            return {**own[2], "from": own[0], "to": own[1]}
        if not 2 <= len(own) <= len(kind._fields):
            raise InputError(f"{what}[{k}] is {reprlib.repr(entry)}, which does not fit ({', '.join(kind._fields)})")
        return dict(zip(kind._fields, own, strict=False))

    def written(key: str, value: Any, place: str) -> object:
        if key in ("from", "to", "name"):
            return names.text(value)
        if key == "path":
            return list(map(names.text, listed(value, f"the path of {place}")))
        return number_text(value, f"the {key} of {place}") if key in kind._fields else cell(value)

    rows = [
        {_ENDS.get(key, str(key)): own for key, own in fields(k, entry).items() if own is not None}
        for k, entry in enumerate(listed(given, what))
    ]
    names.extend(row[key] for row in rows for key in ("from", "to", "name") if key in row)
    return [{key: written(key, own, f"{what}[{k}]") for key, own in row.items()} for k, row in enumerate(rows)]


def _network(links: Any, names: Names) -> Text:
    if is_a(links, "networkx", "Graph"):
        names.extend(links)
        return node_link(((node, {}) for node in links), links.edges(data=True), names, directed=links.is_directed())
    if is_a(links, "pandas", "DataFrame"):
        return table(links, names)
    return document({"kind": "calls", "links": _records(links, Link, "links", names)})


def _build(links: Any, calls: Any, directed: bool | None, delay: Number, ignore: Ignored, columns: Columns) -> Native:
    names, wait = Names(), number_text(delay, "delay")
    network, use = _network(links, names), None if directed is None else "directed" if directed else "undirected"
    is_frame = is_a(calls, "pandas", "DataFrame")
    text = (
        table(calls, names)
        if is_frame
        else document({"kind": "calls", "delay": wait, "calls": _records(calls, Call, "calls", names)})
    )
    native = parse(text, names, "makespan", network=network, links=use, ignore=ignore, columns=columns)
    return parse(document(native.document | {"delay": wait}), names) if is_frame and wait != "0" else native
