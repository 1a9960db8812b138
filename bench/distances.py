#!/usr/bin/env python3
"""Time shortest walks and circuit diameters, from Python. Times are processor seconds."""

import argparse
import itertools
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import circuitlp
import numpy as np

KLEE_WALKUP = Path(__file__).resolve().parents[1] / "examples" / "klee-walkup.ine"


def tasks() -> dict[str, Callable[[], circuitlp.Decomposition]]:
    unbounded = circuitlp.read_model(KLEE_WALKUP)
    _, _, B, d = unbounded.polyhedron(exact=True)
    bounded = circuitlp.Model.from_polyhedron(B=[*B, [1, 1, 1, 1]], d=[*d, 100])
    near, far = (0, 0, 0, 0), (1, 1, 8, 8)
    diameters = {
        "Klee-Walkup": unbounded,
        "Klee-Walkup with a sum of at most 100": bounded,
        "The cube of dimension 8": circuitlp.Model(np.zeros(8), column_upper=1),
        "Assignments of 5 workers": circuitlp.generate("assignment", 5),
    }
    return {
        "Klee-Walkup, from 0 to (1, 1, 8, 8)": partial(
            circuitlp.shortest_walk, unbounded, near, far
        ),
        "Klee-Walkup, back": partial(circuitlp.shortest_walk, unbounded, far, near),
    } | {
        f"{name}: diameter": partial(circuitlp.circuit_diameter, m) for name, m in diameters.items()
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="skip the diameters")
    count = 2 if parser.parse_args().quick else None
    print("| Search | Steps | Seconds |\n|---|--:|--:|")
    for name, search in itertools.islice(tasks().items(), count):
        began = time.process_time()
        steps = len(search().terms)
        print(f"| {name} | {steps} | {time.process_time() - began:.3f} |", flush=True)


if __name__ == "__main__":
    main()
