"""Conflict graphs."""

import reprlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ._errors import InputError
from ._exact import Exact, Number, exact, number_text, optional_text, whole
from ._instance import Instance, Native, exact_list, from_document, is_a, listed, required_column
from ._names import Name, Names


class Graph(Instance):
    """Tasks that conflict: the input of colouring, clique and fair-service problems.

    >>> Graph([("a", "b"), ("b", "c")], vertices=["a", "b", "c", "alone"])
    <Graph of 4 vertices and 2 edges>

    Args:
        edges: Pairs of names; a networkx graph; a dict from each vertex to its neighbours; or a data frame with the
            columns `source` and `target`, `from` and `to`, or `u` and `v`. Directions are ignored.
        vertices: The names in order, or a number n for the names 1 to n. By default, those that the edges name.
        weights: A number for each vertex, as a list or by name, or the name of a networkx node attribute. By default
            all are 1.
        intervals: In place of edges, a half-open interval `(left, right)` for each vertex.
        circle: The length of the circle on which the intervals lie.
    """

    vertices: list[Name]
    edges: list[tuple[Name, Name]]
    """Each edge once. Those of an interval graph follow from `intervals`."""
    weights: list[Exact]
    intervals: list[tuple[Exact, Exact]] | None
    circle: Exact | None

    _fields = ("vertices", "edges", "weights", "intervals", "circle")
    _has_queries = True
    _adjacent: tuple[Native, dict[Name, list[Name]]] | None = None

    def __init__(
        self,
        edges: Any = (),
        *,
        vertices: Iterable[Name] | int | None = None,
        weights: Iterable[Number] | Mapping[Name, Number] | str | None = None,
        intervals: Iterable[Iterable[Number]] | None = None,
        circle: Number | None = None,
    ) -> None:
        if isinstance(weights, str):
            weights = _attribute(edges, weights)
        pairs, own = _edges_of(edges)
        spans = None if intervals is None else _pairs(intervals, "intervals")
        if vertices is None:
            names = list(range(1, len(spans) + 1)) if spans is not None else own
        elif isinstance(vertices, Iterable):
            names = listed(vertices, "vertices")
        else:
            names = from_document({"kind": "graph", "vertices": whole(vertices, "vertices")}, Names()).members()
        self._built = _build(names, pairs, weights, spans, circle)

    @classmethod
    def from_adjacency(cls, matrix: Any, *, weights: Iterable[Number] | None = None) -> "Graph":
        """The graph of a square matrix, with an edge for each entry other than 0.

        The vertices are called 0 to n - 1, or after the index of a data frame.
        """
        is_frame = is_a(matrix, "pandas", "DataFrame")
        if is_frame and list(matrix.index) != list(matrix.columns):
            raise InputError("the rows and the columns of an adjacency matrix must have the same names, in one order")
        rows = [listed(row, "a row") for row in listed(matrix.to_numpy() if is_frame else matrix, "the matrix")]
        if any(len(row) != len(rows) for row in rows):
            raise InputError("an adjacency matrix must be square")
        names = list(matrix.index if is_frame else range(len(rows)))
        entries = (
            (u, v, entry) for u, row in zip(names, rows, strict=True) for v, entry in zip(names, row, strict=True)
        )
        edges = [(u, v) for u, v, entry in entries if entry is True or (entry and exact(entry, f"entry {u}, {v}"))]
        return cls(edges, vertices=names, weights=weights)

    def _build(self) -> Native:
        if self.intervals is not None and self.edges != self._unpack(self._built)["edges"]:
            raise InputError("the edges follow from the intervals; set intervals to None before you change them")
        edges = _pairs(self.edges, "edges") if self.intervals is None else []
        spans = None if self.intervals is None else _pairs(self.intervals, "intervals")
        native = _build(listed(self.vertices, "vertices"), edges, self.weights, spans, self.circle)
        if spans is not None:
            self.edges = self._unpack(native)["edges"]
        return native

    @staticmethod
    def _unpack(native: Native) -> dict[str, Any]:
        document, vertices = native.document, native.members()
        spans = document.get("intervals")
        return {
            "vertices": vertices,
            "edges": [(vertices[u], vertices[v]) for u, v in native.handle.edges()],
            "weights": exact_list(document.get("weights", [1] * len(vertices)), "weights"),
            "intervals": spans and [tuple(exact_list(span, "an interval")) for span in spans],
            "circle": exact(document["circle"], "circle") if "circle" in document else None,
        }

    def adjacency(self) -> dict[Name, list[Name]]:
        """The neighbours of each vertex."""
        return {vertex: list(own) for vertex, own in self._neighbours().items()}

    def _neighbours(self) -> dict[Name, list[Name]]:
        native = self._glance()
        if self._adjacent is None or self._adjacent[0] is not native:
            vertices = native.members()
            neighbours: dict[Name, list[Name]] = {vertex: [] for vertex in vertices}
            for u, v in native.handle.edges():
                neighbours[vertices[u]].append(vertices[v])
                neighbours[vertices[v]].append(vertices[u])
            self._adjacent = native, neighbours
        return self._adjacent[1]

    def neighbors(self, vertex: Name) -> list[Name]:
        """The vertices that conflict with this one. `graph[vertex]` is the same."""
        return list(self._neighbours()[vertex])

    __getitem__ = neighbors

    def degree(self, vertex: Name) -> int:
        return len(self._neighbours()[vertex])

    def __iter__(self) -> Iterator[Name]:
        return iter(self._neighbours())

    def __contains__(self, vertex: object) -> bool:
        return vertex in self._neighbours()

    def to_networkx(self) -> Any:
        """A new `networkx.Graph` with the same names in the same order, and the node attribute `weight`."""
        import networkx

        graph = networkx.Graph()
        graph.add_nodes_from((v, {"weight": weight}) for v, weight in zip(self.vertices, self.weights, strict=True))
        graph.add_edges_from(self.edges)
        return graph

    def __repr__(self) -> str:
        return f"<Graph of {len(self)} vertices and {self._native().handle.edge_count()} edges>"


