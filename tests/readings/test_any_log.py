"""Whatever its layout, units and bases, a log gives the right period, a refusal or a notice."""

from collections import Counter
from pathlib import Path

import numpy as np
import pytest
import random_logs

import bagasse

BOILER = Path(__file__).parents[1] / "data" / "plant-logs" / "boiler.toml"
SEEDS_IN_A_TEST = 50


def wrong_columns(table, log):
    """List the columns whose readings, or whose tonnes, the period does not have as they were written."""
    rows = table[: len(log.columns[0].truth)]
    is_counted = (rows["left_out"] == "").to_numpy()
    wrong = []
    for column in log.columns:
        truth = np.array(column.truth)[is_counted]
        if column.name not in rows or not np.allclose(rows[column.name][is_counted], truth, rtol=1e-3):
            wrong.append(column)
    tonnes = table.attrs["period"]["totals"]["steam"]
    if tonnes != pytest.approx(log.steam_tonnes, rel=1e-3) and log.columns[0] not in wrong:
        wrong.append(log.columns[0])
    return wrong


def is_told(column, notices):
    """Whether a notice names the column's quantity or its header."""
    quantity = column.name.removesuffix("_wet")
    return any(quantity in notice["names"] or column.words in notice["text"] for notice in notices)


def outcome(case, log):
    try:
        table = bagasse.evaluate_log(case, log.path)
    except bagasse.InputError:
        return "refused"
    wrong = wrong_columns(table, log)
    if not wrong:
        return "right"
    untold = [column for column in wrong if not is_told(column, table.attrs["notices"])]
    if untold:
        return f"wrong in silence: {log.path} {[(column.words, column.unit) for column in untold]} {log.choices}"
    return "told"


def check(seeds):
    case = bagasse.load(BOILER)
    outcomes = Counter()
    for seed in seeds:
        log = random_logs.write(seed)
        own_case = case.set({"log.boiler": "1"}) if log.choices["layout"] == "two boilers" and seed % 2 else case
        outcomes[outcome(own_case, log)] += 1

        if log.choices["layout"] == "two boilers" and own_case is case:
            continue  # `map` too asks which boiler it is
        bagasse.map(own_case, log.path).save("mapped.toml")
        outcomes["mapped: " + outcome(bagasse.load("mapped.toml"), log)] += 1
    print(outcomes)
    assert [each for each in outcomes if "silence" in each] == []
    assert outcomes["right"] > len(seeds) / 3, "refusing or doubting everything must not pass"


def test_some_random_logs(folder):
    check(range(20))


@pytest.mark.slow
@pytest.mark.parametrize("first", range(1000, 1300, SEEDS_IN_A_TEST))
def test_many_random_logs(first, folder):
    check(range(first, first + SEEDS_IN_A_TEST))
