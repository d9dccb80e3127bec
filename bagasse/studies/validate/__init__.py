"""The published figures, each recomputed and sorted by what it shows. Each study has a module."""

from bagasse.studies.validate import arrangements, coal, performance_tests, power_house, retal, steam_conditions, tubes
from bagasse.studies.validate.figure import Section

__all__ = ["Section", "sections"]

_STUDIES = (arrangements, performance_tests, coal, tubes, retal, steam_conditions, power_house)


def sections() -> list[Section]:
    """Recompute every study, and return the sections of the manual's page on validation, in its order."""
    all_sections = []
    for study in _STUDIES:
        all_sections += study.sections()
    return all_sections