def _pairs(entries: object, what: str) -> list[tuple[Any, Any]]:
    pairs = [
        entry if type(entry) is tuple else tuple(listed(entry, f"each of the {what}"))
        for entry in listed(entries, what)
    ]
    for k, pair in enumerate(pairs):
        if len(pair) != 2:
            hint = "; for a matrix use Graph.from_adjacency" if len(pair) == len(pairs) else ""
            raise InputError(f"{what}[{k}] must be a pair, not {reprlib.repr(pair)}{hint}")
    return pairs


def _edges_of(given: Any) -> tuple[list[tuple[Name, Name]], list[Name]]:
    """The edges, and the vertices in the order in which they appear."""
    if is_a(given, "networkx", "Graph"):
        return list(given.edges()), list(given)
    first: list[Name] = []
    if is_a(given, "pandas", "DataFrame"):
        ends = required_column(given, "source", "from", "u"), required_column(given, "target", "to", "v")
        pairs = list(zip(*ends, strict=True))
    elif isinstance(given, Mapping):
        first = list(given)
        lists = {u: list(own) if isinstance(own, Mapping) else listed(own, "neighbours") for u, own in given.items()}
        pairs = [(u, v) for u, own in lists.items() for v in own]
    else:
        pairs = _pairs(given, "edges")
    try:
        return pairs, list(dict.fromkeys(first + [end for pair in pairs for end in pair]))
    except TypeError as error:
        raise InputError(f"the name of a vertex must be hashable: {error}") from None


def _attribute(graph: Any, key: str) -> dict[Name, Number]:
    if not is_a(graph, "networkx", "Graph"):
        raise InputError(f"weights={key!r} names a node attribute, which takes a networkx graph")
    return {node: data[key] for node, data in graph.nodes(data=True) if key in data}


def by_name(values: Any, names: list[Name], what: str) -> list[Any]:
    """An entry for each name, from a list in their order, or from a dict or a series by name."""
    if is_a(values, "pandas", "Series") and (set(values.index) == set(names) or not is_counted(values)):
        values = dict(zip(values.index, listed(values, what), strict=True))
    if not isinstance(values, Mapping):
        return listed(values, what)
    for name in (name for name in names if name not in values):
        raise InputError(f"the {what} have no entry for {name!r}")
    for name in values.keys() - set(names):
        raise InputError(f"the {what} have an entry for {name!r}, which is not in the instance")
    return [values[name] for name in names]


def is_counted(series: Any) -> bool:
    """Whether a series has the index 0, 1, 2, ... that pandas gives to a plain list."""
    return list(series.index) == list(range(len(series)))


def _build(
    vertices: list[Name], edges: list[tuple[Name, Name]], weights: Any, spans: list[tuple[Any, Any]] | None, circle: Any
) -> Native:
    names = Names(vertices)
    entries = None if weights is None else by_name(weights, vertices, "weights")
    ends = [[number_text(end, f"intervals[{k}]") for end in span] for k, span in enumerate(spans or ())]
    document = {
        "kind": "graph",
        "vertices": list(map(names.text, vertices)),
        "edges": [(names.text(u), names.text(v)) for u, v in edges],
        "weights": entries and [number_text(weight, f"weights[{k}]") for k, weight in enumerate(entries)],
        "intervals": None if spans is None else ends,
        "circle": optional_text(circle, "circle"),
    }
    return from_document(document, names)
