"""The study of a plant's log: its columns to check, its period, and a calibration."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from bagasse.app import forms, jobs
from bagasse.app.guard import MOST_MEGABYTES
from bagasse.app.studies.study import Study
from bagasse.app.widgets import button, drop_zone, entry, select, tag
from bagasse.cases import catalogue, unit_words
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Message, Template
from bagasse.modelling.kinds import PRESSURE
from bagasse.modelling.quantities import Role
from bagasse.readings.meaning import proposals
from bagasse.readings.meaning.column import can_be_summed
from bagasse.readings.meaning.proposals import Proposal
from bagasse.terms import column_words
from bagasse.terms.labels import label

_PERIODS = {"": "The whole period", **{each: f"Each {each}" for each in ("shift", "day", "week", "month")}}
_TWINS = {"": "With its twin: choose", "sum": "Add them", "mean": "Their mean"}
_AT_ONCE = 40  # columns, of which those that are read come first

_NO_COLUMN_CHOSEN = Template(
    "no-column-chosen", Level.INPUT, N_("No column is read. Choose a quantity for at least one column.")
)
_NO_UNIT_TYPED = Template(
    "no-unit-typed", Level.INPUT, N_("The column '{header}' has no unit. Type its unit in the table of columns.")
)
_NOTHING_TO_CALIBRATE = Template(
    "nothing-chosen-to-calibrate", Level.INPUT, N_("Choose at least one input to fit, and one column to predict.")
)


class LogStudy(Study):
    def _take(self, files: list[Path]) -> None:
        for slot in ("log", "calibration"):
            if job := self.desk.jobs.pop(slot, None):
                job.cancel()
        self.kept |= {"files": files, "proposed": None, "shown": _AT_ONCE}
        self.office.start(self.desk, "columns", jobs.columns, files)
        self.lay_out()

    def refresh(self) -> None:
        job = self.desk.jobs.get("columns")
        if job and job.state == "done" and self.kept["proposed"] is None:
            columns = sorted(job.answer.data, key=lambda column: (not column.name, not column.alternatives))
            self.kept |= {"proposed": columns, "chosen": [proposals.as_read(column) for column in columns]}
        if self.kept.get("proposed") and not self.has_columns:
            return self.lay_out()
        return super().refresh()

    def _set(self, place: int, key: str, value: str) -> None:
        column = replace(self.kept["chosen"][place], **{key: value})
        if key == "name" and value:
            column = replace(column, unit=column.file_unit, form="")
            self.rows[place][1].value = column.unit
        self.kept["chosen"][place] = column
        self._remark()
        if key == "name":
            self._matches()

    def _column(self, place: int, column: Proposal, options: Any) -> None:
        with tag("tr"):
            tag("td", "", column.header)
            tag("td", "note", column.sample)
            with tag("td"):
                act = partial(self._set, place, "name")
                select(options, column.name, act, f"{column.header} is", data_column=column.header)
                twin = select(_TWINS, column.how, partial(self._set, place, "how"), f"{column.header}, with its twin")
            with tag("td"), tag("span", "box"):
                unit = entry(
                    f"log.unit.{place}", column.unit, f"Unit of {column.header}", partial(self._set, place, "unit")
                )
            self.rows.append((twin, unit, tag("td", "check")))

    def _lacks_unit(self, column: Proposal, proposed: Proposal) -> bool:
        """Tell whether the user has chosen a quantity for a column, and has still to type the column's unit."""
        if not column.name or column.unit.strip() or column == proposals.as_read(proposed):
            return False
        return bool(self.desk.case.vocabulary[column.name].kind.unit)

    def _missing_unit(self) -> Message | None:
        """Return the refusal of the first column whose unit the user has still to type."""
        for column, proposed in zip(self.kept["chosen"], self.kept["proposed"], strict=True):
            if self._lacks_unit(column, proposed):
                return _NO_UNIT_TYPED(header=column.header)
        return None

    def _remark(self) -> None:
        """Say what is to be checked in each column, and ask how twin flows go together."""
        known = self.desk.case.vocabulary
        names = [each.name for each in self.kept["chosen"]]
        for (twin, _, check), column, proposed in zip(
            self.rows, self.kept["chosen"], self.kept["proposed"], strict=False
        ):
            kind = known[column.name].kind if column.name in known else None
            twin.visible = kind is not None and can_be_summed(known[column.name]) and names.count(column.name) > 1
            remarks = []
            if proposed.why and column == proposals.as_read(proposed):
                remarks.append(proposed.why.text())
            elif self._lacks_unit(column, proposed):
                remarks.append("Type the unit of this column.")
            if kind is PRESSURE and column.unit and not unit_words.unmarked(unit_words.plain(column.unit))[1]:
                remarks.append("This is absolute. For gauge, write barg or kg/cm2(g).")
            check.text = " ".join(remarks)

    def _matches(self) -> None:
        known = self.desk.case.vocabulary
        with self.matches.clear():
            self.switches("log.match", {c.name: label(c.name) for c in self.kept["chosen"] if c.name in known})

    def _columns(self) -> None:
        desk = self.desk
        chosen = self.kept["chosen"]
        likely = [*(wording.name for wording in column_words.WORDINGS), "stack.oxygen_wet"]
        every = dict.fromkeys([*likely, *(column.name for column in chosen), *forms.inputs(desk), *desk.values])
        names = [name for name in desk.case.vocabulary if name in every]
        options = {
            "": "Not read",
            **forms.options(desk.case, names, lambda q: not q.role & (Role.LOSS_OR_CREDIT | Role.PROCEDURE)),
        }
        tag("h3", "", "Check its columns")
        self.rows: list[tuple[Any, Any, Any]] = []  # each one's choice for a twin, its unit and its remark
        with tag("div", "wide"), tag("table", "columns form"):
            with tag("tr"):
                for text in ("Header", "First row", "Is", "Unit", ""):
                    tag("th", "", text)
            for place, column in enumerate(chosen[: self.kept["shown"]]):
                self._column(place, column, options)
        self._remark()
        if (hidden := len(chosen) - self.kept["shown"]) > 0:
            button(f"{hidden} more columns", self._more, "fold")
        tag("p", "note", "Dates and times are found by themselves. What the log lacks comes from the case.")

    def _more(self) -> None:
        self.kept["shown"] += _AT_ONCE
        self.lay_out()

    def _calibration(self) -> None:
        desk = self.desk
        known = desk.case.vocabulary
        read = dict.fromkeys(column.name for column in self.kept["chosen"] if column.name in known)
        own = (known.of(surface.table, Role.COEFFICIENT) for surface in outline.surfaces(desk.case.layout))
        fits = [name for name in dict.fromkeys([*own, *self.kept.get("log.fit", ())]) if name and name in desk.values]
        tag("h3", "", "Calibrate the case on it")
        tag("p", "", "Fit these inputs:")
        self.switches("log.fit", {name: label(name) for name in fits})
        others = forms.options(desk.case, (name for name in forms.inputs(desk) if name not in (*fits, *read)))
        select({"": "Another input…", **others}, "", self._fit_too, "Another input to fit")
        tag("p", "", "so that the model predicts these columns from the others:")
        self.matches = tag("div")
        self._matches()
        button("Calibrate", self._calibrate, "primary")
        self.runner("calibration", "Go on with the fitted case")

    def _fit_too(self, name: str) -> None:
        self.kept["log.fit"] += [name]
        self.lay_out()

    def build(self) -> None:
        files = self.kept.get("files")
        self.has_columns = bool(self.kept.get("proposed"))
        words = f"{', '.join(file.name for file in files)}: drop another to replace it" if files else ""
        drop_zone(
            self.office,
            "log",
            words or "Drop a log here, or click to choose one: CSV or a workbook",
            MOST_MEGABYTES,
            self._take,
        )
        if not files:
            button(
                "Try a simulated season of arrangement II",
                partial(self._take, list(catalogue.logs().values())[:1]),
                "quiet",
            )
        elif not self.has_columns:
            self.runner("columns")
        else:
            self._columns()
            with tag("div", "line form"):
                self.text("log.from", "From, as 2025-06-01")
                self.text("log.to", "To")
                self.choice("log.by", "Figures for", _PERIODS)
                self.choice("log.against", "Set against", {"": "Nothing", "baseline": "The pinned baseline"})
                button("Evaluate", self._evaluate, "primary")
            self.runner("log")
            self._calibration()

    def _mapped(self) -> tuple[str | None, ...]:
        """Put the columns in the case, and return the period's ends."""
        self.desk.annotate(log=proposals.mapped(self.desk.case, self.kept["proposed"], self.kept["chosen"]).log)
        return tuple(self.kept[f"log.{end}"].strip() or None for end in ("from", "to"))

    def _evaluate(self) -> None:
        if not any(column.name for column in self.kept["chosen"]):
            return self.runners[0].refuse(_NO_COLUMN_CHOSEN())
        if missing := self._missing_unit():
            return self.runners[0].refuse(missing)
        baseline = self.desk.baseline.case if self.desk.baseline and self.kept["log.against"] else None
        options = {"window": self._mapped(), "by": self.kept["log.by"] or None, "against": baseline}
        return self.runners[0].start(jobs.evaluate, self.kept["files"], options)

    def _calibrate(self) -> None:
        fit = self.kept["log.fit"]
        match = self.kept["log.match"]
        if not fit or not match:
            return self.runners[1].refuse(_NOTHING_TO_CALIBRATE())
        if missing := self._missing_unit():
            return self.runners[1].refuse(missing)
        start, end = self._mapped()
        options = {"start": start, "end": end, "fit": fit, "match": match}
        return self.runners[1].start(jobs.calibrate, self.kept["files"], options)
