"""Rules other than steepest descent, and the user's own."""

import json

import circuitlp
import numpy as np
import pytest
from small_models import FOLDER, draw, least_of, sign_of
from support import shared_problems


def walked(model, **options):
    steps = []
    result = circuitlp.solve(model, callback=steps.append, **options)
    assert circuitlp.verify(model, result) == []
    return result, steps


def rooms(model, x, g):
    """For each variable that g moves, how far g can go before its bound."""
    stacked = np.vstack([np.eye(model.columns), model.matrix.toarray()])
    lower = np.append(model.column_lower, model.row_lower)
    upper = np.append(model.column_upper, model.row_upper)
    rate = stacked @ g
    moves = abs(rate) > 1e-9
    return np.maximum((np.where(rate > 0, upper, lower) - stacked @ x)[moves] / rate[moves], 0)


SCORES = {
    "dantzig": lambda gain, room: gain,
    "deepest": lambda gain, room: gain * room.min(),
    "ratio-greedy": lambda gain, room: gain / (1 / room).sum(),
}


@pytest.mark.parametrize("rule", SCORES)
def test_each_step_follows_the_circuit_that_scores_best(rule):
    count = 0
    for seed in range(80):
        model, x = draw(np.random.default_rng(seed), boxed=True)
        result, steps = walked(model, start=x, rule=rule)
        best = sign_of(model) * least_of(model, sign_of(model) * model.cost) + model.offset
        assert (result.status, result.rule, result.phases) == ("optimal", rule, ()), seed
        assert result.objective == pytest.approx(best, abs=1e-7)
        circuits = [
            s * np.array(g, float) for g in circuitlp.enumerate_circuits(model) for s in (1, -1)
        ]
        for step in steps[:4]:
            scores = {}
            for k, g in enumerate(circuits):
                if (room := rooms(model, x, g)).min() > 1e-9:
                    scores[k] = SCORES[rule](-sign_of(model) * model.cost @ g, room)
            unit = step.direction / abs(step.direction).max()
            (own,) = (k for k in scores if np.allclose(circuits[k] / abs(circuits[k]).max(), unit))
            assert scores[own] == pytest.approx(max(scores.values()), rel=1e-6), seed
            assert step.length == pytest.approx(rooms(model, x, step.direction).min())
            x, count = step.x, count + 1
    assert count > 80


def test_every_ratio_greedy_step_has_a_true_bound():
    seen = set()
    for seed in range(150):
        model, x = draw(np.random.default_rng(seed))
        result, steps = walked(model, start=x, rule="ratio-greedy")
        best = least_of(model, sign_of(model) * model.cost)
        assert result.status == ("optimal" if np.isfinite(best) else "unbounded"), seed
        seen.add(result.status)
        for step in steps:
            assert sign_of(model) * (step.bound - model.offset) <= best + 1e-9, seed
    assert seen == {"optimal", "unbounded"}


def test_limits_and_a_gap_end_a_walk_with_its_bound():
    model = circuitlp.generate("transport", 8, 12)
    best = circuitlp.solve(model).objective
    for status, option in {"step_limit": {"max_steps": 3}, "within_gap": {"gap": 0.1}}.items():
        result, steps = walked(model, rule="ratio-greedy", **option)
        assert (result.status, result.steps) == (status, len(steps))
        assert result.bound <= best < result.objective
    assert result.gap <= 0.1
    assert circuitlp.solve(model, rule="ratio-greedy", time_limit=0).status == "time_limit"
    stopped = circuitlp.solve(model, rule="ratio-greedy", callback=lambda step: True)
    assert (stopped.status, stopped.steps) == ("interrupted", 1)


@pytest.mark.parametrize("rule", SCORES)
def test_the_command_traces_and_verifies_a_rule(command, rule, tmp_path):
    model, files = FOLDER / "commitment.lp", (tmp_path / "r.json", tmp_path / "t.jsonl")
    flags = "--json", files[0], "--trace", files[1], "--report", tmp_path / "page.html", "--exact"
    start = "--start", FOLDER / "commitment-plan.txt"
    assert f"by the rule {rule}" in command("solve", model, "--rule", rule, *start, *flags).stdout
    assert json.loads(files[0].read_text())["rule"] == rule
    last = json.loads(files[1].read_text().splitlines()[-1])
    assert "circuit" in last and ("bound" in last) == (rule == "ratio-greedy")
    assert f"Rule: {rule}" in (tmp_path / "page.html").read_text()
    assert "Walk verified" in command("verify", model, *files).stdout
    assert (
        "another method"
        in command("solve", model, "--rule", rule, "--method=hybrid", status=2).stderr
    )


