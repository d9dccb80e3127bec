"""The results of release 0.2.0 that were wrong, and have been corrected since. `docs/upgrading.md` lists them too.

A corrected result must still be there, but its value is free. Other tests hold its right value. Every other result of
the same observation stays frozen.
"""

from dataclasses import dataclass
from fnmatch import fnmatchcase


@dataclass(frozen=True)
class Correction:
    """One correction, with the `observations` of frozen.json that it changes, and the `results` in those.

    A result is the end of a path as a failing test prints it, such as "values/scrubber.gas_out". A `*` matches any
    text.
    """

    reason: str
    observations: tuple[str, ...]
    results: tuple[str, ...]

    def blank(self, frozen, path=""):
        """Return what is frozen, with None for each corrected value."""
        if isinstance(frozen, dict):
            return {key: self.blank(part, f"{path}/{key}") for key, part in frozen.items()}
        if any(fnmatchcase(path, f"*/{result}") for result in self.results):
            return None
        if isinstance(frozen, list):
            return [self.blank(part, f"{path}/{index}") for index, part in enumerate(frozen)]
        return frozen


GAP_BY_CASING = (  # a column's header has its unit after the name
    *("baseline.efficiency.lhv*", "gap.total*", "gap.other*", "extra_fuel.*"),
    *("gap/total/points", "gap/other/points", "gap/*/fuel", "gap/*/money"),
)
# The numbers after a scrubber need no entry: `freeze.py` left them out, as their faults were known by then.
CORRECTIONS = [
    Correction(
        "A design that was set against itself showed a gap at part load, because its casing's loss is a share.",
        ("evaluate_log of DataFrames",),
        GAP_BY_CASING,
    ),
    Correction(
        "The same, on the command line.",
        (
            "bagasse evaluate arrangement-2 --log simulated-season --against arrangement-2 --set log.fuel_price=15 "
            "--by week -o out.csv --report out.html --json",
            'bagasse evaluate arrangement-2 --log cases/simulated-season.csv --from "2025-06-10 06:00" --to 2025-06-11 '
            "--by day --against saved/calibrated.toml --units metric -o out.xlsx --plot out.svg --json",
        ),
        GAP_BY_CASING,
    ),
    Correction(
        "A calibrated case kept the excess air that was assumed before the fit, and not the air of its log.",
        ("calibrate in Python",),
        ("givens/air.excess",),
    ),
    Correction(
        "The same, on the command line. The saved case is solved with that air. The fit and its errors stay frozen.",
        (
            "bagasse calibrate arrangement-2 --log simulated-season --to 2025-06-03 --fit air_heater.u "
            "--fit economizer.u --match air_heater.gas_out --match stack.temperature -o out.toml --report out.html "
            "--json",
        ),
        ("files/out.toml/*",),
    ),
]


def without_corrected(what, frozen):
    """Return what is frozen of one observation, without the values that have been corrected."""
    for correction in CORRECTIONS:
        if what in correction.observations:
            frozen = correction.blank(frozen)
    return frozen
