"""A remark on a published method is a footnote of its table, and not a warning."""

from pytest import approx

import bagasse
from bagasse.flowsheets.methods import footnotes


def solve(name, changes=None):
    return bagasse.solve(bagasse.load(name).set(changes or {}))


def test_a_method_with_no_blowdown_loss_gets_a_footnote_and_no_warning():
    values = {"methods.barroso.efficiency.lhv": 85.0, "loss.lhv.blowdown": 0.4023, "loss.lhv.ash": 0.0}
    (footnote,) = footnotes(values)
    assert footnote.text() == "Barroso's method has no blowdown loss, so it reads 0.4 points high."

    with_blowdown = solve("steam-conditions", {"blowdown.rate": "5 %"})
    assert with_blowdown.warnings == []
    assert [note.code for note in footnotes(with_blowdown.values)] == ["method-omits-loss"]


def test_the_footnote_says_by_how_much_each_method_overlooks_a_loss():
    """The unaccounted loss lowers the true efficiency, and leaves the three methods where they were."""
    before = solve("test-south-africa", {"steam_generator.unaccounted_loss": "0 %"})
    after = solve("test-south-africa", {"steam_generator.unaccounted_loss": "2 %"})
    beaton_lora, asme, _ = footnotes(after.values)
    assert after["methods.asme.efficiency.hhv"] == approx(before["methods.asme.efficiency.hhv"])
    assert beaton_lora.fields["points"] == approx(before["efficiency.lhv"] - after["efficiency.lhv"])
    assert asme.fields["points"] == approx(before["efficiency.hhv"] - after["efficiency.hhv"])


def test_a_small_loss_or_a_boiler_without_the_methods_gets_no_footnote():
    assert footnotes({"methods.barroso.efficiency.lhv": 85.0, "loss.lhv.blowdown": 0.04}) == []
    assert footnotes({"loss.lhv.blowdown": 1.0}) == []
