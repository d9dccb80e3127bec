"""A calibration's fitted values, and its errors."""

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.reports.tables.table import Table
from bagasse.studies.calibration import Calibration
from bagasse.terms.labels import label


def of_calibration(calibration: Calibration, units: UnitSystem) -> list[Table]:
    known, rows = definition_of(calibration.case).vocabulary, calibration.rows
    of = {name: units[known[name].kind] for name in calibration.units}
    values = [
        (
            n,
            of[n].value(calibration.start[n]),
            of[n].value(v),
            float(f"{of[n].spread(calibration.uncertainty[n]):.2g}"),
            of[n].label,
        )
        for n, v in calibration.values.items()
    ]
    errors = [
        (n, *(of[n].spread(e[key]) for key in ("rms", "bias", "rms_all", "rms_fitted")), of[n].label.replace("°C", "K"))
        for n, e in calibration.errors.items()
    ]
    wild = sum(error["wild"] for error in calibration.errors.values())
    note = (
        f"Predicted less measured, on {rows['kept_out']:,} rows kept out of the fit; the last figure is on the "
        f"{rows['fitted']:,} in it. The rms and the bias leave out {wild:,} wild readings."
    )
    found = [
        Table(
            "Fitted values",
            ("Quantity", "Was", "Fitted", "± 95 %", "Unit"),
            values,
            captions=[(label(n), n) for n in calibration.values],
        ),
        Table(
            "Errors",
            ("Quantity", "rms", "Bias", "With wild", "In the fit", "Unit"),
            errors,
            note=note,
            captions=[(label(n), n) for n in calibration.errors],
        ),
        Table("Rows left out", ("Reason", "Rows"), list(rows["left_out"].items()), (None, 0)),
    ]
    return [table for table in found if table.rows]
