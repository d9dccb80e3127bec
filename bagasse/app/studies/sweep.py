"""The study that sweeps one input, or two."""

from functools import partial

from bagasse.app import forms, jobs
from bagasse.app.studies.study import Study
from bagasse.app.widgets import button, tag
from bagasse.messages import N_, Level, Template
from bagasse.modelling.kinds import TEMPERATURE

_AXES_UNFIT = Template(
    "sweep-axes-unfit",
    Level.INPUT,
    N_("Choose two different inputs. For each input, type the first value and the last value in the same unit."),
)


class SweepStudy(Study):
    _AXES = ("sweep.first", "sweep.second")

    def _around(self, axis: str) -> None:
        """A range to begin with, round the input's own value."""
        if name := self.kept[axis]:
            now = forms.shown(self.desk, name, self.desk.units)
            quantity, number = self.desk.case.vocabulary[name], now.number or 0.0
            low, high, step = forms.span(quantity, now.unit, number)
            share = 0.5 if quantity.kind is TEMPERATURE or not number else 0.25
            ends = (forms.digits(round((number + share * (end - number)) / step) * step) for end in (low, high))
            self.kept |= dict(zip((f"{axis}.from", f"{axis}.to"), ends, strict=True))
            self.kept |= {f"{axis}.points": "25" if axis == self._AXES[0] else "4", f"{axis}.unit": now.unit.label}

    def _choose(self, axis: str) -> None:
        self._around(axis)
        self.lay_out()

    def build(self) -> None:
        desk, names = self.desk, forms.inputs(self.desk)
        for axis, usual in zip(self._AXES, (forms.rows(desk, forms.MAIN)[0][0], ""), strict=True):
            if self.kept.get(axis) not in names:
                self.kept[axis] = usual if usual in names else ""
                self._around(axis)
        if self.kept.get("sweep.output") not in desk.values:
            self.kept["sweep.output"] = ""
        tag("p", "", "Solve the boiler over a range of one input, or of two.")
        with tag("div", "form"):
            for axis, words, none in zip(self._AXES, ("Vary", "And vary"), ({}, {"": "Nothing else"}), strict=True):
                with tag("div", "line"):
                    self.choice(axis, words, {**none, **forms.options(desk.case, names)}, partial(self._choose, axis))
                    for key in ("from", "to", "points") if self.kept[axis] else ():
                        self.text(f"{axis}.{key}", key.capitalize(), self.kept[f"{axis}.unit"] * (key != "points"))
            with tag("div", "line"):
                self.choice("sweep.output", "Show", {"": "The chief results", **forms.options(desk.case, desk.values)})
                button("Run the sweep", self._run, "primary")
        self.runner("sweep")

    def _run(self) -> None:
        kept, vary = self.kept, {}
        for axis in (axis for axis in self._AXES if kept[axis]):
            ends = [forms.with_unit(kept[f"{axis}.{key}"], kept[f"{axis}.unit"]) for key in ("from", "to")]
            (low, unit), (high, other) = map(forms.parted, ends)
            if unit != other or kept[axis] in vary:
                return self.runners[0].refuse(_AXES_UNFIT())
            vary[kept[axis]] = f"{low}:{high}:{kept[f'{axis}.points']} {unit}"
        return self.runners[0].start(jobs.sweep, vary, list(filter(None, [kept["sweep.output"]])))
