"""The study that optimises: an aim, what may move, what must hold, and the prices."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from bagasse.app import forms, jobs
from bagasse.app.studies.study import Study
from bagasse.app.widgets import button, select, tag
from bagasse.cases import goals
from bagasse.cases.definition import Goal
from bagasse.errors import BagasseError
from bagasse.flowsheets import form_layout, outline
from bagasse.messages import N_, Level, Template
from bagasse.terms.labels import label

_PARTS = {"vary": ("What may move", "Let an input move…"), "limits": ("What must hold", "Limit a result…")}

_AIM_NEEDS_PRICES = Template(
    "aim-needs-prices", Level.INPUT, N_("That aim needs prices. Type them among the inputs, or choose another aim.")
)


class OptimumStudy(Study):
    def _load(self) -> None:
        """The form starts from the case's own goal, and again whenever that is another."""
        desk, goal = self.desk, self.desk.case.goal
        self.kept |= {"goal": (goal, desk.system), "optimize.objective": goal.objective}
        self.kept["optimize.sense"] = "maximize" if goal.maximize else "minimize"
        for part in _PARTS:
            self.kept[part] = {}
            for name, ends in getattr(goal, part).items():
                self._add(part, name, ends)

    def _add(self, part: str, name: str, ends: tuple[float, float] = (-math.inf, math.inf)) -> None:
        unit = forms.unit_of(self.desk.case, name, self.desk.units)
        self.kept[part][name] = unit.label
        for key, end in zip(("min", "max"), ends, strict=True):
            self.kept[f"optimize.{part}.{name}.{key}"] = forms.digits(unit.value(end), 9) if math.isfinite(end) else ""

    def _edit(self, part: str, name: str) -> None:
        if self.kept[part].pop(name, None) is None:
            self._add(part, name)
        self.lay_out()

    def _ranges(self, part: str, names: list[str]) -> None:
        heading, prompt = _PARTS[part]
        tag("h3", "", heading)
        if part == "vary" and not self.kept[part]:
            tag("p", "note", "The sizes of the bank and the recovery units, unless you choose others.")
        for name, unit in self.kept[part].items():
            with tag("div", "line"):
                tag("span", "named", words := label(name))
                self.text(f"optimize.{part}.{name}.min", "At least", unit)
                self.text(f"optimize.{part}.{name}.max", "At most", unit)
                button("Remove", partial(self._edit, part, name), "quiet", aria_label=f"Remove {words}")
        options = forms.options(self.desk.case, (name for name in names if name not in self.kept[part]))
        select({"": prompt, **options}, "", partial(self._edit, part), prompt)

    def build(self) -> None:
        desk = self.desk
        if self.kept.get("goal") != (desk.case.goal, desk.system):
            self._load()
        aims = dict.fromkeys((self.kept["optimize.objective"], Goal.objective, *outline.HEADLINES))
        aims = {name: None for name in aims if name in desk.values or name.startswith("cost.")}
        with tag("div", "form"):
            with tag("div", "line"):
                self.choice("optimize.sense", "Find", {"minimize": "The least", "maximize": "The most"})
                self.choice("optimize.objective", "Of", forms.options(desk.case, aims | dict.fromkeys(desk.values)))
                button("Prices and margins", partial(self.panel.open, "optimize"))
            self.prices = tag("p", "note")
            self._ranges("vary", forms.inputs(desk))
            self._ranges("limits", list(desk.values))
            with tag("div", "actions"):
                button("Find the optimum", partial(self._run, jobs.optimize), "primary")
                button("Search every order of units", partial(self._run, jobs.search))
        self.runner("optimum", "Go on with this design")

    def refresh(self) -> None:
        super().refresh()
        case = self.desk.case
        given = [f"{label(n)} {case.numbers[n]:g}" for n in form_layout.PRICES if n in case.numbers]
        self.prices.text = "; ".join(given) or "A cost or a profit needs the hours and the fuel's price."

    def _goal(self) -> Goal:
        kept, case = self.kept, self.desk.case
        goal = goals.with_part(Goal(), case, f"optimize.{kept['optimize.sense']}", kept["optimize.objective"])
        goal = replace(goal, vary=dict.fromkeys(kept["vary"], (-math.inf, math.inf)))
        for part in _PARTS:
            for key, unit in (
                (f"optimize.{part}.{n}.{end}", u) for n, u in kept[part].items() for end in ("min", "max")
            ):
                if kept[key].strip():
                    goal = goals.with_part(goal, case, key, forms.with_unit(kept[key], unit))
        return goal

    def _run(self, job: Any) -> None:
        try:
            goal = self._goal()
        except BagasseError as error:
            return self.runners[0].refuse(error.message)
        self.desk.annotate(goal=goal)
        self.kept["goal"] = goal, self.desk.system
        if goal.objective.startswith("cost.") and goal.objective not in self.desk.values and not self.desk.is_stale:
            self.panel.open("optimize")
            return self.runners[0].refuse(_AIM_NEEDS_PRICES())
        return self.runners[0].start(job)
