#!/usr/bin/env python3
"""Time `circuitlp circuits` beside 4ti2-circuits, on systems {Ax = 0, x >= 0}.

Each time is the processor time of the whole command, which writes all the circuits to a file.
The exit status is 1 if the two ever find different circuits.
"""

import argparse
import itertools
import json
import random
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

DEFAULT_COMMAND = Path(__file__).resolve().parents[1] / "build" / "bin" / "circuitlp"

Matrix = list[list[int]]


def incidence(arcs: Iterable[tuple[int, int]]) -> Matrix:
    arcs = list(arcs)
    nodes = sorted({node for arc in arcs for node in arc})
    return [[(tail == node) - (head == node) for tail, head in arcs] for node in nodes]


def grid(height: int, width: int) -> Matrix:
    across = [(k, k + 1) for k in range(height * width) if (k + 1) % width != 0]
    return incidence(across + [(k, k + width) for k in range((height - 1) * width)])


def at_random(rows: int, columns: int, largest: int, density: float = 1) -> Matrix:
    dice = random.Random(1)
    return [
        [dice.randint(-largest, largest) if dice.random() < density else 0 for _ in range(columns)]
        for _ in range(rows)
    ]


SYSTEMS = {
    "dense-4x19": at_random(4, 19, 9),
    "complete-9": incidence(itertools.combinations(range(9), 2)),
    "dense-5x22": at_random(5, 22, 5),
    "grid-5x6": grid(5, 6),
    "tall-16x23": at_random(16, 23, 1),
    "transport-6x6": incidence(itertools.product(range(6), range(6, 12))),
    "sparse-10x26": at_random(10, 26, 2, 0.35),
    "complete-10": incidence(itertools.combinations(range(10), 2)),
    "dense-6x27": at_random(6, 27, 5),
}


def write_system(folder: Path, matrix: Matrix) -> None:
    def terms(row: list[int]) -> str:
        return " ".join(f"{value:+d} x{j}" for j, value in enumerate(row))

    columns = len(matrix[0])
    table = [[len(matrix), columns], *matrix]
    (folder / "system.mat").write_text("".join(" ".join(map(str, row)) + "\n" for row in table))
    equations = "".join(f"{terms(row)} = 0\n" for row in matrix)
    (folder / "system.lp").write_text(f"min\n{terms([1] * columns)}\nst\n{equations}end\n")


def processor_seconds(command: list[str], folder: Path, limit: int) -> float | None:
    """None if the command had not finished after `limit` seconds of processor time."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    def restrict() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))

    before = used()
    done = subprocess.run(command, cwd=folder, preexec_fn=restrict, capture_output=True, text=True)
    seconds = used() - before
    if done.returncode == 0:
        return seconds
    if seconds < 0.9 * limit:
        sys.exit(f"{command[0]} failed: {done.stderr}")
    return None


def our_circuits(folder: Path, columns: int) -> list[int]:
    """Each circuit as a hash, since a million tuples would take a gigabyte."""

    def digest(members: dict[str, int]) -> object:
        if "circuits" in members:
            return members["circuits"]
        return hash(str([int(members.get(f"x{j}", 0)) for j in range(columns)]))

    return sorted(json.loads((folder / "system.json").read_text(), object_hook=digest))


def their_circuits(folder: Path) -> list[int]:
    digests = []
    with (folder / "system.cir").open() as lines:
        for line in itertools.islice(lines, 1, None):
            vector = [int(word) for word in line.split()]
            sign = 1 if next((value for value in vector if value), 0) > 0 else -1
            digests.append(hash(str([sign * value for value in vector])))
    return sorted(digests)


def compare(name: str, command: Path, limit: int, folder: Path) -> bool:
    write_system(folder, SYSTEMS[name])
    flags = ["system.lp", "--json", "system.json", "--quiet"]
    ours = processor_seconds([str(command.absolute()), "circuits", *flags], folder, limit)
    if ours is None:
        print(f"{name:<15} circuitlp did not finish in {limit} s")
        return True
    circuits = our_circuits(folder, len(SYSTEMS[name][0]))
    # 4ti2's default of 64 bits is its quickest, but overflows in silence.
    for precision in ("64", "arb"):
        theirs = processor_seconds(
            ["4ti2-circuits", "-q", f"-p{precision}", "system"], folder, limit
        )
        agrees = theirs is None or their_circuits(folder) == circuits
        if agrees:
            break
    time, ratio = (
        (f"> {limit}", f"< {ours / limit:.3f}")
        if theirs is None
        else (f"{theirs:.2f}", f"{ours / theirs:.3f}")
    )
    note = "  DIFFERENT" if not agrees else "  (4ti2 in big integers)" * (precision != "64")
    print(f"{name:<15}{len(circuits):>10}{ours:>12.2f}{time:>10}{ratio:>10}{note}", flush=True)
    return agrees


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("systems", nargs="*", help=f"some of: {', '.join(SYSTEMS)}")
    parser.add_argument("--limit", type=int, default=60, help="seconds for each command")
    parser.add_argument("--command", type=Path, default=DEFAULT_COMMAND)
    arguments = parser.parse_args()
    if unknown := set(arguments.systems) - SYSTEMS.keys():
        parser.error(f"no such system: {', '.join(sorted(unknown))}")
    if not shutil.which("4ti2-circuits"):
        parser.error("4ti2-circuits was not found: install Debian's 4ti2")
    print(f"{'system':<15}{'circuits':>10}{'circuitlp':>12}{'4ti2':>10}{'ratio':>10}")
    with tempfile.TemporaryDirectory() as folder:
        agreed = [
            compare(name, arguments.command, arguments.limit, Path(folder))
            for name in arguments.systems or SYSTEMS
        ]
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
