"""The exact commands as a user meets them, and their circuits beside those of 4ti2."""

import json
import math
import random
import shutil
import signal
import subprocess
import time
from fractions import Fraction

import pytest
from support import COMMAND, EXAMPLES

CLUSTERS = EXAMPLES / "clusters.lp"
PLANS = ("--from", EXAMPLES / "clusters-old.txt", "--to", EXAMPLES / "clusters-new.txt")


def terms(row):
    return " ".join(f"{value:+d} x{j}" for j, value in enumerate(row))


def canonical(vector):
    """In coprime integers, with the first nonzero positive."""
    divisor = math.gcd(*vector) * (1 if next(v for v in vector if v) > 0 else -1)
    return tuple(value // divisor for value in vector)


def random_system(seed):
    """Rows of A, rows of B, and for each column its bounds in the LP format."""
    dice = random.Random(seed)
    n = dice.randint(2, 9)
    size, density = dice.choice([1, 1, 2, 9, 10**6]), dice.uniform(0.3, 1)

    def rows(count):
        return [
            [dice.randint(-size, size) * (dice.random() < density) for _ in range(n)]
            for _ in range(count)
        ]

    equalities = rows(dice.randint(0, n - 1))
    if seed % 3 == 0:
        return equalities, rows(0 if equalities else 1), [">= 0"] * n
    inequalities = rows(dice.randint(1, 6) + (n - len(equalities) if seed % 3 == 1 else 0))
    inequalities += [[-2 * value for value in inequalities[0]]] * (seed % 5 == 0)
    equalities += equalities[:1] * (seed % 7 == 0)
    kinds = ["free"] if seed % 3 == 1 else ["free", ">= 0", ">= 0", "<= 5"]
    return equalities, inequalities, [dice.choice(kinds) for _ in range(n)]


def changes_by_4ti2(folder, equalities, inequalities):
    """Bg for each circuit g, or None if there is a line.

    These are the circuits of the equations in s = Bg that are left when g is eliminated from
    Ag = 0 and Bg = s. Given g as free variables instead, 4ti2 1.6.9 can miss circuits.
    """
    slacks = len(inequalities)
    matrix = [row + [0] * slacks for row in equalities]
    matrix += [row + [-(k == i) for k in range(slacks)] for i, row in enumerate(inequalities)]
    for _ in inequalities[0]:
        pivot = next((row for row in matrix if row[0] != 0), None)
        if pivot is None:
            return None
        matrix = [
            [pivot[0] * a - row[0] * b for a, b in zip(row[1:], pivot[1:], strict=True)]
            for row in matrix
        ]
        matrix = [list(canonical(row)) for row in matrix if any(row)]
    matrix = matrix or [[0] * slacks]
    lines = [(len(matrix), slacks), *matrix]
    (folder / "peer.mat").write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    subprocess.run(["4ti2-circuits", "-q", "-parb", "peer"], cwd=folder, check=True)
    lines = (folder / "peer.cir").read_text().splitlines()[1:]
    return sorted(canonical([int(word) for word in line.split()]) for line in lines)


def product(matrix, vector):
    return [sum(a * b for a, b in zip(row, vector, strict=True)) for row in matrix]


@pytest.mark.skipif(not shutil.which("4ti2-circuits"), reason="4ti2 is not installed")
def test_enumeration_equals_that_of_4ti2(circuitlp, tmp_path):
    compared = seed = 0
    while compared < 200:
        seed += 1
        equalities, inequalities, bounds = random_system(seed)
        lines = ["min", terms([1] * len(bounds)), "st"]
        lines += [f"{terms(row)} = 0" for row in equalities]
        lines += [f"{terms(row)} <= 1" for row in inequalities]
        lines += ["bounds", *(f"x{j} {bound}" for j, bound in enumerate(bounds)), "end"]
        (tmp_path / "model.lp").write_text("\n".join(lines))
        columns = range(len(bounds))
        inequalities += [[int(k == j) for k in columns] for j in columns if bounds[j] != "free"]
        expected = changes_by_4ti2(tmp_path, equalities, inequalities)
        done = circuitlp("circuits", "model.lp", "--json", "-", status=int(expected is None))
        if expected is None:
            assert "contains a line" in done.stderr
            continue
        circuits = json.loads(done.stdout)["circuits"]
        found = [tuple(int(g.get(f"x{j}", 0)) for j in columns) for g in circuits]
        assert all(g == canonical(g) and not any(product(equalities, g)) for g in found)
        assert sorted(canonical(product(inequalities, g)) for g in found) == expected, seed
        for value in (value for g in circuits for value in g.values()):
            assert isinstance(value, str) == (abs(int(value)) > 2**53)
        compared += 1


def test_exact_solve_reads_the_digits_that_a_double_drops(circuitlp, tmp_path):
    third = "0.333333333333333333333333"
    (tmp_path / "model.lp").write_text(f"max\n 0.1 x\nst\n {third} x - y = 0\n y <= 1\nend\n")
    result = circuitlp.solve("model.lp", "--exact")
    assert Fraction(result["exact_objective"]) == Fraction("0.1") / Fraction(third)
    assert circuitlp.trace()[1]["circuit"] == {"x": str(10**24), "y": "3" * 24}
    circuitlp.verify("model.lp")
    assert "exact_objective" not in circuitlp.solve("model.lp")


def test_circuits_at_a_point_come_steepest_first(circuitlp, tmp_path):
    (tmp_path / "origin.txt").write_text("x 0\n")
    command = ("circuits", EXAMPLES / "polygon.mps", "--at", "origin.txt", "--json", "-")
    found = json.loads(circuitlp(*command).stdout)
    assert sorted(g["x"] / g["y"] for g in found["circuits"][:2]) == [1 / 2, 2]
    assert found["circuits"][2:] == [{"y": 1}, {"x": 1}]
    assert found["steepness"] == [-7 / 14, -8 / 16, -3 / 8, -2 / 6]
    assert (found["dimension"], found["steepness_values"], found["step_bound"]) == (2, 10, 20)
    assert json.loads(circuitlp(*command, "--maximize").stdout)["circuits"][0] == {"x": 1}


def test_too_many_circuits_are_refused_and_nothing_is_lost(circuitlp, tmp_path):
    (tmp_path / "old.json").write_text("kept")
    done = circuitlp("circuits", CLUSTERS, "--max-circuits", 10, "--json", "old.json", status=3)
    assert "more than 10 circuits; --max-circuits raises" in done.stderr
    assert (tmp_path / "old.json").read_text() == "kept"


def test_an_interrupt_ends_an_enumeration(circuitlp, tmp_path):
    circuitlp("generate", "assignment", 8, "--output", "model.mps")
    command = [COMMAND, "circuits", "model.mps", "--max-circuits", "3000000", "--json", "out.json"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as process:
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == 3
    assert [path.name for path in tmp_path.iterdir()] == ["model.mps"]


@pytest.mark.parametrize("flags", [(), ("--exact",)])
def test_a_walk_between_clusterings_passes_through_clusterings(circuitlp, tmp_path, flags):
    outputs = ("--json", "result.json", "--trace", "trace.jsonl", "--report", "walk.html")
    done = circuitlp("walk", CLUSTERS, *PLANS, *outputs, *flags)
    walk, trace = circuitlp.result(), circuitlp.trace()
    point = walk["from"]
    for step, line in zip(walk["steps"], trace[1:], strict=True):
        assert step["direction"] == line["direction"]
        assert step.get("multiple") == ("1" if flags else None)
        for name, rate in step["direction"].items():
            point[name] = point.get(name, 0) + step["length"] * rate
            assert name in done.stdout
        assert sorted(value for value in point.values() if value) == [1] * 7
    assert {name: value for name, value in point.items() if value} == walk["to"]
    assert (trace[0]["objective"], trace[-1]["objective"]) == (59, 29)
    assert "hazel_west" in (tmp_path / "walk.html").read_text()


def test_a_walk_refuses_an_infeasible_point_and_keeps_its_inputs(circuitlp, tmp_path):
    (tmp_path / "plan.txt").write_text("ash_north 1\n")
    points = (*PLANS[:3], "plan.txt")
    assert "the last point is infeasible" in circuitlp("walk", CLUSTERS, *points, status=1).stderr
    circuitlp("walk", CLUSTERS, *points, "--json", "plan.txt", status=1)
    assert (tmp_path / "plan.txt").read_text() == "ash_north 1\n"
    circuitlp("walk", CLUSTERS, "--from", "-", "--to", "-", status=2)
