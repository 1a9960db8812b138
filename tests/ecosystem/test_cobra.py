"""cobrapy's analyses beside GLPK's. scripts/ecosystem_tests.py runs these in their environment."""

import pickle
from importlib.resources import files

import circuitlp
import numpy as np
import pandas as pd
import pytest

cobra = pytest.importorskip("cobra", reason="scripts/ecosystem_tests.py runs this")
interface = pytest.importorskip("circuitlp.optlang")
analysis = cobra.flux_analysis


@pytest.fixture
def peer():
    return cobra.io.read_sbml_model(files("cobra.data") / "textbook.xml.gz")


@pytest.fixture
def model(peer):
    ours = peer.copy()
    ours.solver = interface
    return ours


def by_ids(table):
    return table.set_index(table.ids.map(sorted).map(" ".join)).growth.sort_index()


def after_edits(model):
    growths = []
    with model:
        model.objective = model.add_boundary(model.metabolites.pyr_c, "demand")
        model.remove_reactions([model.reactions.PGI, model.reactions.Biomass_Ecoli_core])
        model.reactions.PFK.add_metabolites({"atp_c": -0.5})
        model.reactions.ENO.id = "enolase"
        growths.append(model.slim_optimize())
    with model:
        model.medium = {**model.medium, "EX_o2_e": 0}
        growths.append(model.optimize().objective_value)
    return [*growths, model.slim_optimize()]


ANALYSES = {
    "variability": lambda m: analysis.flux_variability_analysis(m, None, None, 0.9, 1.1, 2),
    "loopless variability": lambda m: analysis.flux_variability_analysis(
        m, loopless="cycleFreeFlux", processes=1
    ),
    "genes": lambda m: by_ids(analysis.single_gene_deletion(m, processes=2)),
    "pairs": lambda m: by_ids(analysis.double_reaction_deletion(m, m.reactions[:20], processes=1)),
    "pfba": lambda m: analysis.pfba(m).fluxes,
    "geometric": lambda m: analysis.geometric_fba(m, processes=1).fluxes,
    "loopless solution": lambda m: analysis.loopless_solution(m).fluxes,
    "blocked": lambda m: [r.id in analysis.find_blocked_reactions(m, [r]) for r in m.exchanges],
    "envelope": lambda m: analysis.production_envelope(m, ["EX_o2_e"], points=5).flux_maximum,
    "medium": lambda m: cobra.medium.minimal_medium(m, 0.5).sum(),
    "prices": lambda m: m.optimize().shadow_prices[["glc__D_e", "o2_e", "nh4_e"]],
    "edits": after_edits,
}


@pytest.mark.parametrize("name", ANALYSES)
def test_an_analysis_agrees_with_glpks(name, model, peer):
    ours, theirs = (np.array(ANALYSES[name](each), float) for each in (model, peer))
    np.testing.assert_allclose(ours, theirs, atol=1e-5)
    assert model.problem is interface
    assert model.slim_optimize() == pytest.approx(peer.slim_optimize())


def test_an_infeasible_model_can_be_read(model):
    model.reactions.ATPM.lower_bound = 500
    with pytest.warns(UserWarning, match="infeasible"):
        solution = model.optimize()
    assert solution.status == "infeasible" and solution.fluxes.isna().all()


def test_an_integer_analysis_is_refused_and_undone(model, peer):
    with pytest.raises(ValueError, match="no integer programs"):
        analysis.single_gene_deletion(model, model.genes[:2], method="room", processes=1)
    assert model.slim_optimize() == pytest.approx(peer.slim_optimize())
    model.solver = "glpk"
    assert model.slim_optimize() == pytest.approx(peer.slim_optimize())


def test_copies_pickles_and_workers_keep_the_configuration(model):
    model.solver.configuration.options = {"max_steps": 0}
    for twin in (model.copy(), pickle.loads(pickle.dumps(model))):
        table = analysis.single_gene_deletion(twin, twin.genes[:4], processes=2)
        assert set(table.status) == {"iteration_limit"}


def test_to_model_has_a_column_for_each_reaction(peer):
    wild_type = analysis.pfba(peer)
    peer.reactions.PGI.knock_out()
    closed = peer.reactions.EX_fru_e.reverse_variable + 2 * peer.reactions.PFK.forward_variable
    peer.add_cons_vars(peer.problem.Constraint(closed, ub=5, name="enzyme"))
    lp = interface.to_model(peer)
    assert list(lp.column_names) == peer.reactions.list_attr("id")
    assert circuitlp.solve(lp).objective == pytest.approx(peer.slim_optimize())
    least_change = circuitlp.frontier(lp, wild_type.fluxes).changes[0]
    assert least_change == pytest.approx(analysis.moma(peer, wild_type).objective_value)
    analysis.parsimonious.add_pfba(peer)
    with pytest.raises(ValueError, match="'ACALD' cannot be one column"):
        interface.to_model(peer)


def test_the_circuits_at_rest_are_the_flux_modes():
    cell, (a, b) = cobra.Model(), map(cobra.Metabolite, "ab")
    table = {"take": {a: -1}, "swap": {a: -1, b: 1}, "make": {a: -2, b: 1}, "give": {b: -1}}
    bounds = {"take": (-10, 0), "swap": (-1000, 1000)}
    for name, metabolites in table.items():
        cell.add_reactions([reaction := cobra.Reaction(name)])
        reaction.add_metabolites(metabolites)
        reaction.bounds = bounds.get(name, (0, 1000))
    modes = circuitlp.enumerate_circuits(interface.to_model(cell), at=pd.Series(0, list(table)))
    assert set(modes) == {(-1, 1, 0, 1), (-2, 0, 1, 1), (-1, -1, 1, 0)}
