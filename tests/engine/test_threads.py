"""Each public function gives from four threads what it gives from one."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from boilers import POUNCE, case, rated
from pytest import approx

import bagasse


def threaded(work, items):
    with ThreadPoolExecutor(4) as pool:
        return list(pool.map(work, items))


def at(moisture, boiler):
    return boiler.set({"fuel.moisture": f"{moisture} %"})


JOBS = {
    "solve": lambda w: bagasse.solve(at(w, rated("arrangement-2")))["stack.temperature"],
    "executable": lambda w: bagasse.solve(at(w, case("arrangement-2")), POUNCE)["fuel.flow"],
    "optimize": lambda w: bagasse.optimize(at(w, case("retal-scheme-1")))["cost.total"],
    "sweep": lambda w: bagasse.sweep(at(w, case("arrangement-2")), {"air.excess": "20:40:50 %"})["fuel.flow"].sum(),
    "size": lambda w: bagasse.size(at(w, case("arrangement-2"))).givens["economizer.area"],
}


@pytest.mark.slow
@pytest.mark.parametrize("job", JOBS)
def test_threads_get_their_own_answers(job):
    moistures = range(47, 53)
    assert threaded(JOBS[job], moistures) == approx([JOBS[job](moisture) for moisture in moistures], rel=1e-7)


def test_each_saved_file_holds_its_own_case(tmp_path):
    def saved(number):
        bagasse.save(at(30 + number / 10, case("plain")), tmp_path / f"{number}.toml")
        return bagasse.load(tmp_path / f"{number}.toml").givens["fuel.moisture"]

    assert threaded(saved, range(100)) == approx([30 + number / 10 for number in range(100)])
    assert len(list(tmp_path.iterdir())) == 100


@pytest.mark.slow
def test_each_report_is_of_its_own_result(tmp_path):
    def reported(moisture):
        result = bagasse.solve(at(moisture, case("plain")))
        bagasse.report(result, tmp_path / f"{moisture}.html")
        return f"efficiency is {result['efficiency.lhv']:.1f} %" in (tmp_path / f"{moisture}.html").read_text("utf-8")

    assert all(threaded(reported, (46, 50, 54)))
