"""The other route: Pyomo writes the model to an NL file, and an Ipopt executable solves it."""

import logging
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from sysconfig import get_path
from typing import Any

import numpy as np
from pyomo.core import Block, ConstraintList, Objective

from bagasse.errors import InputError
from bagasse.solving.ipopt import NO_FREEDOM, OPTIONS, Freedom, Program
from bagasse.solving.kernel import Array


def _idaes_folder() -> Path:
    home = Path(os.environ["LOCALAPPDATA"], "idaes") if "LOCALAPPDATA" in os.environ else Path.home() / ".idaes"
    return Path(os.environ.get("IDAES_DATA", home), "bin")


def find(name: str) -> str:
    """The path of a solver: on the PATH, beside this Python, or in the IDAES binaries folder."""
    for folder in (None, get_path("scripts"), str(_idaes_folder())):
        if found := shutil.which(name, path=folder):
            return found
    raise InputError(
        f"no solver executable '{name}' is on the PATH or in the IDAES binaries folder. To get Ipopt, run "
        "`conda install -c conda-forge ipopt`; or `idaes get-extensions`, where IDAES supports the system. "
        "Or leave --solver out: the default route has Ipopt built in"
    )


def _environment(path: str) -> dict[str, str]:
    """IDAES's binaries keep their libraries beside them."""
    folder = Path(path).resolve().parent
    if folder != _idaes_folder().resolve():
        return dict(os.environ)
    name = {"win32": "PATH", "darwin": "DYLD_LIBRARY_PATH"}.get(sys.platform, "LD_LIBRARY_PATH")
    return os.environ | {name: os.pathsep.join(filter(None, (str(folder), os.environ.get(name))))}


def _run(path: str, problem: Path) -> Path:
    """Run the executable as AMPL would, in the folder of the NL file. Returns its solution file."""
    options = [f"{name}={value}" for name, value in (OPTIONS | {"tol": 1e-8}).items()]
    command, solution = [str(Path(path).absolute()), problem.name, "-AMPL", *options], problem.with_suffix(".sol")
    try:
        ran = subprocess.run(
            command,
            cwd=problem.parent,
            env=_environment(path),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
    except OSError as error:
        raise InputError(f"{path} cannot be run: {error.strerror}; give another --solver") from None
    if not solution.exists():
        said = " ".join((ran.stderr.strip() or ran.stdout).decode(errors="replace").split())[-400:]
        raise InputError(
            f"{path} wrote no solution file, so it is no Ipopt executable that works; give another --solver. "
            f"It ended with status {ran.returncode}" + f", and said: {said}" * bool(said)
        )
    return solution


@contextmanager
def _posed(program: Program, x: Array, p: Array, freedom: Freedom) -> Iterator[None]:
    """Turn the Pyomo model into the program, and back again."""
    system, (_, weights) = program.system, program.scales(x, p)
    system.load(x, p)
    free = [system.parameters[index] for index in program.free]
    bounds = [variable.bounds for variable in free]
    idle = system.afterthoughts([e for e in (program.objective, *program.margins) if not isinstance(e, float)])
    system.model.add_component("_program", block := Block(concrete=True))
    logger = logging.getLogger("pyomo")
    level = logger.level
    try:
        logger.setLevel(logging.CRITICAL)  # the caller judges the answer, and words the failure
        strain = 0.0
        for variable, low, high, k in zip(free, freedom.lower, freedom.upper, freedom.stiffness, strict=True):
            strain += (float(k) * (variable - variable.value)) ** 2
            variable.unfix()
            variable.bounds = float(low), float(high)
        block.objective = Objective(expr=float(weights[0]) * program.objective + strain)
        block.margins = ConstraintList()
        for index, (weight, margin) in enumerate(
            zip(weights[1 + len(system.equations) :], program.margins, strict=True)
        ):
            if index not in freedom.dropped_margins:
                block.margins.add(float(weight) * margin >= 0)
        for constraint in idle:
            constraint.deactivate()
        yield
    finally:
        logger.setLevel(level)
        system.model.del_component(block)
        for constraint in idle:
            constraint.activate()
        for variable, old in zip(free, bounds, strict=True):
            variable.fix()
            variable.bounds = old


def solve(path: str, program: Program, x: Array, p: Array, freedom: Freedom = NO_FREEDOM) -> tuple[Array, Array, bool]:
    """As `Program.solve`, by the executable at `path`."""
    from pyomo.opt.plugins.sol import ResultsReader_sol
    from pyomo.repn.plugins.nl_writer import NLWriter

    system = program.system

    def values(variables: list[Any]) -> Array:
        return np.array([variable.value for variable in variables], dtype=float)

    with _posed(program, x, p, freedom), tempfile.TemporaryDirectory() as folder:
        problem = Path(folder, "boiler.nl")
        with problem.open("w", newline="") as file:
            written = NLWriter().write(system.model, file, linear_presolve=False, scale_model=False)
        solution = _run(path, problem)
        try:
            answer = ResultsReader_sol()(str(solution))
        except (ValueError, AssertionError, OSError) as error:
            raise InputError(f"{path} did not answer as an Ipopt executable does; give another --solver") from error
        if not len(answer.solution) or answer.solver.status == "error":
            return x, p, False
        for index, variable in enumerate(written.variables):
            variable.set_value(answer.solution(0).variable[f"v{index}"]["Value"], skip_validation=True)
        return values(system.unknowns), values(system.parameters), answer.solver.termination_condition == "optimal"


def route(solver: str, program: Program) -> Callable[..., tuple[Array, Array, bool]]:
    """`Program.solve` by the route that `--solver` names."""
    return program.solve if solver == "auto" else partial(solve, find(solver), program)
