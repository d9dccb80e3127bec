"""Solve a program with an Ipopt executable, which is what `--solver` asks for.

Pyomo writes the model to an NL file, which is the AMPL format that such solvers read. The
executable writes its answer to a SOL file, which Pyomo reads back.

A `program` is an optimisation problem: an objective, the model's equations, and margins that must not be
negative. `x` holds one point's unknowns and `p` its parameters. A `freedom` gives the bounds of the parameters
that may move, and the stiffness that holds each near its value.
"""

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
from bagasse.messages import N_, Level, Message, Template
from bagasse.solving.ipopt import NO_FREEDOM, OPTIONS, Freedom, Program
from bagasse.solving.kernel import Array

_OPTIONS = OPTIONS | {"tol": 1e-8}
_LIBRARY_PATH_VARIABLES = {"win32": "PATH", "darwin": "DYLD_LIBRARY_PATH"}
_LONGEST_QUOTE = 400  # characters of the solver's own output that an error repeats

_SOLVER_NOT_FOUND = Template(
    "solver-not-found",
    Level.INPUT,
    N_(
        "The solver '{solver}' was not found on the PATH or in the IDAES binaries folder. "
        "Leave out --solver to use the built-in Ipopt. "
        "To install a separate Ipopt, run `conda install -c conda-forge ipopt`. "
        "If IDAES supports your system, you can run `idaes get-extensions` instead."
    ),
)
_SOLVER_CANNOT_RUN = Template(
    "solver-cannot-be-run",
    Level.INPUT,
    N_(
        "The solver {path} cannot be run ({cause}). "
        "Give another --solver, or leave out --solver to use the built-in Ipopt."
    ),
)
_NO_SOLUTION_FILE = Template(
    "solver-wrote-no-solution",
    Level.INPUT,
    N_(
        "The solver {path} ended with status {status}, and wrote no solution file. "
        "So it is not a working Ipopt executable. "
        "Give another --solver, or leave out --solver to use the built-in Ipopt."
    ),
)
_SOLVER_OUTPUT = Template("solver-failed-with-output", Level.INPUT, N_("{failure} The solver printed: {output}"))
_UNREADABLE_SOLUTION = Template(
    "solver-answer-unreadable",
    Level.INPUT,
    N_(
        "The answer of the solver {path} cannot be read. So it is not a working Ipopt executable. "
        "Give another --solver, or leave out --solver to use the built-in Ipopt."
    ),
)


def route(solver: str, program: Program) -> Callable[..., tuple[Array, Array, bool]]:
    """Return a function like `program.solve` that uses the named executable, or the built-in Ipopt for "auto"."""
    if solver == "auto":
        return program.solve
    return partial(solve, find(solver), program)


def find(name: str) -> str:
    """Return the path of a solver. Look on the PATH, then beside this Python, then in the IDAES binaries folder."""
    for folder in (None, get_path("scripts"), str(_idaes_folder())):  # None is the PATH
        path = shutil.which(name, path=folder)
        if path:
            return path
    raise InputError(_SOLVER_NOT_FOUND(solver=name))


def solve(path: str, program: Program, x: Array, p: Array, freedom: Freedom = NO_FREEDOM) -> tuple[Array, Array, bool]:
    """Run the executable at `path` from a start. Return the last x and p, and whether they are a local optimum."""
    from pyomo.repn.plugins.nl_writer import NLWriter

    system = program.system
    with _model_as_program(program, x, p, freedom), tempfile.TemporaryDirectory() as folder:
        problem_file = Path(folder, "boiler.nl")
        with problem_file.open("w", newline="") as file:
            written = NLWriter().write(system.model, file, linear_presolve=False, scale_model=False)
        solution_file = _run(path, problem_file)
        answer = _read_answer(path, solution_file)
        if not len(answer.solution) or answer.solver.status == "error":
            return x, p, False
        for index, variable in enumerate(written.variables):
            variable.set_value(answer.solution(0).variable[f"v{index}"]["Value"], skip_validation=True)
        is_optimal = answer.solver.termination_condition == "optimal"
        return _values(system.unknowns), _values(system.parameters), is_optimal


def _values(variables: list[Any]) -> Array:
    """Return the values that some Pyomo variables now hold."""
    return np.array([variable.value for variable in variables], dtype=float)


