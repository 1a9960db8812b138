#!/usr/bin/env python3
"""Run the LP tests that SciPy, CVXPY, PuLP and Pyomo install, with circuitlp as the solver.

Each failure must be one of the differences that docs/python.md lists, or the exit status is 1.
"""

import contextlib
import io
import itertools
import os
import re
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeAlias
from unittest import SkipTest, TestCase

import circuitlp
import pytest

Tests: TypeAlias = Iterator[tuple[str, Callable[[], object]]]

DIFFERENCES: dict[str, tuple[str, ...]] = {
    "SciPy's errors and warnings": ("test_integrality_without_highs", "test_type_error"),
    "a callback that SciPy's default method lacks": ("test_callback",),
    "iterations counted from the feasible start": ("test_maxiter",),
    "marginals of 0 beside finite differences of 1e-11": ("test_marginals",),
    "options of HiGHS": ("test_invalid_option_values",),
}


def names_of_tests(suite: type) -> list[str]:
    return [name for name in dir(suite) if name.startswith("test")]


def scipy_tests() -> Tests:
    import scipy.optimize
    from scipy.optimize.tests import test_linprog

    # The tests look at the method's name to know what to expect, so it stays that of HiGHS.
    def linprog(*arguments: Any, **keywords: Any) -> Any:
        return circuitlp.linprog(*arguments, **{**keywords, "method": "steepest"})

    test_linprog.linprog = scipy.optimize.linprog = linprog
    suite = test_linprog.TestLinprogHiGHSSimplexDual
    for name in names_of_tests(suite):
        test = getattr(suite(), name)
        marks = [mark for mark in getattr(test, "pytestmark", ()) if mark.name == "parametrize"]
        for values in itertools.product(*(mark.args[1] for mark in marks)):
            yield name, partial(test, *values)


def cvxpy_tests() -> Tests:
    from circuitlp.cvxpy import CircuitLP
    from cvxpy.tests.solver_test_helpers import StandardTestLPs

    for name in names_of_tests(StandardTestLPs):
        yield name, partial(getattr(StandardTestLPs, name), solver=CircuitLP())


def pulp_tests() -> Tests:
    from circuitlp.pulp import CircuitLP
    from pulp.tests.test_pulp import BaseSolverTest

    suite = type("Suite", (BaseSolverTest.PuLPTest,), {"solveInst": CircuitLP})
    for name in names_of_tests(suite):
        yield name, suite(name).debug


def pyomo_tests() -> Tests:
    import pyomo.environ
    from circuitlp.pyomo import CircuitLP
    from pyomo.contrib.solver.solvers import highs

    # Pyomo makes a test for each solver that it suits, so ours takes the place of HiGHS.
    highs.Highs = CircuitLP
    factory = pyomo.environ.SolverFactory
    factory.register("highs_v2")(factory.get_class("circuitlp"))
    from pyomo.contrib.solver.tests.solvers import test_solvers

    for suite in vars(test_solvers).values():
        if isinstance(suite, type) and issubclass(suite, TestCase):
            for name in names_of_tests(suite):
                if found := re.fullmatch(r"(.*)_\d+_highs", name):
                    yield found[1], suite(name).debug


def outcome(name: str, test: Callable[[], object]) -> str:
    try:
        with warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()):
            warnings.simplefilter("ignore")
            test()
    except (ModuleNotFoundError, SkipTest, pytest.skip.Exception, pytest.xfail.Exception):
        return "skipped"
    except (Exception, pytest.fail.Exception) as error:
        if "integer program" in str(error) or "mixed-integer" in str(error):
            return "integer models"
        if "only linear programs" in str(error):
            return "nonlinear models"
        for difference, names in DIFFERENCES.items():
            if name in names:
                return difference
        print(f"  {name} fails: {error!r:.300}")
        return "UNEXPLAINED"
    return "passed"


def main() -> int:
    unexplained = 0
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)  # PuLP's tests leave files
        for package, tests in (
            ("SciPy", scipy_tests),
            ("CVXPY", cvxpy_tests),
            ("PuLP", pulp_tests),
            ("Pyomo", pyomo_tests),
        ):
            outcomes = [outcome(name, test) for name, test in tests()]
            counts = (f"{outcomes.count(kind)} {kind}" for kind in dict.fromkeys(sorted(outcomes)))
            print(f"{package}, {len(outcomes)} tests: {'; '.join(counts)}")
            unexplained += outcomes.count("UNEXPLAINED")
    return 1 if unexplained else 0


if __name__ == "__main__":
    sys.exit(main())
