"""Do the physics tests notice a wrong constant or a lost term?

    python benchmarks/mutations.py [-k WORDS] [TEST_FILE ...]

Each mutation alters one expression in a temporary copy of the package, and the tests run on
that copy until one fails. The table names that test. The exit status is 1 if a mutation
survives, or if the unaltered copy fails. `-k` keeps the mutations whose label holds the words.

Only tests with independent expected values may judge: one that pins the package's own output
notices every change, right or wrong.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
JUDGES = (  # quickest first
    "tests/properties/test_properties.py",
    "tests/models/test_fuel_exergy.py",
    "tests/models/test_coefficients.py",
    "tests/models/test_units.py",
)
MUTATIONS = (  # label, old text, new text; the old text occurs once in the whole package
    # Constants
    ("gas constant +1 %", "R = 8.314462618", "R = 8.397607"),
    ("Stefan-Boltzmann +1 %", "5.670374419e-11", "5.727e-11"),
    ("latent heat +1 %", "LATENT_HEAT = 2442.0", "LATENT_HEAT = 2466.0"),
    ("reference pressure 1 bar", "P0 = 0.101325", "P0 = 0.1"),
    ("sulfur's atomic mass +1 %", '"S": 32.06', '"S": 32.38'),
    # Fuel
    ("moisture's specific heat halved", "MOISTURE_SPECIFIC_HEAT = 4.186", "MOISTURE_SPECIFIC_HEAT = 2.093"),
    ("ash's specific heat ×10", "ASH_SPECIFIC_HEAT = 0.84", "ASH_SPECIFIC_HEAT = 8.4"),
    ("moisture's exergy ×10", "= _LIQUID_EXERGY /", "= 10 * _LIQUID_EXERGY /"),
    (
        "solids' thermal exergy zero",
        "return heat_capacity * (temperature - T0",
        "return 0 * heat_capacity * (temperature - T0",
    ),
    ("moisture's specific heat +1 %", "MOISTURE_SPECIFIC_HEAT = 4.186", "MOISTURE_SPECIFIC_HEAT = 4.228"),
    ("ash's specific heat +10 %", "ASH_SPECIFIC_HEAT = 0.84", "ASH_SPECIFIC_HEAT = 0.924"),
    ("carbon's heating value +1 %", "393_510", "397_445"),
    ("carbon's exergy +1 %", "410_260", "414_363"),
    ("coal's oxygen limit +5 %", "COAL_OXYGEN = 0.667", "COAL_OXYGEN = 0.7"),
    ("sulfur needs no oxygen", ' + n["S"] - n["O"] / 2', ' - n["O"] / 2'),
    ("CO spares no oxygen", "solid + co / 2 - ", "solid - "),
    ("CO from unburnt carbon too", 'co_fraction * (n["C"] - solid)', 'co_fraction * n["C"]'),
    ("latent heat of wet hydrogen", "(1 - moisture) * water_formed(", "water_formed("),
    ("wood's β without nitrogen", " + 0.0450 * n", ""),
    ("coal's β, hydrogen +5 %", "0.1882 * h", "0.1976 * h"),
    ("sulfur's exergy +5 %", "9683 * dry", "10167 * dry"),
    # Gas
    ("argon in air +5 %", '"Ar": 0.00934', '"Ar": 0.00981'),
    ("CO's heating value +1 %", "282_980.0", "285_810.0"),
    ("CO₂'s exergy +1 %", "19_870.0", "20_069.0"),
    ("SO₂'s exergy +1 %", "313_400.0", "316_534.0"),
    ("hot steam's heat capacity", "2.67703787", "2.70380825"),
    ("entropy without pressure", "mixing + total * log(pressure / P0)", "mixing"),
    ("gas's energy without CO", ' + moles["CO"] * CO_HEATING_VALUE', ""),
    ("humidity on total pressure", "vapour / (pressure - vapour)", "vapour / pressure"),
    ("acid dew point +2 % on SO₃", "0.0858 * a", "0.0875 * a"),
    # Water
    ("water's gas constant +1 %", "_R = 0.461526", "_R = 0.466141"),
    ("a term of steam +1 %", "-0.05032527872793", "-0.0508285"),
    ("water's exergy without s₀", "T0 * (entropy - _S0)", "T0 * entropy"),
    # Heating values
    ("Don's value +1 %", "return 19605", "return 19801"),
    ("old net value, moisture +1 %", "207.63 * f.moisture", "209.71 * f.moisture"),
    ("new net value, ash +5 %", "182.60 * f.ash", "191.73 * f.ash"),
    ("Mendeleev without sulfur", "(f.oxygen - f.sulfur)", "f.oxygen"),
    ("Barroso's Eq. 13, carbon +1 %", "339.15 * f.carbon", "342.54 * f.carbon"),
    ("Dulong, sulfur +5 %", "92.66 * f.sulfur", "97.29 * f.sulfur"),
    # Heat transfer
    ("log mean arithmetic", " / 2 * x / atanh(x)", " / 2"),
    ("parallel flow, cold slope −5 %", "(ua, hot_slope + cold_slope)", "(ua, hot_slope + 0.95 * cold_slope)"),
    ("a stream's slope +2 %", "return change * heat /", "return 1.02 * change * heat /"),
    # Streams and supplies
    ("fuel's energy without its heat", "matter.dry_heat + stream.sensible", "matter.dry_heat"),
    ("fuel's exergy without its heat", "MOISTURE_EXERGY + stream.thermal_exergy", "MOISTURE_EXERGY"),
    ("refuse's carbon holds no heat", "stream.mass * fuel.ASH_SPECIFIC_HEAT", "stream.ash * fuel.ASH_SPECIFIC_HEAT"),
    ("refuse's exergy without its heat", " + fuel.thermal_exergy(capacity, stream.temperature)", ""),
    ("wet steam's entropy +1 %", "stream.latent / t", "1.01 * stream.latent / t"),
    ("dry fuel's specific heat +10 %", "default=1.76", "default=1.936"),
    ("fuel's exergy without moisture's", "exergy + moisture * fuel.MOISTURE_EXERGY", "exergy"),
    ("β on the HHV", " - fuel.latent_heat(analysis, 0.0)", ""),
    ("sample's ash ignored", "(1 - ash) / (1 - ashy)", "1.0"),
    ("blend's ash by wet mass", 'w * (1 - p["moisture"]) * p[key]', 'w * (1 - s["moisture"]) * p[key]'),
    ("air +1 %", "n * ratio * demand", "1.01 * n * ratio * demand"),
    # Combustion and mixing
    ("flame takes 2 % more air", "used = 1 / (", "used = 1.02 / ("),
    ("carbon in ash, on the ash alone", "carbon_in_ash / (1 - carbon_in_ash)", "carbon_in_ash"),
    ("moisture passes at 25 °C", "moisture_out.temperature == fuel_in.temperature", "moisture_out.temperature == T0"),
    ("mixing loses 1 % of moisture", "+= moisture_in.water /", "+= 0.99 * moisture_in.water /"),
    # Steam generator
    ("blowdown on feedwater", 's.var("blowdown.rate") * steam.flow', 's.var("blowdown.rate") * water_in.flow'),
    ("furnace convection +5 %", "_CONVECTION = 0.0397", "_CONVECTION = 0.0417"),
    ("exchange factor +2 %", "default=0.57", "default=0.5814"),
    ("boiling at 1 % hotter", "(1 - T0 / boiling)", "(1 - T0 / (1.01 * boiling))"),
    ("spray brings no heat", "hot.energy + spray * water_in.enthalpy", "hot.energy"),
    ("superheater's u +2 %", "u=54,", "u=55,"),
    ("bank's u +2 %", "u=41,", "u=42,"),
    ("walls see no surroundings", "(t**4 - ambient**4)", "t**4"),
    ("Barroso's casing loss +1 %", "sqrt(100 / (3.6 * nominal))", "sqrt(102 / (3.6 * nominal))"),
    ("size curve's exponent +1 %", "rated**0.7", "rated**0.707"),
    # Heat recovery
    ("economizer's u +2 %", "u=57,", "u=58,"),
    ("boiling zone takes 5 % more", "set_aside=boiling / difference", "set_aside=1.05 * boiling / difference"),
    ("air heater's u +2 %", "u=14,", "u=14.3,"),
    ("air bypass mixes no heat", "heated.sensible - through * air_in.sensible", "heated.sensible - air_in.sensible"),
    ("fouling −5 %", "1 / (given_u * factor) + fouling", "1 / (given_u * factor) + 0.95 * fouling"),
    ("dryer's u +2 %", "u=101.4,", "u=103.4,"),
    ("saturation with cold water", " - fuel.MOISTURE_SPECIFIC_HEAT * (t - T0)", ""),
    ("fuel bypass mixed by mass", "fuel_in.capacity / fuel_out.capacity", "fuel_in.mass / fuel_out.mass"),
    ("dryer's loss on all the gas", "through * (gas_in.sensible - gas.", "(gas_in.sensible - gas."),
    ("dryer's duty with its loss", "duty == (1 - loss) * released", "duty == released"),
    # Chimney and turbine
    ("stack analysis on wet gas", "n[species] / sum(gas.dry(n).values())", "n[species] / sum(n.values())"),
    ("chimney's heat +1 %", 's.var("heat") == own.sensible', 's.var("heat") == 1.01 * own.sensible'),
    ("turbine's efficiency +1 %", 's["efficiency"] * (inlet', '1.01 * s["efficiency"] * (inlet'),
)


def holder(package: Path, old: str) -> Path:
    """The one file that holds the text, once."""
    found = [path for path in sorted(package.rglob("*.py")) for _ in range(path.read_text("utf-8").count(old))]
    if len(found) != 1:
        places = "".join(f"\n  {path.relative_to(package.parent)}" for path in found)
        sys.exit(f"{old!r} must occur once in the package, and occurs {len(found)} times{places}")
    return found[0]


def first_failure(copy: Path, tests: list[str]) -> str:
    """The first test that fails on the copy, or "" if none does."""
    command = [sys.executable, "-m", "pytest", "-n0", "-x", "-q", "-rfE", "--tb=short", *tests]
    # Bytecode is dated to the second, so that of one mutation could stand in for the next.
    environment = os.environ | {"PYTHONPATH": str(copy), "PYTHONDONTWRITEBYTECODE": "1", "PYTHONUTF8": "1"}
    run = subprocess.run(command, cwd=copy, env=environment, capture_output=True, encoding="utf-8", check=False)
    if run.returncode == 0:
        return ""
    failed = re.search(r"^(?:FAILED|ERROR) tests/(\S+::\w+)", run.stdout, re.MULTILINE)
    if not failed:  # a mutation that breaks an import has not been caught by a test
        sys.exit(f"the tests did not run:\n{run.stdout}{run.stderr}")
    return failed[1]


def copy_project(copy: Path) -> None:
    for folder in ("bagasse", "tests"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", copy)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tests", nargs="*", default=list(JUDGES), help="test files, from the project's root")
    parser.add_argument("-k", default="", metavar="WORDS", help="only the mutations whose label holds these")
    arguments = parser.parse_args()
    chosen = [mutation for mutation in MUTATIONS if arguments.k in mutation[0]]
    if not chosen:
        parser.error(f"no label holds {arguments.k!r}")

    with TemporaryDirectory() as folder:
        copy = Path(folder)
        copy_project(copy)
        paths = [holder(copy / "bagasse", old) for _, old, _ in chosen]
        if failure := first_failure(copy, arguments.tests):
            print(f"the unaltered copy fails {failure}")
            return 1
        caught, width = 0, max(len(label) for label, _, _ in chosen)
        print(f"{'Mutation':{width}}  Caught by")
        for (label, old, new), path in zip(chosen, paths, strict=True):
            original = path.read_text("utf-8")
            path.write_text(original.replace(old, new), "utf-8")
            failure = first_failure(copy, arguments.tests)
            path.write_text(original, "utf-8")
            caught += bool(failure)
            print(f"{label:{width}}  {failure or 'SURVIVED'}", flush=True)
    print(f"{caught} of {len(chosen)} caught")
    return int(caught < len(chosen))


if __name__ == "__main__":
    sys.exit(main())
