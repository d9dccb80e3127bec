"""The published figures, each recomputed and sorted by what it shows. One module a study."""

from bagasse.studies.validate import arrangements, coal, performance_tests, power_house, retal, steam_conditions, tubes
from bagasse.studies.validate.figure import Section

__all__ = ["Section", "sections"]


def sections() -> list[Section]:
    studies = (arrangements, performance_tests, coal, tubes, retal, steam_conditions, power_house)
    return [section for study in studies for section in study.sections()]