@pytest.mark.parametrize(("workers", "cause"), [(30, "500 columns and rows"), (9, "circuits")])
def test_a_rule_that_lists_circuits_refuses_a_large_model(workers, cause):
    with pytest.raises(ValueError, match=f"the rule deepest must list every circuit.*{cause}"):
        circuitlp.solve(circuitlp.generate("assignment", workers), rule="deepest")


@pytest.fixture
def square():
    names = {"column_names": ["a", "b"], "row_names": ["sum"]}
    return circuitlp.Model([-1, -2], [[1, 1]], row_upper=[3], column_upper=[2, 2], **names)


def test_an_own_rule_takes_maximal_steps_and_is_proved_at_its_end(square):
    directions = iter([{"a": 5}, [0, 1], [-1, 1], None])
    result, steps = walked(square, start=[0, 0], rule=lambda x: next(directions))
    assert [step.x.tolist() for step in steps] == [[2, 0], [2, 1], [1, 2]]
    assert steps[1].blocked_by == (circuitlp.Bound("row", 0, "upper"),)
    assert (result.status, result.rule, result.steps, result.warnings) == ("optimal", "own", 3, ())


def test_a_rule_that_gives_up_early_is_not_optimal(square):
    solver = circuitlp.Solver(square, start=[0, 0], rule=lambda x: [1, 0] if x[0] == 0 else None)
    assert [step.objective for step in solver.steps()] == [-2]
    result = solver.solve()
    assert (result.status, result.x.tolist(), result.row_duals) == ("interrupted", [2, 0], None)
    assert "gave up" in result.warnings[0]


def test_steepest_direction_as_an_own_rule_takes_the_steepest_walk():
    for seed in range(30):
        model, x = draw(np.random.default_rng(seed))
        own, _ = walked(model, start=x, rule=lambda x, m=model: circuitlp.steepest_direction(m, x))
        usual = circuitlp.solve(model, start=x)
        assert own.status == usual.status, seed
        assert own.status == "unbounded" or own.objective == pytest.approx(usual.objective)


@pytest.mark.parametrize(
    ("direction", "cause"),
    [
        ([1, 0], "step 1 is not feasible: it crosses the upper bound of column a"),
        ([0, 1], "crosses the upper bound of row sum"),
        ([-1, 0], "makes the objective worse"),
        ([-2, 1], "leaves the objective as it is"),
        ([0, 0], "is all zero"),
        ([1, 2, 3], "the rule's direction"),
        ([np.nan, 1], "the rule's direction"),
    ],
)
def test_a_bad_direction_is_refused_with_its_cause(square, direction, cause):
    with pytest.raises(ValueError, match=cause):
        circuitlp.solve(square, start=[2, 1], rule=lambda x: direction)


def test_an_exception_in_a_rule_reaches_the_caller_and_a_solver_goes_on(square):
    answers = [None, [0, 1]]
    solver = circuitlp.Solver(
        square, start=[1, 0], rule=lambda x: answers.pop() if ready else 1 / 0
    )
    ready = False
    with pytest.raises(ZeroDivisionError):
        solver.solve()
    ready = True
    assert solver.solve().status == "optimal"


@pytest.mark.parametrize(("path", "expected"), shared_problems("netlib")[:2])
def test_ratio_greedy_alone_proves_a_small_gap_on_netlib(path, expected):
    model = circuitlp.read_model(path)
    best = circuitlp.solve(model, method="hybrid").objective
    result, steps = walked(model, rule="ratio-greedy", gap=1e-6)
    assert result.gap <= 1e-6 and not result.phases
    assert all(step.bound <= best + 1e-9 * abs(best) for step in steps)
