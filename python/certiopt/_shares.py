"""Clients that share one channel."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ._errors import InputError
from ._exact import Exact, Number, number_text, show
from ._graph import by_name
from ._instance import Instance, Native, brief, exact_list, is_a, listed
from ._names import Name, Names
from ._reading import Columns, Ignored, document, is_counted, parse, table

_MEASURES = ("weights", "periods", "probabilities")


class Shares(Instance):
    """Clients that share one channel: the input of the periodic scheduling problems.

    >>> Shares({"news": 5, "mail": 3, "map": 2})
    Shares([5, 3, 2], clients=['news', 'mail', 'map'])

    Give one of `weights`, `periods` and `probabilities`: as a list, or as a dict or a series by client. `weights` may
    also be a data frame, which is read as a table in a file is, under `ignore` and `columns`. Without `clients` the
    names are 1 to n.
    """

    clients: list[Name]
    weights: list[Exact]
    """Not normalised. They follow from `periods` or `probabilities`, if those are given."""
    periods: list[Exact] | None
    probabilities: list[Exact] | None

    _fields = ("clients", *_MEASURES)

    def __init__(
        self,
        weights: Any = None,
        *,
        clients: Iterable[Name] | None = None,
        periods: Iterable[Number] | Mapping[Name, Number] | None = None,
        probabilities: Iterable[Number] | Mapping[Name, Number] | None = None,
        ignore: Ignored = None,
        columns: Columns = None,
    ) -> None:
        if is_a(weights, "pandas", "DataFrame") and periods is None and probabilities is None:
            names = Names()
            self._built = parse(
                table(weights, names, client=clients), names, "tree-max", ignore=ignore, columns=columns
            )
        else:
            self._built = _build(clients, dict(zip(_MEASURES, (weights, periods, probabilities), strict=True)))

    @property
    def shares(self) -> list[Fraction]:
        """The weights, normalised to sum 1."""
        total = Fraction(sum(self.weights))
        return [weight / total for weight in self.weights]

    def _build(self) -> Native:
        if self.periods is None and self.probabilities is None:
            return _build(self.clients, {"weights": self.weights})
        if self.weights != self._built.handle.weights():
            raise InputError("the weights follow from the periods or probabilities; set those to None first")
        native = _build(self.clients, {"periods": self.periods, "probabilities": self.probabilities})
        self.weights = native.handle.weights()
        return native

    @staticmethod
    def _unpack(native: Native) -> dict[str, Any]:
        given = {key: native.document.get(key) for key in ("periods", "probabilities")}
        numbers = {key: values and exact_list(values, key) for key, values in given.items()}
        return {"clients": native.members(), "weights": native.handle.weights(), **numbers}

    def __repr__(self) -> str:
        measure = next(key for key in reversed(_MEASURES) if getattr(self, key) is not None)
        numbers = brief(list(map(show, getattr(self, measure))))
        is_numbered = self.clients == list(range(1, len(self) + 1))
        clients = "" if is_numbered else f", clients={brief(list(map(repr, self.clients)))}"
        return f"Shares({'' if measure == 'weights' else measure + '='}{numbers}{clients})"


def _build(clients: Iterable[Name] | None, given: Mapping[str, Any]) -> Native:
    measures = [(key, values) for key, values in given.items() if values is not None]
    if len(measures) != 1:
        raise InputError("shares need exactly one of weights, periods and probabilities")
    [(measure, values)] = measures
    if clients is None and (isinstance(values, Mapping) or is_a(values, "pandas", "Series") and not is_counted(values)):
        clients = list(values.keys())
    order = [] if clients is None else listed(clients, "clients")
    names = Names(order)
    entries = listed(values, measure) if clients is None else by_name(values, order, measure)
    fields = {
        "kind": "shares",
        measure: [number_text(entry, f"{measure}[{k}]") for k, entry in enumerate(entries)],
        "clients": None if clients is None else list(map(names.text, order)),
    }
    return parse(document(fields), names)
