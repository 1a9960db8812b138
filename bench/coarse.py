#!/usr/bin/env python3
"""Time a coarse frontier against a row beside HiGHS's warm solves on an even grid of caps.

HiGHS is told the row's range, and begins at its free end. `error` is the most by which our curve
lies above one of its optima, over the objective. Times are processor time.
"""

import argparse
import sys
import time
from pathlib import Path

import circuitlp
import numpy as np
from versus_highs import quiet_highs, read_lp


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("row")
    parser.add_argument("--gap", type=float, default=0.01, help="(default %(default)s)")
    parser.add_argument("--grid", type=int, default=21, help="(default %(default)s solves)")
    args = parser.parse_args()

    model = circuitlp.read_model(args.model)
    begin = time.process_time()
    curve = circuitlp.frontier(model, against=args.row, gap=args.gap)
    ours = time.process_time() - begin
    if curve.gap is None:
        print(f"there is no coarse curve: {curve.status}", file=sys.stderr)
        return 1

    highs, row = quiet_highs(np.inf), model.row_names.index(args.row)
    highs.passModel(read_lp(args.model))
    error, begin = 0.0, time.process_time()
    for cap in np.linspace(curve.changes[-1], curve.changes[0], args.grid):
        highs.changeRowBounds(row, model.row_lower[row], cap)
        highs.run()
        shown = np.interp(cap, curve.changes, curve.objectives)
        error = max(error, abs(shown - highs.getObjectiveValue()) / max(1, abs(shown)))
    theirs = time.process_time() - begin
    print(f"{curve.changes.size} corners, proved gap {curve.gap:.4g}, error {error:.4g}")
    print(f"ours {ours:.2f} s, HiGHS {theirs:.2f} s, ratio {ours / theirs:.2f}")
    return int(error > curve.gap + 1e-6)


if __name__ == "__main__":
    sys.exit(main())
