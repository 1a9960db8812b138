#!/usr/bin/env python3
"""Time cobrapy's analyses with circuitlp as its solver, beside GLPK, and compare their answers.

Each analysis runs in one process, on a fresh copy of a model that has been solved once. The clock
is the processor's, and covers the whole call of cobrapy. Times are the best of the repeats.

GLPK is timed at cobrapy's tolerance of 1e-7, which the small coefficients of a biomass reaction can
magnify. If the answers differ, it runs again at a tolerance of 1e-9, and that answer counts.
It needs the packages of scripts/packages/cobra.txt.
"""

import argparse
import math
import sys
import time
from collections.abc import Callable
from importlib.resources import files
from typing import Any

import circuitlp.optlang
import cobra
import numpy as np
from cobra import flux_analysis

SAME = 1e-6
TIGHT = 1e-9
KNOCKOUTS = 5  # for MOMA


def variability(model: Any, fraction: float) -> Any:
    ranges = flux_analysis.flux_variability_analysis(
        model, fraction_of_optimum=fraction, processes=1
    )
    return ranges.to_numpy().ravel()


def growth_by_gene(model: Any) -> Any:
    table = flux_analysis.single_gene_deletion(model, processes=1)
    return table.growth[table.ids.map(min).argsort()].to_numpy()


def moma_distances(model: Any, wild_type: Any) -> Any:
    """After the loss of each of the busiest reactions that have genes."""
    busiest = wild_type.fluxes.abs().round(6).sort_values(ascending=False, kind="stable").index
    reactions = [reaction for reaction in model.reactions.get_by_any([*busiest]) if reaction.genes]
    distances = []
    with model:
        flux_analysis.add_moma(model, wild_type, linear=True)
        for reaction in reactions[:KNOCKOUTS]:
            with model:
                reaction.knock_out()
                distances.append(model.slim_optimize())
    return distances


def difference(ours: Any, theirs: Any) -> float:
    """The largest, which is relative for a value beyond 1. NaN stands for an infeasible model."""
    errors = np.abs(ours - theirs) / np.maximum(1, np.abs(theirs))
    return float(np.where(np.isnan(ours) & np.isnan(theirs), 0, errors).max())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", nargs="?", default="iJO1366", choices=("iJO1366", "textbook"))
    parser.add_argument("--repeats", type=int, default=1, help="runs of each solver (default 1)")
    args = parser.parse_args()
    if args.repeats < 1:
        parser.error("--repeats must be at least 1")
    theirs = cobra.io.read_sbml_model(files("cobra.data") / f"{args.model}.xml.gz")
    theirs.solver = "glpk"
    ours = theirs.copy()
    ours.solver = circuitlp.optlang
    wild_type = flux_analysis.pfba(theirs)
    analyses: dict[str, Callable[[Any], Any]] = {
        "flux variability, at the optimum": lambda model: variability(model, 1),
        "flux variability, at 0.9 of it": lambda model: variability(model, 0.9),
        "single gene deletions": growth_by_gene,
        "pFBA": lambda model: [flux_analysis.pfba(model).objective_value],
        f"linear MOMA, {KNOCKOUTS} knockouts": lambda model: moma_distances(model, wild_type),
    }

    print(f"{'':34}{'values':>8}{'ours (s)':>10}{'GLPK (s)':>10}{'ratio':>8}{'differ by':>11}")
    failures = 0
    for name, analysis in analyses.items():
        seconds, answers = [math.inf, math.inf], []
        for _ in range(args.repeats):
            for k, original in enumerate((ours, theirs)):
                model = original.copy()
                model.slim_optimize()
                began = time.process_time()
                answers.append(np.array(analysis(model)))
                seconds[k] = min(seconds[k], time.process_time() - began)
        worst, note = difference(answers[0], answers[1]), ""
        if not worst <= SAME:
            strict = theirs.copy()
            strict.tolerance = TIGHT
            note = f"  (by {worst:.1e} at GLPK's default tolerance)"
            worst = difference(answers[0], np.array(analysis(strict)))
        failures += not worst <= SAME
        print(
            f"{name:34}{answers[0].size:8}{seconds[0]:10.2f}{seconds[1]:10.2f}"
            f"{seconds[0] / seconds[1]:8.2f}{worst:11.1e}{note}",
            flush=True,
        )
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
