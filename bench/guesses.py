#!/usr/bin/env python3
"""Time the hybrid from a guess, over the hybrid from nothing, after a model's data have changed.

A small change moves a fifth of the costs by up to 5%, and a fifth of the rows' bounds by up to 2%
(fewer, if that leaves no optimum). That model is solved from the old `values` by name, rounded to
six digits; from the old `result`; from those values as a `start` that is repaired; and from three
useless guesses: `zeros`, `noise`, and the old values in another order (`shuffled`). HiGHS solves it
from nothing, and from its old basis.

The old values are also the guess after all `costs` have moved by up to 20%, and after a change of
`shape`, in which 2% of the columns and rows go and as many come.

Reading a model or a guess is never timed. Times are the best of the repeats, and a run that is
stopped or misses the optimum fails the model.
"""

import argparse
import math
import sys
import warnings
from collections.abc import Callable
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from typing import Any

import circuitlp
import numpy as np
import scipy.sparse
from methods import PEER_OPTIMUM
from versus_highs import (
    NotComparable,
    parse_arguments,
    print_geometric_means,
    quiet_highs,
    read_lp,
    require_same_optimum,
    run_to_optimum,
    tabulate,
)

MOST_DRAWS = 12

Change = Callable[[circuitlp.Model, np.random.Generator, float], circuitlp.Model]


@dataclass
class Row:
    seconds: float  # from nothing, after the small change; the rest are ratios
    values: float
    result: float
    start: float
    costs: float
    shape: float
    zeros: float
    noise: float
    shuffled: float
    highs: float
    highs_basis: float


def factors(random: np.random.Generator, size: int, share: float, most: float) -> Any:
    return 1 + random.uniform(-most, most, size) * (random.random(size) < share)


def small_change(
    model: circuitlp.Model, random: np.random.Generator, boldness: float
) -> circuitlp.Model:
    rows = factors(random, model.rows, 0.2 * boldness, 0.02)
    return model.replace(
        cost=model.cost * factors(random, model.columns, 0.2, 0.05),
        row_lower=model.row_lower * rows,
        row_upper=model.row_upper * rows,
    )


def new_costs(
    model: circuitlp.Model, random: np.random.Generator, boldness: float
) -> circuitlp.Model:
    return model.replace(cost=model.cost * factors(random, model.columns, boldness, 0.2))


def new_shape(
    model: circuitlp.Model, random: np.random.Generator, boldness: float
) -> circuitlp.Model:
    """A new column is a copy of another with a new cost. A new row is a copy too, and half of those
    that go are among the copied, so they come back under new names."""

    def draw(names: tuple[str, ...]) -> tuple[Any, list[str]]:
        count = round(0.02 * len(names))
        order = random.permutation(len(names))
        renamed = count - round(count * boldness / 2)
        kept, added = np.sort(order[count:]), order[count - renamed : 2 * count - renamed]
        return np.r_[kept, added], [names[k] for k in kept] + [f"new {names[k]}" for k in added]

    (columns, column_names), (rows, row_names) = draw(model.column_names), draw(model.row_names)
    is_new = np.array([name.startswith("new ") for name in column_names])
    moves = np.where(is_new, factors(random, columns.size, boldness, 0.05), 1)
    return model.replace(
        cost=model.cost[columns] * moves,
        matrix=scipy.sparse.csr_array(model.matrix[:, columns])[rows],
        column_lower=model.column_lower[columns],
        column_upper=model.column_upper[columns],
        row_lower=model.row_lower[rows],
        row_upper=model.row_upper[rows],
        column_names=column_names,
        row_names=row_names,
    )


def changed(model: circuitlp.Model, change: Change, time_limit: float) -> circuitlp.Model:
    """The first draw that has an optimum. Each is less bold than the last."""
    for draw in range(MOST_DRAWS):
        drawn = change(model, np.random.default_rng(draw), 0.4**draw)
        if circuitlp.solve(drawn, method="hybrid", time_limit=time_limit).status == "optimal":
            return drawn
    raise NotComparable(f"no draw of {change.__name__} has an optimum")