def _idaes_folder() -> Path:
    """Return the folder in which `idaes get-extensions` puts its solvers."""
    if "IDAES_DATA" in os.environ:
        return Path(os.environ["IDAES_DATA"], "bin")
    if "LOCALAPPDATA" in os.environ:
        return Path(os.environ["LOCALAPPDATA"], "idaes", "bin")
    return Path.home() / ".idaes" / "bin"


def _environment(path: str) -> dict[str, str]:
    """Return the environment for running a solver. A solver from IDAES must find the libraries in its own folder."""
    environment = dict(os.environ)
    folder = Path(path).resolve().parent
    if folder == _idaes_folder().resolve():
        variable = _LIBRARY_PATH_VARIABLES.get(sys.platform, "LD_LIBRARY_PATH")
        folders = [str(folder)]
        if environment.get(variable):
            folders.append(environment[variable])
        environment[variable] = os.pathsep.join(folders)
    return environment


def _run(path: str, problem_file: Path) -> Path:
    """Run the executable as AMPL would, in the folder of the NL file. Return the solution file."""
    options = [f"{name}={value}" for name, value in _OPTIONS.items()]
    command = [str(Path(path).absolute()), problem_file.name, "-AMPL", *options]
    try:
        process = subprocess.run(
            command,
            cwd=problem_file.parent,
            env=_environment(path),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
    except OSError as error:
        raise InputError(_SOLVER_CANNOT_RUN(path=path, cause=error.strerror)) from None
    solution_file = problem_file.with_suffix(".sol")
    if not solution_file.exists():
        raise InputError(_failure(path, process))
    return solution_file


def _failure(path: str, process: subprocess.CompletedProcess[bytes]) -> Message:
    """Say that a solver wrote no solution, and repeat the end of what it printed."""
    failure = _NO_SOLUTION_FILE(path=path, status=str(process.returncode))
    printed = process.stderr.strip() or process.stdout
    on_one_line = " ".join(printed.decode(errors="replace").split())
    if not on_one_line:
        return failure
    return _SOLVER_OUTPUT(failure=failure, output=on_one_line[-_LONGEST_QUOTE:])


def _read_answer(path: str, solution_file: Path) -> Any:
    """Read the solution file that the executable at `path` wrote."""
    from pyomo.opt.plugins.sol import ResultsReader_sol

    try:
        return ResultsReader_sol()(str(solution_file))
    except (ValueError, AssertionError, OSError) as error:
        raise InputError(_UNREADABLE_SOLUTION(path=path)) from error


@contextmanager
def _model_as_program(program: Program, x: Array, p: Array, freedom: Freedom) -> Iterator[None]:
    """Inside a `with` statement, make the Pyomo model ready for the executable. Restore the model afterwards.

    The model gets the start, the objective and the margins. The parameters that may move are unfixed, and the
    constraints that only define results are turned off.
    """
    system = program.system
    _, weights = program.scales(x, p)
    system.load(x, p)
    free_variables = [system.parameters[place] for place in program.free]
    old_bounds = [variable.bounds for variable in free_variables]
    expressions = [each for each in (program.objective, *program.margins) if not isinstance(each, float)]
    unneeded = system.unneeded_constraints(expressions)
    block = Block(concrete=True)
    system.model.add_component("_program", block)
    logger = logging.getLogger("pyomo")
    old_level = logger.level
    try:
        logger.setLevel(logging.CRITICAL)  # the caller judges the answer, and words the failure
        penalty = _unfix(free_variables, freedom)
        block.objective = Objective(expr=float(weights[0]) * program.objective + penalty)
        block.margins = ConstraintList()
        margin_weights = weights[1 + len(system.equations) :]
        for index, margin in enumerate(program.margins):
            if index not in freedom.dropped_margins:
                block.margins.add(float(margin_weights[index]) * margin >= 0)
        for constraint in unneeded:
            constraint.deactivate()
        yield
    finally:
        logger.setLevel(old_level)
        system.model.del_component(block)
        for constraint in unneeded:
            constraint.activate()
        for variable, bounds in zip(free_variables, old_bounds, strict=True):
            variable.fix()
            variable.bounds = bounds


def _unfix(variables: list[Any], freedom: Freedom) -> Any:
    """Let some fixed variables move within their bounds. Return the penalty for moving them, as an expression."""
    penalty = 0.0
    for index, variable in enumerate(variables):
        penalty += (float(freedom.stiffness[index]) * (variable - variable.value)) ** 2
        variable.unfix()
        variable.bounds = (float(freedom.lower[index]), float(freedom.upper[index]))
    return penalty
