""".ine files beside cdd and lrs, and the measures of a polyhedron in the command."""

import json
import random
import shutil
import subprocess
import warnings
from fractions import Fraction

import pytest
from circuitlp import Model, read_model, solve, write_model
from support import EXAMPLES

KLEE_WALKUP = EXAMPLES / "klee-walkup.ine"
TRIANGLE = "begin\n3 3 rational\n0 1 0\n0 0 1\n1 -1/3 -2/7\nend\n"
needs_peers = pytest.mark.skipif(
    not (shutil.which("lrs") and shutil.which("cddexec_gmp")), reason="cdd or lrs is not installed"
)


def output_of(*command, text=None):
    return subprocess.run(command, input=text, text=True, capture_output=True, check=True).stdout


def vertices_in(text):
    rows = [line.split() for line in text.split("begin\n")[1].split("end")[0].splitlines()[1:]]
    return sorted({tuple(map(Fraction, row[1:])) for row in rows if row[0] == "1"})


def our_vertices(circuitlp, path, columns):
    found = json.loads(circuitlp("circuits", path, "--diameter", "--json", "-").stdout)["vertices"]
    return [tuple(Fraction(x.get(f"x{j + 1}", 0)) for j in range(columns)) for x in found]


def random_model(seed):
    """It holds 0 and has no line. Half are degenerate, and some are unbounded."""
    dice = random.Random(seed)
    columns, largest = dice.randint(2, 3), dice.choice([1, 7])

    def number(least):
        return Fraction(dice.randint(least, largest), dice.randint(1, largest))

    rows = [[number(-largest) for _ in range(columns)] for _ in range(4)]
    rows[0][0] = number(1)
    equal = seed % 3 == 0
    return Model(
        [number(1) for _ in range(columns)],
        rows,
        row_lower=[0 if equal else -1, None, None, None],
        row_upper=[0 if equal else 1, *(number(0) for _ in range(3))],
        column_lower=-number(1),
        column_upper=[dice.choice([None, 2]) for _ in range(columns)],
        offset=Fraction(1, 3),
        name=dice.choice(["", "begin here", "max", "ROWS", "c", "linearity 1 1"]),
    )


def exact_parts(model):
    return [part.tolist() for part in model.polyhedron(exact=True)]


@needs_peers
@pytest.mark.parametrize("seed", range(24))
def test_cdd_and_lrs_read_what_is_written_and_find_the_same_vertices(circuitlp, tmp_path, seed):
    model, path = random_model(seed), tmp_path / "model.ine"
    write_model(path, model)
    again = read_model(path)
    assert exact_parts(again) == exact_parts(model)
    vertices = our_vertices(circuitlp, path, model.columns)
    # Given an objective that has ties, lrs lists only some of the vertices.
    assert vertices == vertices_in(output_of("lrs", text=path.read_text().split("minimize")[0]))
    assert vertices == vertices_in(output_of("cddexec_gmp", "--rep", text=path.read_text()))

    output_of("scdd_gmp", path)
    (answer,) = tmp_path.glob("*.lps")
    optimum = Fraction(answer.read_text().split("optimal_value :")[1].split()[0])
    assert solve(again, exact=True).exact_objective == optimum
    assert solve(model, exact=True).exact_objective == optimum


@needs_peers
@pytest.mark.parametrize("seed", range(6))
def test_what_cdd_and_lrs_write_is_read(circuitlp, tmp_path, seed):
    dice = random.Random(seed)
    largest = 10**12 if seed == 5 else 9
    points = [
        f"1 {dice.randint(-9, 9)}/{dice.randint(1, largest)} {dice.randint(-largest, largest)}/7 "
        + ("1/2" if seed % 2 else str(dice.randint(0, 9)))
        for _ in range(5)
    ]
    hull = "\n".join(["V-representation", "begin", "5 4 rational", *points, "end", ""])
    (tmp_path / "hull.ext").write_text(hull)
    vertices = vertices_in(output_of("cddexec_gmp", "--redcheck", text=hull))
    output_of("scdd_gmp", tmp_path / "hull.ext")
    (by_cdd,) = tmp_path.glob("*.ine")
    texts = [by_cdd.read_text(), output_of("lrs", tmp_path / "hull.ext")]
    texts += [output_of("cddexec_gmp", "--rep", text=hull), output_of("redund", by_cdd)]
    texts += [output_of("redcheck_gmp", by_cdd)]
    for text in texts:
        (tmp_path / "written").write_text(text)
        assert our_vertices(circuitlp, "written", 3) == vertices, text


@pytest.mark.parametrize(
    "text",
    [
        TRIANGLE,
        "* a comment\nc4\n" + TRIANGLE,
        "a triangle\n" + TRIANGLE.replace("3 3", "***** 3") + "printcobasis 1\n",
        "name\n" + TRIANGLE.replace("\n0 0 1", "\n* between rows\n0\n0 1").replace("\n", "\r\n"),
        "max cut\nH-representation\n" + TRIANGLE.replace("begin\n", "begin "),
    ],
)
def test_any_heading_and_layout_give_the_same_polyhedron(tmp_path, text):
    (tmp_path / "file").write_text(text)
    B, d = [[-1, 0], [0, -1], [Fraction(1, 3), Fraction(2, 7)]], [0, 0, 1]
    assert exact_parts(read_model(tmp_path / "file")) == [[], [], B, d]


