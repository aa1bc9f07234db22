"""Grades one solution: valid or not, and how far from the optimum."""

from dataclasses import dataclass, field
from fractions import Fraction
from threading import Event
from typing import Any, Literal, NamedTuple, TypeAlias

from . import _native
from ._exact import Extended, Number, fraction, loads, optional_extended, optional_fraction, optional_text, show
from ._instance import Native, claim_text
from ._reading import Ignored, ignored
from ._report import Report, picture, report
from ._solution import document
from ._sources import as_native, text_of, wrap
from ._watch import Listener, Watch, limits

Claim: TypeAlias = Literal["holds", "violated", "open"] | None
Evidence: TypeAlias = Literal["certified", "solver", "cited"] | None

PICTURE_SECONDS = 1
"""How long the optimum is sought for a picture that nobody asked for."""


class Guarantee(NamedTuple):
    """A published guarantee of a built-in algorithm, tested on a solution."""

    source: str
    statement: str
    measured: Extended | None
    allowed: str
    claim: Claim


class Completion(NamedTuple):
    """What the integer values of an invalid solution extend to, once they are rounded."""

    exists: bool | None
    """Whether some exact solution has them; None if a limit came first."""
    value: Fraction | None
    """The best value of such a solution."""
    unbounded: bool


def guarantees_of(fields: dict[str, Any]) -> tuple[Guarantee, ...]:
    return tuple(
        Guarantee(own["source"], own["statement"], optional_extended(own["measured"]), own["allowed"], own["claim"])
        for own in fields.get("guarantees", ())
    )


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `check` concludes. Numbers are `Fraction`s, or `math.inf` where one is divided by 0."""

    valid: bool | None
    """None if validity takes a solve, and that reached a limit."""
    violation: str | None
    """The first rule that is broken, or why validity is not decided."""
    value: Extended | None
    lower: Fraction | None
    """The optimum is at least this."""
    upper: Fraction | None
    evidence: Evidence
    ratio_lower: Extended | None
    ratio_upper: Extended | None
    claim: Claim
    measures: dict[str, Any]
    guarantees: tuple[Guarantee, ...]
    difference_lower: Extended | None
    """For a linear program: the value is worse than the optimum by at least this."""
    difference_upper: Extended | None
    completion: Completion | None
    """For an invalid solution of an integer program."""
    _text: str
    _graded: tuple[str, Native, tuple[str, bool]] = field(compare=False)

    @property
    def ratio(self) -> Extended | None:
        """Value over optimum, or the reverse when maximising; None while the optimum is open."""
        return self.ratio_lower if self.ratio_lower == self.ratio_upper else None

    @property
    def difference(self) -> Extended | None:
        """For a linear program: by how much the value is worse than the optimum; None while that is open."""
        return self.difference_lower if self.difference_lower == self.difference_upper else None

    @property
    def optimum(self) -> Fraction | None:
        """The optimal value, or None while it is open. For an optimal solution and its proof, call `solve`."""
        return self.lower if self.lower == self.upper else None

    def __bool__(self) -> bool:
        """Whether the solution is valid, and the claim, if there is one, holds."""
        return self.valid is True and self.claim in (None, "holds")

    def report(self, *, time_limit: Number | None = None) -> Report:
        """The page that draws the solution beside the optimum."""
        problem, instance, (solution, _) = self._graded
        return report(wrap(instance), solution, problem=problem, time_limit=time_limit)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        if self.valid and self.value is not None:
            return f"<Verdict: {self._text.splitlines()[0]}; value {show(self.value)}>"
        return f"<Verdict: {self._text.splitlines()[0]}>"

    def _repr_html_(self) -> str:
        return picture(self._text, self._graded[1], lambda: self.report(time_limit=PICTURE_SECONDS))


def _measure(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_measure, value))
    if isinstance(value, dict):
        return {key: _measure(own) for key, own in value.items()}
    return optional_extended(value) if isinstance(value, str) else fraction(value) if type(value) is int else value


def check(
    problem: str,
    instance: Any,
    solution: Any,
    *,
    claim: Number | None = None,
    optimum: Any = None,
    algorithm: str | None = None,
    alpha: Number | None = None,
    ignore: Ignored = None,
    time_limit: Number | None = None,
    threads: int | None = None,
    memory_limit: Number | None = "4G",
    progress: Listener = None,
    stop: Event | None = None,
) -> Verdict:
    """Validates a solution, and gives its exact ratio to the optimum.

    >>> check("chromatic", [("a", "b"), ("b", "c")], {"a": 0, "b": 1, "c": 2}).ratio
    Fraction(3, 2)

    Args:
        solution: A dict by name, a list, an array, bins, the fields of a solution file, a `Result`, or a path. For
            `linear`, also a PuLP problem that has been solved.
        claim: A ratio, or `"A OPT + B"`. The solve stops as soon as its bounds settle the claim.
        optimum: A `Result` or a result file, which is verified and spares the solve.
        algorithm: The built-in algorithm that made the solution. Without `claim`, its guarantees are the claim.
        alpha: For calls, also measure the workload when links work off this share of their capacity.
        ignore: The columns of the solution that do not matter.

    The other arguments are those of `solve`.
    """
    native = as_native(instance, text_of(problem, "problem"))
    request = {
        "problem": problem,
        "ignore": ignored(ignore),
        "claim": claim_text(claim),
        "algorithm": None if algorithm is None else text_of(algorithm, "algorithm"),
        "alpha": optional_text(alpha, "alpha"),
        "optimum": None if optimum is None else document(optimum, native),
    }
    given = document(solution, native)
    watch = Watch(problem, progress, stop, limits(time_limit, threads, memory_limit))
    with watch as native_watch:
        answer, text = _native.check(request, native.handle, given, native_watch)
        fields = loads(answer)
        bounds, ratio = fields.get("optimum") or {}, fields.get("ratio") or {}
        gap, completed = fields.get("difference", {}), fields.get("completion")
        is_settled = all(own.get("lower") == own.get("upper") for own in (ratio, gap))
        watch.is_complete = fields["valid"] is not None and is_settled
    return Verdict(
        valid=fields["valid"],
        violation=fields.get("violation", {}).get("message", fields.get("reason")),
        value=optional_extended(fields.get("value")),
        lower=optional_fraction(bounds.get("lower")),
        upper=optional_fraction(bounds.get("upper")),
        evidence=bounds.get("evidence"),
        ratio_lower=optional_extended(ratio.get("lower")),
        ratio_upper=optional_extended(ratio.get("upper")),
        claim=fields.get("claim"),
        measures=_measure(fields.get("measures", {})),
        guarantees=guarantees_of(fields),
        difference_lower=optional_extended(gap.get("lower")),
        difference_upper=optional_extended(gap.get("upper")),
        completion=completed and Completion(**{**completed, "value": optional_fraction(completed["value"])}),
        _text=text,
        _graded=(problem, native, given),
    )
