"""Conflict graphs."""

import json
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from . import _native
from ._errors import InputError
from ._exact import Exact, Number, exact, number_text, optional_text, whole
from ._instance import Instance, Native, exact_list, is_a, listed
from ._names import Name, Names
from ._reading import Columns, Ignored, Text, cell, document, is_counted, matrix, name_of, node_link, parse, table

_PROBLEM = "chromatic"
"""All problems on graphs read them alike."""


class Graph(Instance):
    """Tasks that conflict: the input of colouring, clique and fair-service problems.

    >>> Graph([("a", "b"), ("b", "c")], vertices=["a", "b", "c", "alone"])
    <Graph of 4 vertices and 2 edges>

    Args:
        edges: Pairs of names, perhaps with a weight or attributes; a networkx graph; a dict from each vertex to its
            neighbours; a sparse matrix of scipy; or a data frame. Each is read as the same data in a file would be.
        vertices: The names in order, or a number n for the names 1 to n. By default those that the edges name, in
            increasing order if all are whole numbers. A networkx graph keeps its own order.
        weights: A number for each vertex, as a list or by name, or the name of a networkx node attribute. By default
            the attribute `weight`, or else 1.
        intervals: In place of edges, a half-open interval `(left, right)` for each vertex.
        circle: The length of the circle on which the intervals lie.
        ignore: The columns and attributes that do not matter.
        columns: The title of the column or attribute that holds a field, as in `{"from": "Land"}`.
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
        ignore: Ignored = None,
        columns: Columns = None,
    ) -> None:
        is_bare = weights is None and intervals is None and circle is None and columns is None
        if is_bare and (plain := _plain(edges, vertices)):
            self._built = Native(plain, Names())
            return
        if isinstance(weights, str):
            if not is_a(edges, "networkx", "Graph"):
                raise InputError(f"weights={weights!r} names a node attribute, which takes a networkx graph")
            columns = {**(columns or {}), "weight": weights}
            weights = None
        text, names = _text_of(edges)
        read = text and parse(text, names, _PROBLEM, ignore=ignore, columns=columns)
        if read and vertices is None and weights is None and intervals is None and circle is None:
            self._built = read
            return
        own = self._unpack(read) if read else {"vertices": [], "edges": [], "weights": [], "intervals": None}
        spans = own["intervals"] if intervals is None else _pairs(intervals, "intervals")
        if vertices is None:
            order = own["vertices"] if intervals is None else list(range(1, len(spans) + 1))
        elif isinstance(vertices, Iterable):
            order = listed(vertices, "vertices")
        else:
            order = parse(document({"kind": "graph", "vertices": whole(vertices, "vertices")}), Names()).members()
        if weights is None and set(own["weights"]) - {1}:
            weights = dict.fromkeys(order, 1) | dict(zip(own["vertices"], own["weights"], strict=True))
        self._built = _build(order, [] if own["intervals"] else own["edges"], weights, spans, circle)

    @classmethod
    def from_adjacency(cls, matrix: Any, *, weights: Iterable[Number] | None = None) -> "Graph":
        """The graph of a square matrix, dense or sparse, with an edge for each entry other than 0.

        The vertices are called 0 to n - 1, or after the index of a data frame.
        """
        graph = cls._of(parse(*_adjacency(matrix), _PROBLEM))
        return graph if weights is None else cls(graph.edges, vertices=graph.vertices, weights=weights)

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
        fields, vertices = native.document, native.members()
        spans = fields.get("intervals")
        return {
            "vertices": vertices,
            "edges": [(vertices[u], vertices[v]) for u, v in native.handle.edges()],
            "weights": exact_list(fields.get("weights", [1] * len(vertices)), "weights"),
            "intervals": spans and [tuple(exact_list(span, "an interval")) for span in spans],
            "circle": exact(fields["circle"], "circle") if "circle" in fields else None,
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
            raise InputError(f"{what}[{k}] must be a pair, not {reprlib.repr(pair)}")
    return pairs


def _plain(edges: Any, vertices: Any) -> _native.Instance | None:
    """The usual graph, of pairs of integers, without the detour through a text."""
    if type(edges) is not list and vertices is None and is_a(edges, "networkx", "Graph"):
        if any(data for _, data in edges.nodes(data=True)):
            return None
        edges, vertices = list(edges.edges()), list(edges)
    if type(edges) is list and edges and (vertices is None or type(vertices) in (list, range)):
        return _native.Instance.plain_graph(vertices if vertices is None else list(vertices), edges)
    return None


def is_sparse(given: object) -> bool:
    return is_a(given, "scipy.sparse", "sparray") or is_a(given, "scipy.sparse", "spmatrix")


def _adjacency(given: Any) -> tuple[Text, Names]:
    is_frame = is_a(given, "pandas", "DataFrame")
    if is_frame and list(given.index) != list(given.columns):
        raise InputError("the rows and the columns of an adjacency matrix must have the same names, in one order")
    dense = given.to_numpy() if is_frame else given.A if is_a(given, "numpy", "matrix") else given
    rows = [] if is_sparse(given) else [listed(row, "a row") for row in listed(dense, "the matrix")]
    if len(set(given.shape)) > 1 if is_sparse(given) else any(len(row) != len(rows) for row in rows):
        raise InputError("an adjacency matrix must be square")
    vertices = list(given.index if is_frame else range(given.shape[0] if is_sparse(given) else len(rows)))
    names = Names(vertices)
    if len(rows) > 1:
        return matrix(rows, list(map(names.text, vertices))), names
    edges = zip(*(ends.tolist() for ends in given.tocsr().nonzero()), strict=True) if is_sparse(given) else ()
    return node_link(((vertex, {}) for vertex in vertices), edges, names), names


def _text_of(given: Any) -> tuple[Text | None, Names]:
    """The file that holds these edges, unless there are none."""
    if is_a(given, "networkx", "Graph"):
        names = Names(given)
        return node_link(given.nodes(data=True), given.edges(), names), names
    if is_sparse(given) or (
        is_a(given, "pandas", "DataFrame") and list(given.index) == list(given.columns) and len(given) > 2
    ):
        return _adjacency(given)
    if is_a(given, "pandas", "DataFrame"):
        names = Names()
        return table(given, names) if len(given) else None, names
    if is_a(given, "networkx.classes.reportviews", "OutEdgeView"):
        given = [edge[:2] for edge in given]
    if isinstance(given, Mapping):
        if isinstance(given.get("edges"), list) and any(isinstance(own, list | tuple) for own in given["edges"]):
            raise InputError('this dict may hold the fields of a file: give its "edges", or a dict of neighbours')
        lists = {u: own if isinstance(own, Mapping) else listed(own, "neighbours") for u, own in given.items()}
        names = Names([*lists, *(v for own in lists.values() for v in own)])

        def written(own: Any) -> object:
            return (
                {names.text(v): cell(own[v]) for v in own}
                if isinstance(own, Mapping)
                else [name_of(v, names) for v in own]
            )

        return Text(
            json.dumps({names.text(u): written(own) for u, own in lists.items()}), "tuples"
        ) if lists else None, names
    rows = [row if type(row) is tuple else tuple(listed(row, "each of the edges")) for row in listed(given, "edges")]
    if (
        len(rows) > 2
        and all(len(row) == len(rows) and not isinstance(row[-1], Mapping) for row in rows)
        and not any(isinstance(end, str) for end in rows[0])
        and (len(rows) > 3 or is_a(given, "numpy", "ndarray"))
    ):
        raise InputError("the edges must be pairs; for a matrix use Graph.from_adjacency")
    names = Names(end for row in rows for end in row[:2] if end is not None)
    content = json.dumps([[*(name_of(end, names) for end in row[:2]), *map(cell, row[2:])] for row in rows])
    # Only pairs are sure to be edges.
    return Text(content, "tuples" if all(len(row) == 2 for row in rows) else None) if rows else None, names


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


def _build(
    vertices: list[Name], edges: list[tuple[Name, Name]], weights: Any, spans: list[tuple[Any, Any]] | None, circle: Any
) -> Native:
    names = Names(vertices)
    entries = None if weights is None else by_name(weights, vertices, "weights")
    ends = [[number_text(end, f"intervals[{k}]") for end in span] for k, span in enumerate(spans or ())]
    fields = {
        "kind": "graph",
        "vertices": list(map(names.text, vertices)),
        "edges": [(names.text(u), names.text(v)) for u, v in edges],
        "weights": entries and [number_text(weight, f"weights[{k}]") for k, weight in enumerate(entries)],
        "intervals": None if spans is None else ends,
        "circle": optional_text(circle, "circle"),
    }
    return parse(document(fields), names)
