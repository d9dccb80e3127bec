"""Do the tests notice a wrong constant, a wrong sign or a wrong branch?

    python benchmarks/mutations.py --seed 1 [--count 60] [--jobs 2] [--only 3,17]

The library mutmut lists the small changes that can be made to the physics, and the seed draws some of them.
Each such *mutant* is made in a temporary copy of the project, and is asked two questions:

1. Does it move a result? `mutation_probe.py` solves many cases, and compares them with the unchanged package.
2. If it does, does a test fail? Only tests with independent expected values may judge. A test that pins the
   package's own output would notice every change, right or wrong.

The exit status is 1 if fewer than 90 % of the mutants that move a result are caught.
"""

import argparse
import os
import random
import re
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import libcst
from libcst.metadata import MetadataWrapper, PositionProvider
from mutmut.mutation.mutators import mutation_operators

ROOT = Path(__file__).resolve().parent.parent
SOURCES = (
    "properties/*.py",
    "modelling/*.py",
    "models/*.py",
    "flowsheets/*.py",
    "studies/monitor*.py",
    "studies/cleanliness.py",
    "studies/fouling.py",
)
# mutmut can also garble a text, or put None in place of a value. Those mutants are left out: nearly all of them stop
# the program at once, so they would make the tests look better than they are.
KINDS_OF_CHANGE = ("number", "operator", "operator.unary", "assignment.augmented", "keyword", "name", "if_expression")
JUDGES = (  # the most searching first
    "tests/separate",
    "tests/properties",
    "tests/models",
    "tests/modelling",
    "tests/flowsheets",
    "tests/studies/test_monitor.py",
    "tests/studies/test_validation.py",
    "tests/studies/test_evaluate.py",
    "tests/cases/test_data_sheets.py",
)
LEAST_SHARE_CAUGHT = 0.9
LONGEST_RUN = 600  # seconds; a mutant may loop for ever
MOVES_NOTHING = "moves no result"
STOPS = "stops the program"


@dataclass(frozen=True)
class Mutant:
    """One small change to one file."""

    path: Path  # from the project's root
    line: int
    module: libcst.Module
    old: libcst.CSTNode
    new: libcst.CSTNode

    def source(self) -> str:
        """Return the text of the changed file."""
        return self.module.deep_replace(self.old, self.new).code

    def describe(self) -> str:
        """Return the place of the change, and the first line that differs, before and after."""
        for before, after in zip(self.module.code.splitlines(), self.source().splitlines(), strict=False):
            if before != after:
                return f"{self.path.as_posix()}:{self.line}\n    - {before.strip()}\n    + {after.strip()}"
        return f"{self.path.as_posix()}:{self.line}"


@dataclass(frozen=True)
class Outcome:
    """What became of a mutant. `effect` is what the probe printed, and `caught_by` names a test or is empty."""

    effect: str
    caught_by: str = ""


def mutants_of(path: Path) -> Iterator[Mutant]:
    """List every mutant of one file, in a fixed order."""
    wrapper = MetadataWrapper(libcst.parse_module(path.read_text("utf-8")))
    for node, place in wrapper.resolve(PositionProvider).items():
        for node_type, kind, operator in mutation_operators:
            if kind in KINDS_OF_CHANGE and isinstance(node, node_type):
                for changed in operator(node):
                    yield Mutant(path.relative_to(ROOT), place.start.line, wrapper.module, node, changed)


def all_mutants() -> list[Mutant]:
    """List every mutant of the `SOURCES`."""
    paths = sorted(path for pattern in SOURCES for path in (ROOT / "bagasse").glob(pattern))
    return [mutant for path in paths for mutant in mutants_of(path)]


