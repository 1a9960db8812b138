#!/usr/bin/env python3
"""Time PyPSA with circuitlp as its solver, beside HiGHS, and compare their costs and prices.

The network is random: a ring of buses with chords, each with demand, wind, gas and a battery. It is
dispatched on a rolling horizon, then all at once, and then for two days with its capacities free to
grow. Both solvers get the model in memory, and one thread. The clock is the processor's.

A price counts as unique where HiGHS's simplex method and its barrier without crossover agree, since
the barrier ends inside the set of optimal prices. It needs the packages of
scripts/packages/pypsa.txt.
"""

import argparse
import logging
import sys
import time
import warnings
from typing import Any, NamedTuple
from unittest import mock

import circuitlp.linopy  # noqa: F401
import linopy
import numpy as np
import pypsa

SAME_COST, SAME_PRICE = 1e-7, 1e-4
HIGHS = {"solver_name": "highs", "io_api": "direct", "threads": 1, "log_to_console": False}
BARRIER = {**HIGHS, "solver": "ipm", "run_crossover": "off", "ipm_optimality_tolerance": 1e-10}


def random_network(buses: int, hours: int, grows: bool = False) -> Any:
    random = np.random.default_rng(1)
    network = pypsa.Network(snapshots=range(hours))
    names = [f"bus{k}" for k in range(buses)]
    network.add("Bus", names, v_nom=380)
    ends = [(k, (k + step) % buses) for step in (1, 3) for k in range(0, buses, step)]
    network.add(
        "Line",
        [f"line{k}" for k in range(len(ends))],
        bus0=[names[start] for start, _ in ends],
        bus1=[names[end] for _, end in ends],
        x=random.uniform(10, 30, len(ends)),
        r=1,
        s_nom=random.uniform(30, 90, len(ends)),
    )

    def series(low: float, high: float) -> Any:
        return random.uniform(low, high, (hours, buses))

    def at_each_bus(component: str, kind: str, cost: float, **attributes: Any) -> None:
        if grows:
            attributes |= {"p_nom_extendable": True, "capital_cost": cost * hours}
        network.add(component, [f"{kind}{k}" for k in range(buses)], bus=names, **attributes)

    day = np.sin(np.arange(hours) * np.pi / 12)[:, np.newaxis]
    weather = np.sin(series(-0.3, 0.4).cumsum(axis=0) + random.uniform(0, 6, buses)) ** 2
    demand = random.uniform(60, 140, buses) * (1 + 0.3 * day) * series(0.95, 1.05)
    network.add("Load", [f"load{k}" for k in range(buses)], bus=names, p_set=demand)
    # Costs vary by the hour, so that the plan is unique, and each window leaves the same charge.
    gas = random.uniform(40, 90, buses) + series(0, 2)
    at_each_bus("Generator", "gas", 6, p_nom=200, marginal_cost=gas)
    at_each_bus("Generator", "wind", 18, p_nom=180, p_max_pu=weather, marginal_cost=series(0.1, 1))
    at_each_bus(
        "StorageUnit",
        "battery",
        5,
        p_nom=40,
        max_hours=6,
        efficiency_store=0.95,
        efficiency_dispatch=0.95,
        standing_loss=0.001,
        marginal_cost=series(0.5, 1.5),
    )
    return network


class Run(NamedTuple):
    objectives: Any  # of each solve
    prices: Any
    in_solver: float
    in_all: float


def run(network: Any, is_rolling: bool, options: dict[str, Any]) -> Run:
    objectives, in_solver = [], []
    solve = linopy.Model.solve

    def timed(model: Any, **keywords: Any) -> Any:
        began = time.process_time()
        outcome = solve(model, **keywords)
        in_solver.append(time.process_time() - began)
        objectives.append(model.objective.value if outcome == ("ok", "optimal") else np.nan)
        return outcome

    began = time.process_time()
    with mock.patch.object(linopy.Model, "solve", timed):
        if is_rolling:
            network.optimize.optimize_with_rolling_horizon(horizon=48, overlap=24, **options)
        else:
            network.optimize(**options)
    in_all = time.process_time() - began
    prices = network.buses_t.marginal_price.to_numpy()
    return Run(np.array(objectives), prices, sum(in_solver), in_all)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--buses", type=int, default=30, help="(default %(default)s)")
    parser.add_argument("--hours", type=int, default=168, help="(default %(default)s)")
    args = parser.parse_args()
    if args.buses < 4 or args.hours < 1:
        parser.error("there must be at least 4 buses and 1 hour")
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", FutureWarning)
    run(random_network(4, 2), False, HIGHS)  # so that neither pays for late imports

    print(f"{'':12}{'linopy solve (s)':>24}{'all of PyPSA (s)':>24}{'costs':>10}{'prices':>24}")
    print(
        f"{'':12}{'    ours   HiGHS   ratio' * 2}{'differ by':>10}{'unique':>14}{'differ by':>10}"
    )
    failures = 0
    for case in ("rolling", "at once", "expansion"):
        hours = min(args.hours, 48) if case == "expansion" else args.hours
        ours, highs, barrier = (
            run(random_network(args.buses, hours, case == "expansion"), case == "rolling", each)
            for each in ({"solver_name": "circuitlp"}, HIGHS, BARRIER)
        )
        costs = np.abs(ours.objectives / highs.objectives - 1).max()
        is_unique = np.abs(barrier.prices - highs.prices) <= SAME_PRICE / 10
        prices = np.abs(ours.prices - highs.prices)[is_unique].max()
        failures += not (costs <= SAME_COST and prices <= SAME_PRICE)
        times = ((ours.in_solver, highs.in_solver), (ours.in_all, highs.in_all))
        print(
            f"{case:12}{''.join(f'{a:8.2f}{b:8.2f}{a / b:8.2f}' for a, b in times)}{costs:10.0e}"
            f"{f'{is_unique.sum()} of {is_unique.size}':>14}{prices:10.0e}",
            flush=True,
        )
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
