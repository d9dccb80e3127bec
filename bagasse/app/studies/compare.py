"""The study that sets cases side by side."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from bagasse.app import jobs
from bagasse.app.studies.study import Study
from bagasse.app.widgets import button, tag
from bagasse.cases import catalogue, reading
from bagasse.cases.case import Case
from bagasse.messages import N_, Level, Template

_NO_OTHER_CASE = Template("no-case-to-compare", Level.INPUT, N_("Choose at least one case to compare with this case."))


class CompareStudy(Study):
    def _others(self) -> dict[str, tuple[str, Callable[[], Case]]]:
        desk, found = self.desk, dict[str, tuple[str, Callable[[], Case]]]()
        if baseline := desk.baseline:
            found["baseline"] = (
                "The pinned baseline",
                lambda: replace((desk.baseline or baseline).case, source="baseline"),
            )
        for other in (
            each for each in self.office.desks.values() if each is not desk and (each.past or each.listeners)
        ):
            found[other.key] = f"{other.case.title[:40]}, of {other.begun:%H:%M}", partial(getattr, other, "public")
        return found | {name: (name, partial(reading.shipped, name)) for name in catalogue.paths()}

    def build(self) -> None:
        self.kept.setdefault("compare.cases", ["baseline"])
        tag("p", "", "Set this case beside others. Choose them:")
        self.switches("compare.cases", {key: words for key, (words, _) in self._others().items()})
        with tag("div", "line form"):
            if self.desk.case.layout.has_cycle:
                self.choice("compare.mill", "Take them", {"": "As they are", "inside": "As boilers in this mill"})
            button("Compare them", self._run, "primary")
        self.runner("comparison")

    def _run(self) -> None:
        others = self._others()
        if not (cases := [others[key][1]() for key in self.kept["compare.cases"] if key in others]):
            return self.runners[0].refuse(_NO_OTHER_CASE())
        in_mill = bool(self.kept.get("compare.mill")) and self.desk.case.layout.has_cycle
        return self.runners[0].start(jobs.compare, cases, in_mill)
