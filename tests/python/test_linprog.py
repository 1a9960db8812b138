"""circuitlp.linprog beside SciPy's."""

import inspect
from collections import Counter

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from circuitlp import linprog
from numpy.testing import assert_allclose

POLYGON = {"c": [-3, -2], "A_ub": [[-1, 2], [1, 3], [1, 1], [2, -1]], "b_ub": [8, 17, 9, 12]}
PARTS = ("ineqlin", "eqlin", "lower", "upper")
FORMS = (
    np.asarray,
    np.ndarray.tolist,
    np.asfortranarray,
    scipy.sparse.csr_array,
    scipy.sparse.csc_matrix,
    scipy.sparse.coo_array,
    scipy.sparse.lil_matrix,
)


def random_lp(seed):
    """Odd seeds have small integers, and so ties. Most are feasible, around a planted point."""
    random = np.random.default_rng(seed)

    def draw(*shape):
        return random.integers(-4, 5, shape) * 1.0 if seed % 2 else random.normal(0, 2, shape)

    n = random.integers(1, 13)
    x = draw(n)
    A_ub, A_eq = (
        draw(rows, n) * (random.random((rows, n)) < 0.7)
        for rows in (random.integers(0, 16), random.integers(0, n // 2 + 1))
    )
    b_ub = A_ub @ x + (abs(draw(len(A_ub))) if random.random() < 0.7 else draw(len(A_ub)))
    lower = np.where(random.random(n) < 0.6, x - abs(draw(n)), -np.inf)
    upper = np.where(random.random(n) < 0.3, x + abs(draw(n)), np.inf)
    bounds = np.column_stack((lower, upper))
    return {
        "c": draw(n),
        "A_ub": A_ub,
        "b_ub": b_ub,
        "A_eq": A_eq,
        "b_eq": A_eq @ x,
        "bounds": bounds,
    }


def has_unique_marginals(lp, answer):
    """So it is when the constraints that are tight at an optimum are linearly independent."""
    identity = np.eye(len(lp["c"]))
    normals = np.vstack((lp["A_ub"], lp["A_eq"], identity, identity))
    tight = normals[np.concatenate([answer[part].residual for part in PARTS]) < 1e-6]
    return len(tight) == 0 or np.linalg.matrix_rank(tight, tol=1e-5) == len(tight)


def test_agrees_with_scipy_on_2000_seeded_lps():
    seen = Counter()
    for seed in range(2000):
        lp = random_lp(seed)
        # With presolve, HiGHS calls some unbounded problems infeasible.
        theirs = scipy.optimize.linprog(**lp, options={"presolve": False})
        if theirs.status == 4:
            theirs = scipy.optimize.linprog(**lp)
        form = FORMS[seed % len(FORMS)]
        ours = linprog(**lp | {"A_ub": form(lp["A_ub"]), "A_eq": form(lp["A_eq"])})
        assert (ours.status, ours.success) == (theirs.status, theirs.success), seed
        seen[ours.status] += 1
        if ours.status != 0:
            continue
        assert ours.fun == pytest.approx(theirs.fun, rel=1e-8, abs=1e-8), seed
        assert_allclose(ours.slack, lp["b_ub"] - lp["A_ub"] @ ours.x, atol=1e-9)
        assert_allclose(ours.con, 0, atol=1e-7)
        assert min(ours[part].residual.min(initial=0) for part in PARTS) > -1e-7, seed
        if has_unique_marginals(lp, theirs):
            seen["unique"] += 1
            for part in PARTS:
                close = {"rtol": 1e-6, "atol": 1e-7, "err_msg": f"{part} of seed {seed}"}
                assert_allclose(ours[part].marginals, theirs[part].marginals, **close)
    assert min(seen[kind] for kind in (0, 2, 3, "unique")) > 200, seen


def test_has_the_arguments_and_fields_of_scipy():
    assert [*inspect.signature(linprog).parameters] == [
        *inspect.signature(scipy.optimize.linprog).parameters
    ]
    ours, theirs = linprog(**POLYGON), scipy.optimize.linprog(**POLYGON)
    assert isinstance(ours, scipy.optimize.OptimizeResult)
    assert ours.keys() >= {key for key in theirs if not key.startswith("mip_")}
    for part in PARTS:
        assert_allclose(ours[part].residual, theirs[part].residual, atol=1e-12)
    assert "successfully" in repr(ours)


@pytest.mark.parametrize(
    "arguments",
    [
        {"bounds": None},
        {"bounds": []},
        {"bounds": (1, 3)},
        {"bounds": [(1, 3)]},
        {"bounds": [[1], [3]]},
        {"bounds": [(None, 2), (0, None)]},
        {"bounds": (None, None)},
        {"bounds": (3, 1)},
        {"bounds": (0, 1e20), "b_ub": [8, 1e30, 1e30, 1e30]},
        {"bounds": (-1e30, 0), "c": [1, 1]},
        {"bounds": (np.inf, np.inf)},
        {"bounds": [(0, 1), (None, -np.inf)]},
        {"c": [[-2, -3]], "b_ub": [[8], [17], [9], [12]]},
        {"c": 1, "A_ub": [[-1]], "b_ub": -2},
        {"A_ub": None, "b_ub": None},
        {"A_eq": np.empty((0, 2)), "b_eq": []},
        {"A_eq": scipy.sparse.coo_array(([1, 1, 1], ([0, 0, 0], [0, 0, 1]))), "b_eq": [4]},
        {"integrality": np.zeros(2)},
    ],
    ids=str,
)
def test_reads_arguments_as_scipy_does(arguments):
    ours, theirs = linprog(**POLYGON | arguments), scipy.optimize.linprog(**POLYGON | arguments)
    assert ours.status == theirs.status
    if theirs.success:
        assert_allclose(ours.x, theirs.x, atol=1e-12)


@pytest.mark.parametrize(
    ("argument", "value"),
    [
        ("c", [1, np.nan]),
        ("c", [1, None]),
        ("c", [[1, 2], [3, 4]]),
        ("c", []),
        ("c", ["1", "2"]),
        ("c", [1j, 2]),
        ("A_ub", [[1, 2], [3]]),
        ("A_ub", np.ones((4, 3))),
        ("A_ub", [1, 2]),
        ("A_ub", np.full((4, 2), np.inf)),
        ("A_ub", scipy.sparse.csr_array(np.full((4, 2), np.nan))),
        ("A_eq", scipy.sparse.csc_array(np.ones((1, 3)))),
        ("b_ub", [1, 2, 3]),
        ("b_ub", None),
        ("b_ub", [1, 2, 3, np.nan]),
        ("b_eq", [1]),
        ("bounds", [(0, 1)] * 3),
        ("bounds", [(0, 1), (0,)]),
        ("x0", [1]),
        ("x0", [1, np.nan]),
        ("x0", [100, 100]),
        ("integrality", [0, 1]),
        ("method", "newton"),
    ],
    ids=str,
)
def test_a_bad_argument_is_named(argument, value):
    with pytest.raises(ValueError, match=rf"^{argument}\b"):
        linprog(**POLYGON | {argument: value})


def test_walks_from_x0_and_shows_each_step():
    x0, states = np.array([1.0, 1.0]), []
    answer = linprog(**POLYGON, x0=x0, callback=states.append)
    assert x0.tolist() == [1, 1]
    assert_allclose(states[0].x, [17 / 3, 10 / 3])  # through the interior, along (2, 1)
    assert [state.nit for state in states] == [*range(1, answer.nit + 1)]
    for state in states:
        assert state.fun == pytest.approx(np.dot(POLYGON["c"], state.x))
        assert_allclose(state.slack, POLYGON["b_ub"] - POLYGON["A_ub"] @ state.x, atol=1e-12)
    assert answer.fun == pytest.approx(states[-1].fun) == -25
    assert linprog(**POLYGON, x0=[7, 2]).nit == 0


def raise_stop_iteration(state):
    raise StopIteration


@pytest.mark.parametrize(
    "how",
    [
        {"callback": lambda state: True},
        {"callback": raise_stop_iteration},
        {"options": {"maxiter": 1}},
    ],
)
def test_stopping_keeps_a_feasible_point(how):
    answer = linprog(**POLYGON, x0=[1, 1], **how)
    assert (answer.status, answer.success, answer.nit) == (1, False, 1)
    assert_allclose(answer.x, [17 / 3, 10 / 3])
    assert answer.ineqlin.marginals is None


def test_gives_the_ray_or_the_proof():
    unbounded = linprog([-1, 0], A_eq=[[1, -2]], b_eq=[1])
    assert unbounded.status == 3
    assert unbounded.ray[0] == pytest.approx(2 * unbounded.ray[1]) and unbounded.ray[0] > 0
    infeasible = linprog([0, 0], [[1, 1]], [1], [[1, 1]], [2], bounds=(None, None))
    assert (infeasible.status, infeasible.x, infeasible.fun) == (2, None, None)
    assert_allclose(infeasible.farkas / infeasible.farkas[1], [-1, 1])


def test_what_belongs_to_scipy_alone_is_a_warning(capsys):
    with pytest.warns(scipy.optimize.OptimizeWarning, match="no method 'highs'") as caught:
        assert linprog(**POLYGON, method="HiGHS").success
    assert caught[0].filename == __file__
    with pytest.warns(scipy.optimize.OptimizeWarning, match="ignored: presolve"):
        assert linprog(**POLYGON, options={"presolve": True, "disp": True}).success
    assert "successfully" in capsys.readouterr().out


def test_nan_in_bounds_is_no_bound():
    bounds = np.array([(None, 3), (0, None)], dtype=float)
    assert linprog([1, -1], [[-1, 0], [0, 1]], [5, 7], bounds=bounds).x.tolist() == [-5, 7]


@pytest.mark.parametrize("method", ["steepest", "simplex"])
def test_maxiter_and_the_callback_count_the_same_iterations(method):
    random = np.random.default_rng(1)
    problem = -random.uniform(1, 2, 20), random.uniform(0, 1, (15, 20)), np.ones(15)
    states = []
    whole = linprog(*problem, method=method, callback=states.append)
    assert [state.nit for state in states] == list(range(1, whole.nit + 1))
    assert states[-1].x == pytest.approx(whole.x)
    assert states[0].complete is False
    for limit in (0, 2):
        part = linprog(*problem, method=method, options={"maxiter": limit})
        assert (part.status, part.nit) == (1, limit)
        assert part.message.startswith("Iteration limit")
        assert part.slack.min() >= -1e-9
    assert linprog(*problem, method=method, callback=lambda _: True).nit == 1


def test_repair_takes_an_infeasible_x0():
    assert linprog([-1], [[1]], [2], x0=[9], options={"repair": True}).fun == -2
