"""The linopy solver beside HiGHS. tests/ecosystem/test_pypsa.py has PyPSA itself."""

import importlib
import pickle

import circuitlp
import circuitlp.linopy
import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from circuitlp.linopy import to_model


def transport(folder, scaling=1):
    """With a masked column, a masked row, and each kind of row."""
    random = np.random.default_rng(1)
    plants, towns = pd.Index(list("abcdefgh"), name="plant"), pd.RangeIndex(9, name="town")
    cost = xr.DataArray(random.uniform(1, 9, (8, 9)), [plants, towns])
    model = linopy.Model(solver_dir=folder)
    ship = model.add_variables(0, 5, [plants, towns], "ship", mask=cost < 8.5, scaling=scaling)
    supply = xr.DataArray(random.uniform(6, 9, 8), [plants])
    demand = xr.DataArray(random.uniform(4, 6, 9), [towns])
    model.add_constraints(ship.sum("town") <= supply, name="supply", mask=supply < supply.max())
    model.add_constraints(ship.sum("plant") == demand, name="demand", scaling=scaling**2)
    model.add_constraints(ship.sel(plant="a").sum() >= 6.1, name="least")
    model.add_objective((-cost * ship.fillna(0)).sum(), sense="max", scaling=scaling)
    return model


@pytest.mark.parametrize(("io_api", "scaling"), [(None, 1), ("direct", 4)])
def test_an_optimum_has_the_values_and_prices_of_highs(tmp_path, io_api, scaling):
    model, peer = transport(tmp_path, scaling), transport(tmp_path)
    assert model.solve("circuitlp", io_api) == peer.solve("highs", "direct") == ("ok", "optimal")
    assert model.objective.value == pytest.approx(peer.objective.value)
    xr.testing.assert_allclose(model.solution, peer.solution)
    xr.testing.assert_allclose(model.dual, peer.dual)
    assert model.solver_model is None and not list(tmp_path.iterdir())
    assert pickle.loads(pickle.dumps(model)).solver.result.status == "optimal"
    assert to_model(model) == to_model(peer)
    result = circuitlp.solve(to_model(model), start=model.matrices.sol)
    assert (result.steps, result.objective) == (0, pytest.approx(peer.objective.value))
    price = peer.constraints["demand"].dual.sel(town=3).item()
    assert result.by_name("row_duals")["demand[3]"] == pytest.approx(price)
    assert "ship[b,0]" in result.by_name()


def test_a_solve_goes_on_from_the_last_or_from_a_file(tmp_path):
    def work(**options):
        model = transport(tmp_path)
        assert model.solve("circuitlp", **options) == ("ok", "optimal")
        return model.solver.result.steps + model.solver.result.pivots

    assert work(guess=None, basis_fn=tmp_path / "last.bas") > 0
    assert work() == 0
    assert work(guess=None, method="steepest", max_steps=10**6) > 0
    other = linopy.Model()
    other.add_objective(1 * other.add_variables(2, name="ship"))
    assert other.solve("circuitlp") == ("ok", "optimal")
    assert work(warmstart_fn=tmp_path / "last.bas") == 0


def test_a_stop_is_ok_only_with_a_point(tmp_path):
    model = transport(tmp_path)
    with pytest.warns(UserWarning, match="ended as step_limit, so it has no prices"):
        assert model.solve("circuitlp", guess=None, max_steps=0) == ("ok", "iteration_limit")
    assert circuitlp.solve(to_model(model), start=model.matrices.sol, max_steps=0).feasible
    assert model.constraints["demand"].dual.isnull().all()
    assert model.solve("circuitlp", guess=None, time_limit=0) == ("aborted", "time_limit")
    assert np.isnan(model.objective.value)
    model.add_constraints(model.variables["ship"].sum() <= 1)
    assert model.solve("circuitlp") == ("warning", "infeasible")


def test_files_are_written_if_they_are_wanted(tmp_path):
    model, log = transport(tmp_path), tmp_path / "log"
    with pytest.warns(UserWarning, match="ignores these options: run_crossover$"):
        model.solve("circuitlp", keep_files=True, log_fn=log, run_crossover="on")
    written = circuitlp.read_model(*tmp_path.glob("*.lp"))
    point = circuitlp.read_point(*tmp_path.glob("*.sol"), written)
    assert written.cost @ point == pytest.approx(model.objective.value)
    assert log.read_text().startswith("circuitlp: optimal")


def test_only_linear_programs_are_solved(tmp_path):
    model = transport(tmp_path)
    model.add_variables(binary=True, name="open")
    with pytest.raises(ValueError, match="no integer programs, but open is integer"):
        model.solve("circuitlp")
    assert to_model(model).integer.sum() == 1
    model.objective = model.variables["open"] ** 2
    for use in (lambda: model.solve("circuitlp"), lambda: to_model(model)):
        with pytest.raises(ValueError, match="quadratic"):
            use()


def test_it_is_registered_once_and_names_a_linopy_that_it_does_not_fit(monkeypatch):
    circuitlp.linopy._register()
    assert list(linopy.available_solvers).count("circuitlp") == 1
    assert linopy.available_solvers[0] != "circuitlp"
    monkeypatch.delattr(linopy.solvers, "_SOLVER_PROBE_ORDER")
    spec = circuitlp.linopy.__spec__
    with pytest.raises(ImportError, match=f"but not this linopy {linopy.__version__}"):
        spec.loader.exec_module(importlib.util.module_from_spec(spec))
