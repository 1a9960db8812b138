"""The optlang interface beside GLPK's. tests/ecosystem/test_cobra.py has cobrapy itself."""

import copy
import math
import pickle
import random

import circuitlp
import circuitlp.optlang as ours
import pytest
from optlang import glpk_interface as glpk
from optlang.exceptions import ContainerAlreadyContains


def shop(interface=ours):
    x, y = interface.Variable("x", lb=0, ub=3), interface.Variable("y", lb=0)
    model = interface.Model(name="shop")
    model.add(interface.Constraint(x + 2 * y, ub=4, name="budget"))
    model.objective = interface.Objective(3 * x + y + 10, direction="max")
    return model, x, y


def test_an_optimum_has_glpks_values_and_prices():
    (model, x, _), (peer, _, _) = shop(), shop(glpk)
    assert (model.objective.value, x.primal) == (None, None)
    assert model.optimize() == peer.optimize() == "optimal"
    assert (model.objective.value, x.primal, x.dual) == (19.5, 3, 2.5)
    for values in ("primal_values", "reduced_costs", "shadow_prices", "constraint_values"):
        assert getattr(model, values) == pytest.approx(getattr(peer, values))


def edit(model, interface, dice, name):
    variables, constraints = list(model.variables), list(model.constraints)
    some = dice.sample(variables, min(3, len(variables)))
    terms = {variable: dice.randint(-3, 3) for variable in some}
    expression = sum((factor * variable for variable, factor in terms.items()), 0.0)
    kind, side = dice.randrange(10), dice.randint(-2, 6)
    if kind < 2 or not some:
        model.add(
            interface.Variable(name, lb=dice.choice([0, -2, None]), ub=dice.choice([5, 5, None]))
        )
    elif kind == 2:
        model.add(interface.Constraint(expression, ub=side, name=name))
    elif kind == 3:
        model.remove(dice.choice(variables + constraints))
    elif kind == 4:
        some[0].set_bounds(side - 3, side)
    elif kind == 5:
        model.objective = interface.Objective(expression, direction=dice.choice(["min", "max"]))
    elif kind == 6:
        model.objective.set_linear_coefficients(terms)
    elif kind == 7 and constraints:
        dice.choice(constraints).set_linear_coefficients(terms)
    elif kind == 8 and constraints:
        constraint = dice.choice(constraints)
        constraint.lb, constraint.ub, constraint.lb = None, side, dice.choice([None, side])
    else:
        dice.choice(variables + constraints).name = name


def test_any_edits_give_the_answer_of_a_fresh_glpk():
    statuses = set()
    for seed in range(4):
        model, dice = shop()[0], random.Random(seed)
        for k in range(60):
            edit(model, ours, dice, f"n{k}")
            if dice.random() < 0.1:
                model = pickle.loads(pickle.dumps(model))
            if dice.random() < 0.5:
                peer = glpk.Model.clone(model)
                statuses.add(status := model.optimize())
                assert status == peer.optimize(), (seed, k)
                if status == "optimal":
                    assert model.objective.value == pytest.approx(peer.objective.value, abs=1e-9)
                    for constraint in model.constraints:
                        row = constraint.get_linear_coefficients(model.variables).items()
                        activity = sum(factor * variable.primal for variable, factor in row)
                        assert constraint.primal == pytest.approx(activity, abs=1e-9)
    assert statuses == {"optimal", "infeasible", "unbounded"}


def test_expressions_follow_the_edits_and_outlive_the_model():
    model, x, y = shop()
    budget, first = model.constraints["budget"], model.objective
    budget += 2 * (ours.Variable("z", lb=0) - 1.5) * 1.0
    budget.set_linear_coefficients({y: 1})
    model.objective *= 2
    assert (model.optimize(), model.objective.value, budget.primal) == ("optimal", 46, 4)
    first.set_linear_coefficients({x: 0})
    model.objective = glpk.Objective(x)
    model.remove(budget)
    assert (model.optimize(), model.objective.value, budget.primal) == ("optimal", 3, None)
    model.add(budget)
    model.objective = first
    assert (model.optimize(), model.objective.value) == ("optimal", 34)


def test_values_that_a_solve_lacks_are_nan():
    model, x, y = shop()
    model.optimize()
    y.lb = 5
    assert model.optimize() == "infeasible"
    values = [model.objective.value, x.primal, *model.primal_values.values()]
    assert all(map(math.isnan, [*values, *model.shadow_prices.values()]))
    y.lb, model.objective.direction = 0, "min"
    model.configuration.options = {"method": "steepest", "max_steps": 0}
    assert model.optimize() == "iteration_limit"
    assert x.primal + 2 * y.primal <= 4 and math.isnan(x.dual)


@pytest.mark.parametrize(
    "twin_of",
    [copy.copy, copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model)), ours.Model.clone],
)
def test_a_copy_stands_alone_and_keeps_the_configuration(twin_of):
    model, _, _ = shop()
    model.configuration.options = {"method": "steepest", "steepness": 0.5}
    model.configuration.timeout = 7
    model.configuration.tolerances.feasibility = 1e-8
    model.optimize()
    twin = twin_of(model)
    assert twin.configuration.options == {"method": "steepest", "steepness": 0.5}
    assert (twin.configuration.timeout, twin.configuration.tolerances.feasibility) == (7, 1e-8)
    twin.variables["x"].ub = 1
    assert (twin.optimize(), twin.objective.value) == ("optimal", 14.5)
    assert (model.optimize(), model.objective.value) == ("optimal", 19.5)


def test_what_it_cannot_solve_is_refused_and_changes_nothing():
    model, x, y = shop()
    budget, before = model.constraints["budget"], ours.to_model(model)
    for mistake, message in (
        (lambda: ours.Constraint(x * y, ub=1), "only linear programs"),
        (lambda: setattr(model, "objective", glpk.Objective(x**2, sloppy=True)), r"term .*x\*\*2"),
        (lambda: budget.set_linear_coefficients({x: 5, y: math.nan}), "of y cannot be nan"),
        (lambda: budget.set_linear_coefficients({ours.Variable("z"): 1}), "z is not in the model"),
        (lambda: y.set_bounds(math.inf, None), "lower bound of y cannot be inf"),
        (lambda: setattr(budget, "ub", math.nan), "upper bound of budget cannot be nan"),
        (lambda: setattr(model.configuration, "options", {"method": "fast"}), "method must be"),
        (lambda: setattr(model.configuration, "options", {"start": [0, 0]}), "to_model"),
        (lambda: setattr(model.configuration, "timeout", -1), "timeout"),
    ):
        with pytest.raises(ValueError, match=message):
            mistake()
    with pytest.raises(ContainerAlreadyContains, match="a variable named x"):
        model.objective = ours.Objective(ours.Variable("x"))
    y.type = "integer"
    with pytest.raises(ValueError, match="no integer programs, but y is integer"):
        model.optimize()
    assert ours.to_model(model) == before and ours.to_model(model).integer.tolist() == [0, 1]
    y.type = "continuous"
    assert (model.optimize(), model.objective.value) == ("optimal", 19.5)


@pytest.mark.parametrize("interface", [ours, glpk])
def test_to_model_takes_any_solvers_model(interface):
    result = circuitlp.solve(ours.to_model(shop(interface)[0]))
    assert (result.objective, result.by_name("row_duals")) == (19.5, {"budget": 0.5})
