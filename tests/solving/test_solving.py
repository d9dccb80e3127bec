"""The solvers, on tiny models; and the two routes against each other."""

import signal
from shutil import which

import numpy as np
import pytest
from boilers import ARRANGEMENTS, POUNCE, case, rated
from pyomo.core import ConcreteModel, Constraint, Objective, Var, atan, exp, value
from pyomo.environ import SolverFactory, assert_optimal_termination
from pytest import approx

import bagasse
from bagasse.solving.interrupts import deferred
from bagasse.solving.ipopt import Program
from bagasse.solving.newton import Newton
from bagasse.solving.system import System


def tiny(*equations):
    m = ConcreteModel()
    m.a, m.b, m.c, m.p = (Var(initialize=1.0) for _ in range(4))
    m.p.fix()
    m.equations = Constraint(range(len(equations)), rule=lambda m, i: equations[i](m))
    return m, System(m, [], {})


def test_copies_and_definitions_are_eliminated():
    m, system = tiny(lambda m: m.a == m.b, lambda m: m.c == m.b**3, lambda m: m.c + m.a == m.p)
    assert (len(system.unknowns), len(system.equations)) == (1, 1)
    x, converged = Newton(system).solve(np.ones((2, 1)), np.array([[10.0], [30.0]]))
    assert converged.all()
    assert x.ravel() == approx([2, 3])
    system.load(x[0], np.array([10.0]))
    assert (value(m.a), value(m.b), value(m.c)) == approx((2, 2, 8))


def test_a_loop_of_definitions_is_torn():
    _, system = tiny(lambda m: m.a == exp(-m.b), lambda m: m.b == m.p * m.a)
    x, _ = Newton(system).solve(np.ones((1, 1)), np.ones((1, 1)))
    assert x[0, 0] == approx(0.5671432904)  # the omega constant


def test_a_singular_point_spoils_no_other():
    _, system = tiny(lambda m: m.p * m.a == 6)
    x, converged = Newton(system).solve(np.ones((3, 1)), np.array([[2.0], [0.0], [3.0]]))
    assert converged.tolist() == [True, False, True]
    assert x[converged, 0] == approx([3, 2])


def test_points_that_start_from_their_neighbours_reach_their_own_solutions():
    _, system = tiny(lambda m: m.a**3 + m.a == m.p)
    roots = np.linspace(1, 3, 500)[:, None]
    p, newton = roots**3 + roots, Newton(system)
    x, converged = newton.solve_near(p, p, system.start)
    assert converged.all()
    assert x == approx(roots, rel=1e-9)
    assert newton.solve_near(p[:100], p[:100], system.start) is None  # too few to be worth it


def test_continuation_and_ipopt_reach_what_newton_misses():
    _, system = tiny(lambda m: atan(m.a - m.p) == 0)
    start, p, newton = np.array([[30.0]]), np.array([[2.0]]), Newton(system)
    assert not newton.solve(start, p)[1][0]
    x, reached = newton.continuation(start, p)
    assert (reached[0], x[0, 0]) == (True, approx(2))
    assert Program(system).solve(start[0], p[0])[0] == approx([2])


@pytest.mark.parametrize("name", [*ARRANGEMENTS, "everything"])
@pytest.mark.parametrize("given", [case, rated])
@pytest.mark.slow
def test_the_two_routes_agree(name, given):
    compiled, by_file = (bagasse.solve(given(name), solver) for solver in ("auto", POUNCE))
    assert by_file.values == approx(compiled.values, rel=1e-6, abs=1e-5)


def test_a_built_model_goes_to_any_pyomo_solver():
    m = bagasse.build(rated("arrangement-4"))
    m.quantity["steam.flow"].fix(45.0)
    m.nothing = Objective(expr=0)
    assert_optimal_termination(SolverFactory("ipopt", executable=POUNCE).solve(m))
    expected = bagasse.solve(rated("arrangement-4").set({"steam.flow": "45 kg/s"}))
    assert 100 * value(m.quantity["efficiency.exergy"]) == approx(expected["efficiency.exergy"])
    assert bagasse.solve(rated("arrangement-4"))["steam.flow"] == 55.56  # the model was the caller's own


def test_the_file_route_refuses_an_unphysical_root():
    too_cold = case("arrangement-2", {"economizer.gas_out": 110})
    with pytest.raises(bagasse.InfeasibleError) as by_file:
        bagasse.solve(too_cold, POUNCE)
    with pytest.raises(bagasse.InfeasibleError) as compiled:
        bagasse.solve(too_cold)
    assert by_file.value.code == compiled.value.code
    assert "economizer" in by_file.value.names
    assert "110 °C" in str(by_file.value)
    assert "120 °C" in str(by_file.value)  # the water that enters


def test_an_interrupt_waits_for_the_end_of_the_block():
    done, before = [], signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt), deferred():
        signal.raise_signal(signal.SIGINT)
        done.append(True)
    assert (done, signal.signal(signal.SIGINT, before)) == ([True], signal.default_int_handler)


def test_a_missing_executable_says_how_to_get_one():
    with pytest.raises(bagasse.InputError, match="idaes get-extensions"):
        bagasse.solve(case("plain"), "no-such-solver")


@pytest.mark.skipif(not which("true"), reason="needs a program that does nothing")
def test_a_program_that_is_no_solver_is_not_the_cases_fault():
    with pytest.raises(bagasse.InputError, match="not a working Ipopt executable") as refusal:
        bagasse.solve(case("plain"), "true")
    assert refusal.value.code == "solver-wrote-no-solution"


def test_whole_columns_give_what_casadi_gives_point_by_point():
    from bagasse.cases.case import definition_of
    from bagasse.engine.problem import problem_of

    definition = definition_of(bagasse.size(bagasse.load("arrangement-4")))
    problem, flows = problem_of(definition), np.linspace(20, 70, 1200)
    points = problem.solve(problem.parameters(definition, {"steam.flow": flows}, len(flows)))
    kernel = problem.system.kernel(problem.judge.results, problem.system.jacobian)
    assert kernel._columnwise.is_complete
    for whole, few in zip(kernel(points.x, points.p), kernel(points.x[::40], points.p[::40]), strict=True):
        np.testing.assert_allclose(whole[::40], few, rtol=1e-9, atol=1e-7)