def time_ours(
    model: circuitlp.Model, ways: dict[str, dict[str, Any]], args: argparse.Namespace
) -> tuple[float, dict[str, float]]:
    """The seconds from nothing, and each way's ratio to them. The ways take turns."""
    best = dict.fromkeys(["cold", *ways], math.inf)
    optima = []
    for _ in range(args.repeats):
        for name, options in {"cold": {}, **ways}.items():
            result = circuitlp.solve(model, method="hybrid", time_limit=args.time_limit, **options)
            best[name] = min(best[name], result.seconds.start + result.seconds.descent)
            if result.status != "optimal" or result.objective is None:
                raise NotComparable(f"circuitlp, {name}: {result.status}")
            optima.append(result.objective)
            require_same_optimum(optima[-1], optima[0], PEER_OPTIMUM)
    return best["cold"], {name: best[name] / best["cold"] for name in ways}


def time_highs(path: Path, model: circuitlp.Model, time_limit: float) -> tuple[float, float]:
    """From nothing, and from the basis of the model before its change."""
    lp = read_lp(path)
    old = quiet_highs(time_limit)
    old.passModel(lp)
    run_to_optimum(old, "first solve")
    lp.col_cost_, lp.row_lower_, lp.row_upper_ = model.cost, model.row_lower, model.row_upper
    cold, warm = quiet_highs(time_limit), quiet_highs(time_limit)
    cold.passModel(lp)
    warm.passModel(lp)
    warm.setBasis(old.getBasis())
    return run_to_optimum(cold, "cold solve"), run_to_optimum(warm, "warm solve")


def measure(path: Path, args: argparse.Namespace) -> Row:
    model = circuitlp.read_model(path)
    old = circuitlp.solve(model, method="hybrid", time_limit=args.time_limit)
    if old.status != "optimal" or old.x is None:
        raise NotComparable(f"it is {old.status}")
    x = np.array([float(f"{value:.6g}") for value in old.x])
    values = dict(zip(model.column_names, x.tolist(), strict=True))
    random = np.random.default_rng(1)
    ways: dict[str, dict[str, Any]] = {
        "values": {"guess": values},
        "result": {"guess": old},
        "start": {"start": x, "repair": True},
        "zeros": {"guess": np.zeros(x.size)},
        "noise": {"guess": random.exponential(abs(x).mean(), x.size)},
        "shuffled": {"guess": random.permutation(x)},
    }
    near = changed(model, small_change, args.time_limit)
    seconds, ratios = time_ours(near, ways, args)
    for name, change in (("costs", new_costs), ("shape", new_shape)):
        far = changed(model, change, args.time_limit)
        ratios |= time_ours(far, {name: {"guess": values}}, args)[1]
    cold, warm = time_highs(path, near, args.time_limit)
    return Row(seconds=seconds, highs=cold / seconds, highs_basis=warm / seconds, **ratios)


def main() -> int:
    args = parse_arguments(__doc__, time_limit=60)
    warnings.simplefilter("ignore")  # of integer columns, and of names that have gone
    names = [field.name for field in fields(Row)]
    headings = "".join(f"{name:>12}" for name in names)
    rows = tabulate(
        args, Row, headings, measure, lambda row: "".join(f"{cell:12.3f}" for cell in astuple(row))
    )
    print(f"\nCompared {len(rows)} of {len(args.models)} models. Over the hybrid from nothing:")
    print_geometric_means({name: [getattr(row, name) for row in rows] for name in names[1:]})
    if rows:
        worst = max(max(row.zeros, row.noise, row.shuffled) for row in rows)
        print(f"The worst from a useless guess: {worst:.2f}")
    return 0 if len(rows) == len(args.models) else 1


if __name__ == "__main__":
    sys.exit(main())
