#!/usr/bin/env python3
"""Test circuitlp as the solver of other tools.

SciPy, CVXPY, PuLP and Pyomo install LP tests of their own. Each failure must be one of the
differences that docs/python.md lists, or the exit status is 1.

cobrapy needs pandas 2 and PyPSA pandas 3, so each gets an environment of its own. There it runs its
file of tests/ecosystem, its benchmark on a small model, and its sample in docs/python.md.
"""

import argparse
import contextlib
import io
import itertools
import os
import re
import subprocess
import sys
import tempfile
import venv
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias
from unittest import SkipTest, TestCase

import circuitlp
import pytest

Tests: TypeAlias = Iterator[tuple[str, Callable[[], object]]]

ROOT = Path(__file__).resolve().parents[1]
BENCHMARKS = {
    "cobra": ("cobra_analyses.py", "textbook"),
    "pypsa": ("pypsa_dispatch.py", "--buses=6", "--hours=72"),
}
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


SUITES = {"scipy": scipy_tests, "cvxpy": cvxpy_tests, "pulp": pulp_tests, "pyomo": pyomo_tests}


def passes_its_own_tests(tool: str) -> bool:
    outcomes = [outcome(name, test) for name, test in SUITES[tool]()]
    counts = (f"{outcomes.count(kind)} {kind}" for kind in dict.fromkeys(sorted(outcomes)))
    print(f"{tool}, {len(outcomes)} tests: {'; '.join(counts)}", flush=True)
    return "UNEXPLAINED" not in outcomes


def passes_in_its_environment(tool: str, environment: Path) -> bool:
    python = environment / "bin" / "python"
    if not python.exists():
        venv.create(environment, with_pip=True, symlinks=True)
    pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    subprocess.run([python, *pip, "-r", ROOT / "scripts" / "packages" / f"{tool}.txt"], check=True)
    # The environment imports the same build as this script, here and in the benchmarks.
    (packages,) = environment.glob("lib/python*/site-packages")
    (packages / "circuitlp").unlink(missing_ok=True)
    (packages / "circuitlp").symlink_to(Path(circuitlp.__file__).parent)

    manual = (ROOT / "docs" / "python.md").read_text()
    (sample,) = re.findall(
        rf"test: file with_{tool}.py -->\n```python\n(.*?)```", manual, re.DOTALL
    )
    done = subprocess.run([python, "-c", sample], capture_output=True, text=True)
    claims = re.findall(r"# prints (.+)", sample)
    if not (holds := done.returncode == 0 and all(claim in done.stdout for claim in claims)):
        print(f"The sample for {tool} fails:\n{done.stdout}{done.stderr}", flush=True)
    script, *arguments = BENCHMARKS[tool]
    statuses = [
        subprocess.call([python, "-m", "pytest", "-q", ROOT / f"tests/ecosystem/test_{tool}.py"]),
        subprocess.call([python, ROOT / "bench" / script, *arguments]),
    ]
    return holds and not any(statuses)


def main() -> int:
    tools = [*SUITES, *BENCHMARKS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=tools, default=tools)
    parser.add_argument(
        "--environments",
        type=Path,
        default=ROOT / "build" / "environments",
        help="where those of cobrapy and PyPSA are kept (default build/environments)",
    )
    args = parser.parse_args()
    environments = args.environments.absolute()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)  # PuLP's tests leave files
        passed = [
            passes_its_own_tests(tool)
            if tool in SUITES
            else passes_in_its_environment(tool, environments / tool)
            for tool in args.only
        ]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