def test_the_options_that_change_the_problem_are_read(tmp_path):
    rows = "begin\n2 3 real\n2.5 -1 -1\n1 -1 0\nend\n"
    (tmp_path / "file").write_text(f"nonnegative\n{rows}linearity 1 1\nmaximize 1/3 -1 2\n")
    model = read_model(tmp_path / "file")
    assert (model.row_lower[0], model.column_lower.tolist()) == (2.5, [0, 0])
    assert solve(model, exact=True).exact_objective == Fraction(16, 3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("V-representation\n" + TRIANGLE, ":1: this file lists vertices"),
        (TRIANGLE + "hull\n", ":7: this file lists vertices"),
        (TRIANGLE[:-4], "ends before 'end'"),
        (
            TRIANGLE.replace("3 3", "4 3"),
            ":6: line 2 promises 4 rows of 3 numbers, but there are 3",
        ),
        (TRIANGLE.replace("0 1 0", "0 1"), "2 left over; see line 4"),
        (TRIANGLE.replace("1/3", "1/0"), ":5: '-1/0' is not a whole number over a nonzero one"),
        (TRIANGLE.replace("1/3", "0,3"), ":5: '-0,3' has a comma"),
        (TRIANGLE.replace("1/3", "1e999"), ":5: '-1e999' is too large"),
        (TRIANGLE.replace(" rational", ""), ":3: expected integer, rational or real"),
        ("linearity 1 4\n" + TRIANGLE, ":1: linearity names row 4, but there are 3"),
        ("linearity 2 1\n" + TRIANGLE, ":2: linearity 2 of 2 must be a whole number"),
        ("linearity 1 1 2\n" + TRIANGLE, ":1: 'linearity 1' is followed by more"),
        (TRIANGLE + "minimize 1 1\n", "the objective needs 3 numbers"),
        (TRIANGLE + TRIANGLE, ":7: a second polyhedron"),
        ("begin\n0 40000000 integer\nend\n", ":2: there is no row, and more columns than"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, text, message):
    (tmp_path / "file").write_text(text)
    with pytest.raises(ValueError, match=message):
        read_model(tmp_path / "file")


def test_what_the_format_cannot_hold_is_told(tmp_path):
    path = tmp_path / "model.ine.gz"
    with pytest.warns(UserWarning, match="the format has no names"):
        write_model(path, read_model(EXAMPLES / "kite.lp"))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        write_model(path, read_model(path))
    with pytest.raises(ValueError, match="cannot mark integer columns"):
        write_model(path, Model([1], integer=True), keep_integers=True)
    with pytest.raises(ValueError, match="limit of 100000000 numbers"):
        write_model(path, Model([0] * 10_001))


def test_the_shortest_walk_in_the_command(circuitlp, tmp_path):
    (tmp_path / "origin.txt").write_text("x1 0\n")
    (tmp_path / "far.txt").write_text("x1 1\nx2 1\nx3 8\nx4 8\n")
    command = ("walk", KLEE_WALKUP, "--from", "origin.txt", "--to", "far.txt")
    outputs = ("--json", "result.json", "--trace", "trace.jsonl", "--report", "walk.html")
    assert "has 4 maximal steps" in circuitlp(*command, "--shortest", *outputs).stdout
    x = {}
    for step, line in zip(circuitlp.result()["steps"], circuitlp.trace()[1:], strict=True):
        for name, rate in step["circuit"].items():
            x[name] = x.get(name, 0) + Fraction(step["multiple"]) * rate
            assert Fraction(step["exact_values"][name]) == x[name]
        assert line["blocked_by"] and line["exact_values"] == step["exact_values"]
        assert line["exact_length"] == step["exact_length"]
    assert x == {"x1": 1, "x2": 1, "x3": 8, "x4": 8}
    done = circuitlp(*command, "--shortest", "--max-points", 5, status=3)
    assert "--max-points raises this limit" in done.stderr
    circuitlp(*command, "--max-points", 5, status=2)


def test_the_imbalance_in_the_command(circuitlp):
    command = ("circuits", EXAMPLES / "kite.lp", "--imbalance")
    found = json.loads(circuitlp(*command, "--diameter", "--json", "-").stdout)
    assert (found["imbalance"], found["diameter"], len(found["vertices"])) == ("5", 2, 4)
    assert found["imbalance_circuit"] in ({"x": 2, "y": -1}, {"x": 1, "y": -3})
    assert "--max-circuits raises" in circuitlp(*command, "--max-circuits", 3, status=3).stderr


def test_the_fractions_of_a_point_stay_exact(circuitlp, tmp_path):
    kite, x = EXAMPLES / "kite.lp", Fraction(1000003, 3000017)
    (tmp_path / "start.txt").write_text(f"x {x}\ny 0.5\n")
    (tmp_path / "best.txt").write_text("x 1.6\ny 1.2\n")
    for flag in ("--exact", "--shortest"):
        points = ("--from", "start.txt", "--to", "best.txt")
        walk = json.loads(circuitlp("walk", kite, *points, flag, "--json", "-").stdout)
        assert (walk["exact_from"], walk["warnings"]) == ({"x": str(x), "y": "1/2"}, [])
    circuitlp.solve(kite, "--exact", "--start", "start.txt")
    assert circuitlp.trace()[1]["exact_values"] == {"y": str(2 - x / 2)}
