"""The mutation benchmark takes too long to run here, but must not go stale."""

import mutation_probe
import pytest


@pytest.mark.slow
def test_each_source_has_mutants_and_a_mutant_changes_one_line():
    mutations = pytest.importorskip("mutations")  # it needs the benchmarks' libraries
    assert [pattern for pattern in mutations.SOURCES if not list((mutations.ROOT / "bagasse").glob(pattern))] == []
    assert [judge for judge in mutations.JUDGES if not (mutations.ROOT / judge).exists()] == []
    path = mutations.ROOT / "bagasse" / "models" / "pump.py"
    lines = path.read_text("utf-8").splitlines()
    mutants = list(mutations.mutants_of(path))
    assert len(mutants) > 3
    for mutant in mutants:
        changed = mutant.source().splitlines()
        assert sum(old != new for old, new in zip(lines, changed, strict=True)) == 1


def test_the_probe_tells_a_moved_number_from_rounding():
    old = {"efficiency.lhv": 80.0, "codes": []}
    assert mutation_probe.difference(old, {"efficiency.lhv": 80.0001, "codes": []}) == ""
    assert mutation_probe.difference(old, {"efficiency.lhv": 80.1, "codes": []}).startswith("moves a number")
    assert mutation_probe.difference(old, {"efficiency.lhv": 80.0, "codes": ["x"]}).startswith("changes a warning")
    assert mutation_probe.difference(old, {"refusal": "x"}).startswith("changes a refusal")
