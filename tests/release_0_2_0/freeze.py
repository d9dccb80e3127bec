"""Write this folder's `cases/`, `saved/` and `frozen.json` with release 0.2.0 itself.

They are the files and the results that users have, so they are never edited to make a test pass. Run this only to add
an observation, by `bash tests/release_0_2_0/with_release.sh freeze`.
"""

import contextlib
import json
import shlex
import shutil

from freezing import command

import bagasse

from .observe import FIT, HERE, NEW_ECONOMIZER, facts_of, observations

SAVING_LINES = (
    "size sheets/design.toml -o saved/sized-design.toml",
    "size arrangement-4 --units us -o saved/sized-dryer.toml",
    "size mill-modern --units technical -o saved/sized-mill.toml",
    f"size typical-tubes {NEW_ECONOMIZER} -o saved/sized-tubes.toml",
    f"size sheets/drawing.toml {NEW_ECONOMIZER} --exact -o saved/sized-drawing.toml",
    "optimize sheets/retrofit.toml -o saved/best-retrofit.toml",
    "optimize mill-modern --units metric -o saved/best-mill.toml",
    f"calibrate arrangement-2 --log simulated-season --to 2025-06-03 {FIT} -o saved/calibrated.toml",
)

# Release 0.2.0 gave the scrubber's make-up its heat for nothing, and scaled a given loss of draught without the gas's
# density. Where there is a scrubber, the names that follow from those two faults are frozen, but not their numbers.
AFTER_THE_SCRUBBER = (
    *("scrubber.", "induced_fan.", "makeup.", "chimney.", "efficiency.net.", "efficiency.by_losses.exergy"),
    *("credit.exergy", "exergy.scrubber", "exergy.induced_fan", "exergy.chimney"),
)
# It also left a banked boiler's steam out of these tonnes.
UNCOUNTED = ("uncounted",)


def write_with(line):
    status, _ = command(*shlex.split(line))
    assert status == 0, line


def write_files():
    """Copy each shipped case, and save a case by each way of saving one."""
    for folder in ("cases", "saved"):
        shutil.rmtree(folder, ignore_errors=True)
        (HERE / folder).mkdir()

    _, listing = command("cases", "--json")
    for case in json.loads(listing)["cases"]:
        write_with(f"new {case['name']} cases/{case['name']}.toml")
    write_with("new simulated-season cases/simulated-season.csv")

    for line in SAVING_LINES:
        write_with(line)

    in_mill = bagasse.load("arrangement-4").in_mill(bagasse.load("mill-modern"))
    bagasse.save(in_mill, "saved/in-mill.toml", heading="Arrangement IV in the modern mill")
    measured = bagasse.load("sheets/india.toml").set({"fuel.moisture": "49.5 ± 1.5 %"})
    bagasse.save(measured, "saved/measured.toml", units="typed")
    bagasse.save(bagasse.load("sheets/cofiring.toml"), "saved/blend.toml", units="us")
    bagasse.save(bagasse.load("logs/shifts.toml"), "saved/log-columns.toml")


def without_numbers(seen, prefixes, is_wrong=False):
    """Blank each number under a key that starts with one of the prefixes. What a file gives is never wrong."""
    if isinstance(seen, dict):
        kept = {}
        for key, part in seen.items():
            if key == "givens":
                kept[key] = part
            else:
                kept[key] = without_numbers(part, prefixes, is_wrong or key.startswith(prefixes))
        return kept
    if isinstance(seen, list):
        return [without_numbers(part, prefixes, is_wrong) for part in seen]
    if is_wrong and isinstance(seen, float):
        return None
    return seen


def without_known_faults(seen):
    if '"scrubber.evaporation"' in json.dumps(seen):
        seen = without_numbers(seen, AFTER_THE_SCRUBBER)
    return without_numbers(seen, UNCOUNTED)


def write_frozen():
    """Write one observation a line."""
    quick, slow = observations()
    lines = []
    for name, observe in (quick | slow).items():
        seen = without_known_faults(facts_of(observe()))
        line = json.dumps({name: seen}, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
        lines.append(line[1:-1])
    (HERE / "frozen.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


if __name__ == "__main__":
    assert bagasse.__version__ == "0.2.0"
    with contextlib.chdir(HERE):
        write_files()
    write_frozen()
