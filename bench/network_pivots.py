#!/usr/bin/env python3
"""Time the steepest walk on ever longer chains of small networks, beside LEMON's network simplex.

Each link is a random circulation of 50 nodes, so a pivot changes as little of the spanning tree in
a long chain as in a short one. Its time should then grow only as the caches run out.
"""

import argparse
import random
import tempfile
from pathlib import Path

from networks import solve_with_lemon
from versus_highs import DEFAULT_COMMAND, require_same_optimum, run_ours

NODES, ARCS = 50, 200  # of a link


def chain(links: int) -> str:
    """As a DIMACS file."""
    draw = random.Random(1)
    arcs = []
    for first in range(1, links * NODES, NODES):
        for _ in range(ARCS):
            tail, head = draw.sample(range(first, first + NODES), 2)
            arcs.append(f"a {tail} {head} 0 {draw.randint(1, 20)} {draw.randint(-50, 100)}\n")
        if first > 1:
            arcs.append(f"a {first - 1} {first} 0 5 1\n")
    return f"p min {links * NODES} {len(arcs)}\n" + "".join(arcs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--links", type=int, nargs="+", default=[20, 200, 2000])
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--command", type=Path, default=DEFAULT_COMMAND, help="circuitlp's path")
    parser.set_defaults(flags="")
    args = parser.parse_args()
    print("| Nodes | Microseconds for a pivot | The walk's time over LEMON's |\n|--:|--:|--:|")
    for links in args.links:
        dimacs = chain(links)
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder, "chain.min")
            model.write_text(dimacs)
            result, _ = run_ours(model, None, args)
        lemon = solve_with_lemon(dimacs, "simplex", 0, args.time_limit)
        require_same_optimum(result["objective"], lemon.objective)
        seconds = result["seconds"]["start"] + result["seconds"]["descent"]
        each = 1e6 * result["seconds"]["descent"] / result["pivots"]
        print(f"| {links * NODES:,} | {each:.1f} | {seconds / lemon.seconds:.2g} |", flush=True)


if __name__ == "__main__":
    main()
