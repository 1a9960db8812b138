"""Points by their indices: grids, a MultiIndex, tuples, and the variables of modelling tools."""

from fractions import Fraction

import circuitlp
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest
from circuitlp import Model, frontier
from pandas import DataFrame, Series

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

# In PuLP's order, which is neither that of the grid nor that of its sorted index.
NAMES = [f"ship_{p}_Wk_{w}" for p in ("York", "New_York") for w in (1, 10, 2)]
MODEL = Model([-1] * 6, [[1] * 6], row_upper=99, column_names=NAMES, row_names=["cap_York"])
GRID = DataFrame([[4, 6, 5], [1, 3, 2]], ["New York", "York"], ["Wk 1", "Wk 2", "Wk 10"])
WANTED = [1, 2, 3, 4, 5, 6]
LONG = GRID.stack().rename_axis(["plant", "week"])
SHAPES = {
    "grid": GRID,
    "turned": GRID.T,
    "totals": GRID.assign(Total=GRID.sum(axis=1)),
    "MultiIndex": LONG.sort_index(),
    "swapped": LONG.swaplevel(),
    "column": LONG.to_frame("ship"),
    "row": LONG.to_frame().T,
    "long": LONG.rename("tons").reset_index(),
    "tuples": LONG.to_dict(),
    "with the family": {("ship", *key): value for key, value in LONG.items()},
    "nested": GRID.to_dict(),
    "by family": {"ship": GRID},
    "mixed": {"ship_York_Wk_1": 1, **LONG.drop(("York", "Wk 1")).to_dict()},
}


def read(plan, model=MODEL, **options):
    return frontier(model, plan, max_steps=0, **options).plan.tolist()


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_each_shape_serves_each_purpose(shape):
    assert read(shape) == read(shape, ignore_unknown=True) == WANTED
    assert circuitlp.solve(MODEL, start=shape, max_steps=0).x.tolist() == WANTED
    assert circuitlp.solve(MODEL, guess=shape).warnings == circuitlp.solve(MODEL).warnings
    wanted = frontier(MODEL, [20] * 6, weights=WANTED).corners
    assert frontier(MODEL, [20] * 6, weights=shape).corners == wanted


def test_a_weight_may_be_a_rows():
    model = MODEL.replace(column_names=list("abcdef"))
    assert frontier(model, {}, weights={"York": 2}).changes[-1] == 2 * 99


def test_the_variables_of_pulp_and_pyomo():
    x = pulp.LpProblem().add_variable_dicts("ship", (GRID.index, GRID.columns))
    by_pulp = {x[p][w]: value for (p, w), value in LONG.items()}
    m = pyo.ConcreteModel()
    m.ship = pyo.Var(list(LONG.index))
    by_pyomo = pyo.ComponentMap((m.ship[key], value) for key, value in LONG.items())
    for plan in (by_pulp, Series(by_pulp), by_pyomo, pyo.ComponentMap([(m.ship, GRID)])):
        assert read(plan) == WANTED


def test_a_name_chooses_the_family():
    model = Model([1] * 4, column_names=["buy_a", "buy_b", "sell_a", "sell_b"])
    assert read(Series({"b": 2, "a": 1}, name="sell"), model) == [0, 0, 1, 2]
    assert read(DataFrame({"sell": [1, 2], "buy": [3, 4]}, ["a", "b"]), model) == [3, 4, 1, 2]
    with pytest.raises(ValueError, match="plan: the labels fit both 'buy' and 'sell'"):
        read({"a": 1, "b": 2}, model)


def test_numbers_as_labels():
    model = Model([1] * 3, column_names=["x_1", "x_10", "x_2"])
    assert (
        read(Series([1, 2, 3], [1, 2, 10]), model) == read({2: 2, 10: 3, 1: 1}, model) == [1, 3, 2]
    )
    assert read(Series([1, 2, 3]), model) == read(Series([1, 2, 3], [1, 2, 3]), model) == [1, 2, 3]
    model = Model([1] * 6, column_names=[f"x[{j},{i}]" for j in range(3) for i in range(2)])
    assert read(DataFrame(np.arange(6).reshape(2, 3)), model) == [0, 3, 1, 4, 2, 5]


def test_fractions_stay_exact_and_nan_is_left_out():
    end = {("New York", "Wk 1"): Fraction(1, 3), ("York", "Wk 2"): np.nan}
    *_, last = circuitlp.walk(MODEL, {}, end, exact=True).points()
    assert list(last) == [0, 0, 0, Fraction(1, 3), 0, 0]


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        (GRID.rename(columns={"Wk 2": "Wk 3"}), "plan: .* the label 'Wk 3'"),
        ({**LONG.to_dict(), ("Leeds", "Wk 1"): 1}, "plan: .* the label 'Leeds'"),
        ({**LONG.to_dict(), "spare": 1}, "no column 'spare'"),
        ({**LONG.to_dict(), NAMES[0]: 1}, "twice"),
        ({("shop", "York", "Wk 1"): 1}, "not a column"),
        ({("New York", "Wk 1"): "many"}, "'many' is not a number"),
    ],
)
def test_faults_are_named(plan, cause):
    with pytest.raises(ValueError, match=cause):
        read(plan)


def test_a_label_that_is_left_out_or_unknown_is_said():
    by_name = {name: 1 for name in NAMES if not name.endswith("2")}
    for plan in (GRID.drop(columns="Wk 2"), by_name, Series(by_name)):
        with pytest.warns(UserWarning, match="nothing for '.*Wk_2'") as caught:
            read(plan)
        assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(UserWarning, match="ignored: 'Wk 3'"):
        assert read(GRID.assign(**{"Wk 3": 7}), ignore_unknown=True) == WANTED
