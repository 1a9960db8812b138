"""relax, in Python and in the command, beside an LP that is built by hand for SciPy."""

import dataclasses
import json
import pickle

import circuitlp
import numpy as np
import pytest
from small_models import FOLDER, draw, least
from support import shared_problems


def least_loosening(model, weights):
    """The least total, and the best objective for it, with a column for each side of each bound."""
    n, size = model.columns, model.columns + model.rows
    stacked = np.vstack([np.eye(n), model.matrix.toarray()])
    lower = np.append(model.column_lower, model.row_lower)
    upper = np.append(model.column_upper, model.row_upper)
    unit, zero = np.eye(size), np.zeros((size, size))
    rows = np.block([[stacked, unit, zero], [stacked, zero, -unit]])
    low, up = np.append(lower, [-np.inf] * size), np.append([np.inf] * size, upper)
    room = np.tile(np.where(np.isnan(weights), 0, np.inf), 2)
    bounds = np.append([-np.inf] * n, 0 * np.ones(2 * size)), np.append([np.inf] * n, room)
    counted = np.append(np.zeros(n), np.tile(np.nan_to_num(weights), 2))
    total = least(counted, rows, low, up, *bounds)
    if total == np.inf:
        return None, None
    sign = 1 if model.sense == "minimize" else -1
    cost = np.append(sign * model.cost, np.zeros(2 * size))
    rows, low, up = np.vstack([rows, counted]), [*low, -np.inf], [*up, total + 1e-9]
    return total, sign * least(cost, rows, low, up, *bounds) + model.offset


def test_seeded_models_agree_with_an_independent_lp():
    seen = set()
    for seed in range(150):
        rng = np.random.default_rng(seed)
        model = draw(rng, feasible=False)
        weights = np.append([np.nan] * model.columns, np.ones(model.rows))
        if seed % 2:
            weights = rng.choice([np.nan, 0.5, 1, 3], weights.size)
        found = circuitlp.relax(model, weights=weights if seed % 2 else None)
        assert circuitlp.verify(model, found) == [], seed
        total, best = least_loosening(model, weights)
        seen.add((found.status, bool(total)))
        if total is None:
            assert (found.status, found.total, found.model) == ("infeasible", None, None), seed
            continue
        assert found.total == pytest.approx(total, abs=1e-7), seed
        assert all(move["amount"] > 0 for move in found.relaxation)
        again = circuitlp.solve(found.model)
        assert again.status == found.status == ("optimal" if np.isfinite(best) else "unbounded")
        if np.isfinite(best):
            assert found.objective == pytest.approx(best, abs=1e-5), seed
            assert again.objective == pytest.approx(best, abs=1e-5), seed
    assert seen >= {("optimal", True), ("optimal", False), ("infeasible", False)}


def test_three_causes_are_told_apart(command, tmp_path):
    model, result, loose = FOLDER / "three-causes.lp", tmp_path / "r.json", tmp_path / "loose.lp"
    page = tmp_path / "page.html"
    text = command("relax", model, "--json", result, "--output", loose, "--report", page).stdout
    assert "Cause 3 of 3" in text and "The rows behind it: store(11), safety." in text
    assert "Cause 3 of 3" in page.read_text()
    moves = json.loads(result.read_text())["relaxation"]
    totals = [sum(m["amount"] for m in moves if m["cause"] == cause) for cause in range(3)]
    assert sorted(totals) == pytest.approx([70, 130, 172])
    assert "which is the least" in command("verify", model, result).stdout
    assert "optimal" in command("solve", loose).stdout


@pytest.fixture
def short():
    return circuitlp.Model(
        [1, 2],
        [[1, 1], [1, 0]],
        row_lower=[10, -np.inf],
        row_upper=[np.inf, 3],
        column_upper=[8, 4],
        column_names=["own", "hired"],
        row_names=["demand", "hours"],
    )


def test_only_what_has_a_weight_gives_way(short):
    found = circuitlp.relax(short, weights={"hired": 5, "demand": 9})
    move = {"kind": "column", "name": "hired", "side": "upper", "amount": 3, "cause": 0}
    assert (found.relaxation, found.total, found.objective) == ([move], 15, 17)
    assert "'hired' (upper) by 3" in repr(pickle.loads(pickle.dumps(found)))


def test_a_model_that_no_allowed_loosening_mends(command, short, tmp_path):
    circuitlp.write_model(path := tmp_path / "m.lp", short)
    (weights := tmp_path / "w.txt").write_text("own 1\n")
    result, loose = tmp_path / "r.json", tmp_path / "loose.lp"
    done = command("relax", path, "--weights", weights, "--json", result, "--output", loose)
    assert "No loosening" in done.stdout and "was not written" in done.stderr
    assert not loose.exists()
    assert "however the allowed bounds" in command("verify", path, result).stdout


@pytest.mark.parametrize("weight", [0, -1])
def test_a_weight_must_be_positive(short, weight):
    with pytest.raises(ValueError, match="the weight of row hours"):
        circuitlp.relax(short, weights={"hours": weight})


def test_crossed_bounds_are_loosened_or_named():
    model = circuitlp.Model([1], [[1]], column_lower=[5], column_upper=[2], row_upper=[9])
    assert "crossed bounds" in circuitlp.relax(model).warnings[0]
    found = circuitlp.relax(model, weights={"x1": 2})
    assert (found.total, found.objective, circuitlp.verify(model, found)) == (6, 2, [])


def test_verify_finds_a_loosening_that_is_too_small_or_too_large(short):
    found = circuitlp.relax(short)
    ((bound, amount, cause),) = found._moves

    def faults(new):
        changed = dataclasses.replace(found, _moves=((bound, new, cause),), total=new)
        return " ".join(circuitlp.verify(short, changed))

    assert "violates" in faults(amount - 1)
    assert "no smaller total" in faults(amount + 1)


def test_a_limit_claims_no_least(short):
    found = circuitlp.relax(short, time_limit=0)
    assert (found.status, found.duals, circuitlp.verify(short, found)) == ("time_limit", None, [])


def test_a_conflict_points_to_relax_and_has_a_report(command, tmp_path):
    done = command("conflict", FOLDER / "three-causes.lp", "--report", tmp_path / "page.html")
    assert "circuitlp relax" in done.stdout
    assert "cannot hold together" in (tmp_path / "page.html").read_text()


@pytest.mark.parametrize(("path", "expected"), shared_problems("infeasible"))
def test_every_infeasible_netlib_problem_is_mended(path, expected, tmp_path):
    model = circuitlp.read_model(path)
    found = circuitlp.relax(model)
    assert found.duals is not None and circuitlp.verify(model, found) == []
    circuitlp.write_model(tmp_path / "loose.mps", found.model)
    again = circuitlp.solve(circuitlp.read_model(tmp_path / "loose.mps"), method="hybrid")
    assert again.status == found.status != "infeasible"
