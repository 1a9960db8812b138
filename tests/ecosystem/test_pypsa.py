"""PyPSA's workflows. scripts/ecosystem_tests.py runs these in their environment."""

import pickle

import circuitlp
import pytest

pypsa = pytest.importorskip("pypsa", reason="scripts/ecosystem_tests.py runs this")
adapter = pytest.importorskip("circuitlp.linopy")
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")


@pytest.fixture
def network():
    network = pypsa.Network(snapshots=range(3))
    network.add("Bus", ["north", "south"])
    network.add("Line", "tie", bus0="north", bus1="south", x=0.1, r=0.01, s_nom=50)
    network.add("Generator", "hydro", bus="north", p_nom=100, marginal_cost=10)
    network.add("Generator", "gas", bus="south", p_nom=100, marginal_cost=60)
    network.add("StorageUnit", "battery", bus="south", p_nom=5, max_hours=2)
    network.add("Load", "city", bus="south", p_set=[30, 80, 70])
    return network


def test_a_solved_network_has_prices_and_copies(network):
    assert network.optimize(solver_name="circuitlp") == ("ok", "optimal")
    assert network.buses_t.marginal_price["south"].tolist() == pytest.approx([10, 60, 60])
    for twin in (network.copy(), pickle.loads(pickle.dumps(network))):
        assert twin.objective == pytest.approx(135 * 10 + 45 * 60)
        twin.generators.loc["gas", "marginal_cost"] = 70
        twin.optimize(solver_name="circuitlp")
        assert twin.objective == pytest.approx(135 * 10 + 45 * 70)


def test_a_stop_gives_a_plan_and_warns_of_the_prices(network):
    with pytest.warns(UserWarning, match="no prices"):
        outcome = network.optimize(solver_name="circuitlp", guess=None, max_steps=0)
    assert outcome == ("ok", "iteration_limit")
    supply = network.generators_t.p.sum(axis=1) + network.storage_units_t.p["battery"]
    assert supply.tolist() == pytest.approx([30, 80, 70])


def test_unit_commitment_is_refused_unless_it_is_linearised(network):
    network.generators.loc["gas", ["committable", "p_min_pu"]] = True, 0.1
    with pytest.raises(ValueError, match="Generator-status is integer"):
        network.optimize(solver_name="circuitlp")
    outcome = network.optimize(solver_name="circuitlp", linearized_unit_commitment=True)
    assert outcome == ("ok", "optimal")


def test_a_conflict_is_told_in_the_networks_names(network):
    network.loads_t.p_set.loc[1, "city"] = 500
    assert network.optimize(solver_name="circuitlp") == ("warning", "infeasible")
    conflict = circuitlp.conflict(adapter.to_model(network.model))
    assert "Bus-nodal_balance[1,south]" in conflict.model.row_names
