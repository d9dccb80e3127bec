"""A published figure beside the figure that this package computes."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from enum import StrEnum

from bagasse.cases.reading import shipped
from bagasse.engine.case_result import Result
from bagasse.studies.simulate import solve


class Evidence(StrEnum):
    """What agreement with a figure shows. Only the first three are published evidence."""

    PREDICTED = "predicted"  # it could have come out otherwise, and no input was fitted to it
    CONSISTENT = "consistent by construction"  # inputs were inferred from the same table
    FORMULA = "formula reproduced"  # steam tables, a correlation, or the paper's own procedure
    OWN_CHECK = "own check"  # the figure is from a separate calculation of ours
    NONE = "not counted"


@dataclass(frozen=True)
class Figure:
    """One published number beside ours.

    A figure with a `tolerance` is a check, and the tolerance is always our choice. A figure without
    a tolerance is only shown: `kind` is then its verdict, and `reason` explains the difference.
    """

    name: str
    published: float
    ours: float
    tolerance: float | None = None
    _: KW_ONLY
    reason: str = ""
    kind: str = "known error"
    places: int = 2  # decimals
    evidence: Evidence = Evidence.NONE
    repeats: bool = False  # an earlier section has the same figure, from the same balance
    series: str = ""  # the page shows only the worst figure of a series

    @property
    def verdict(self) -> str:
        """The word for the last column of the page: "ok" or "MISS" for a check, and else the figure's kind."""
        if self.tolerance is None:
            return self.kind
        if abs(self.ours - self.published) <= self.tolerance:
            return "ok"
        return "MISS"


@dataclass(frozen=True)
class Section:
    """The figures from one source."""

    title: str
    source: str
    figures: list[Figure]
    departures: str = ""  # where our procedure is not the paper's


def differing(name: str, published: float, ours: float, reason: str, places: int = 2) -> Figure:
    """Make a figure that is no check, and whose difference from ours has a known reason."""
    return Figure(name, published, ours, reason=reason, kind="differs", places=places)


def counted(evidence: Evidence, *figures: Figure) -> list[Figure]:
    """Mark some figures as one kind of evidence."""
    return [replace(figure, evidence=evidence) for figure in figures]


def counts(figures: Iterable[Figure]) -> dict[str, int]:
    """Count the figures, and the verdicts of the distinct figures. A miss counts even where it repeats."""
    figures = list(figures)
    distinct = [figure for figure in figures if not figure.repeats]
    return {
        "figures": len(figures),
        "distinct": len(distinct),
        "within_tolerance": sum(figure.verdict == "ok" for figure in distinct),
        "without_tolerance": sum(figure.tolerance is None for figure in distinct),
        "missed": sum(figure.verdict == "MISS" for figure in figures),
    }


def solved(name: str, changes: dict[str, object] | None = None) -> Result:
    """Solve a shipped case, with some of its values changed."""
    return solve(shipped(name).set(changes or {}))