def run_python(copy: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    """Run Python on a copy of the project. Bytecode is kept, because it saves seconds at each start."""
    environment = os.environ | {"PYTHONPATH": str(copy), "PYTHONUTF8": "1", "OMP_NUM_THREADS": "1"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, *arguments]
    try:
        return subprocess.run(
            command, cwd=copy, env=environment, capture_output=True, encoding="utf-8", timeout=LONGEST_RUN, check=False
        )
    except subprocess.TimeoutExpired:
        return subprocess.CompletedProcess(command, 1, "", "it never ends")


def first_failure(copy: Path, judges: Sequence[str]) -> str:
    """Return the first judging test that fails on the copy, or "" if all pass."""
    run = run_python(copy, "-m", "pytest", "-n0", "-x", "-q", "-rfE", "--tb=line", "-p", "no:cacheprovider", *judges)
    if run.returncode == 0:
        return ""
    failed = re.search(r"^(?:FAILED|ERROR) tests/(.+?)(?: - |$)", run.stdout, re.MULTILINE)
    return failed[1] if failed else "the tests cannot start"


def copy_project(copy: Path) -> None:
    """Copy what the tests need, run the judges once, and record the results of the unchanged package."""
    for folder in ("bagasse", "tests", "benchmarks"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", copy)
    with ThreadPoolExecutor() as pool:
        recording = pool.submit(run_python, copy, "benchmarks/mutation_probe.py", "record", "results.json")
        failure = first_failure(copy, JUDGES)
    probe = recording.result()
    if probe.returncode:
        sys.exit(f"The probe fails on the unchanged package:\n{probe.stderr}")
    if failure:
        sys.exit(f"The unchanged package fails {failure}")


def is_quickest_for(judge: str, mutant: Mutant) -> bool:
    """Tell whether a judge should go first, to save time. The tests of the properties need no model."""
    return judge == "tests/properties" and mutant.path.parent.name == "properties"


def try_mutant(mutant: Mutant, unchanged: Path) -> Outcome:
    """Make a mutant in its own copy of the `unchanged` project, and ask the two questions."""
    with TemporaryDirectory() as folder:
        copy = Path(folder) / "project"
        shutil.copytree(unchanged, copy)
        (copy / mutant.path).write_text(mutant.source(), "utf-8")
        probe = run_python(copy, "benchmarks/mutation_probe.py", "compare", "results.json")
        effect = STOPS if probe.returncode else probe.stdout.strip()
        if not effect:
            return Outcome(MOVES_NOTHING)
        judges = sorted(JUDGES, key=lambda judge: not is_quickest_for(judge, mutant))
        return Outcome(effect, first_failure(copy, judges))


def summarise(outcomes: list[Outcome]) -> bool:
    """Print the counts, and return whether enough mutants were caught."""
    moving = [outcome for outcome in outcomes if outcome.effect != MOVES_NOTHING]
    caught = [outcome for outcome in moving if outcome.caught_by]
    print(f"\n{len(moving)} of {len(outcomes)} mutants move a result, and {len(caught)} of those are caught.")
    all_by_effect = Counter(outcome.effect.partition(":")[0] for outcome in moving)
    caught_by_effect = Counter(outcome.effect.partition(":")[0] for outcome in caught)
    for effect, count in all_by_effect.most_common():
        print(f"  {effect}: {caught_by_effect[effect]} of {count}")
    return len(caught) >= LEAST_SHARE_CAUGHT * len(moving)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seed", type=int, required=True, help="the seed of the draw")
    parser.add_argument("--count", type=int, default=60, help="how many mutants to draw")
    parser.add_argument("--jobs", type=int, default=2, help="how many mutants to try at once")
    parser.add_argument("--only", default="", metavar="NUMBERS", help="try only these of the draw, such as 3,17")
    arguments = parser.parse_args()

    mutants = all_mutants()
    drawn = dict(enumerate(random.Random(arguments.seed).sample(mutants, arguments.count), start=1))
    if arguments.only:
        drawn = {int(number): drawn[int(number)] for number in arguments.only.split(",")}
    print(f"Seed {arguments.seed} draws {arguments.count} of {len(mutants):,} mutants.", flush=True)

    outcomes = []
    with TemporaryDirectory() as folder, ThreadPoolExecutor(arguments.jobs) as pool:
        unchanged = Path(folder)
        copy_project(unchanged)
        tried = pool.map(lambda mutant: try_mutant(mutant, unchanged), drawn.values())
        for (number, mutant), outcome in zip(drawn.items(), tried, strict=True):
            print(f"{number:2} {mutant.describe()}\n    {outcome.effect}")
            if outcome.effect != MOVES_NOTHING:
                print(f"    caught by {outcome.caught_by}" if outcome.caught_by else "    SURVIVED")
            sys.stdout.flush()
            outcomes.append(outcome)
    return 0 if summarise(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
