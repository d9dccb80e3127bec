"""One published figure beside ours."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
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
    """With a tolerance, which is always ours, it is a check. Without, it is shown as `kind`, for its reason."""

    name: str
    published: float
    ours: float
    tolerance: float | None = None
    reason: str = ""
    kind: str = "known error"
    places: int = 2
    evidence: Evidence = Evidence.NONE
    repeats: bool = False  # an earlier section has the same figure, from the same balance
    series: str = ""  # the page shows only the worst figure of a series

    @property
    def verdict(self) -> str:
        if self.tolerance is None:
            return self.kind
        return "ok" if abs(self.ours - self.published) <= self.tolerance else "MISS"


@dataclass(frozen=True)
class Section:
    title: str
    source: str
    figures: list[Figure]
    departures: str = ""  # where our procedure is not the paper's


def counted(evidence: Evidence, *figures: Figure) -> list[Figure]:
    return [replace(figure, evidence=evidence) for figure in figures]


def counts(figures: Iterable[Figure]) -> dict[str, int]:
    """How many figures there are, and how the distinct ones fare. A miss counts even where it repeats."""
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
    return solve(shipped(name).set(changes or {}))
