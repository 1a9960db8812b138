"""Guesses and bases pass through files, and between circuitlp, Clp and HiGHS."""

import json
import re
import shutil
import subprocess

import highspy
import pytest
from support import EXAMPLES

# Each kind of row is tight on each side that it has, and each kind of column is there.
CORNERS = """NAME          CORNERS
ROWS
 N  obj
 L  r up
 G  r lo
 E  even
 L  less
 G  more
 L  loose
COLUMNS
    x 1       obj       -1.0           r up      1.0
    y         obj       1.0            r lo      1.0
    free      obj       1.0            even      1.0
    u         obj       -1.0           less      1.0
    v         obj       1.0            more      1.0
    w         obj       -1.0           loose     1.0
    minus     obj       -1.0           even      1.0
    idle      obj       1.0            loose     1.0
RHS
    rhs       r up      5.0            r lo      2.0
    rhs       even      -9.0           less      3.0
    rhs       more      2.0            loose     50.0
RANGES
    rng       r up      2.0            r lo      3.0
BOUNDS
 UP bnd       w         4.0
 FR bnd       free
 MI bnd       minus
 UP bnd       minus     -1.0
ENDATA
"""
CORNERS_BASIS = {
    "columns": {"basic": ["x 1", "y", "free", "u", "v"], "upper": ["w", "minus"]},
    "rows": {"lower": ["r lo", "even", "more"], "upper": ["r up", "less"]},
}
LONG_NAMES = """Maximize
 gain: 3 tables_of_oak + 2 y + 4 stools_of_pine - z
Subject To
 hours_in_the_shop: tables_of_oak + y + stools_of_pine <= 10
 g: y + z >= 7
 loose_by_far: tables_of_oak + y <= 100
Bounds
 stools_of_pine <= 2
End
"""
FLAT = "Minimize\n obj: - x - y\nSubject To\n cap: x + y <= 4\nEnd\n"


@pytest.fixture(params=["corners.mps", "long.lp", "transport.mps"])
def model(request, circuitlp, tmp_path):
    if request.param == "transport.mps":
        circuitlp("generate", "transport", 6, 9, "--output", request.param)
    else:
        (tmp_path / request.param).write_text(LONG_NAMES if "long" in request.param else CORNERS)
    return tmp_path / request.param


def clp(model, *words):
    """The number of pivots to the optimum."""
    if not shutil.which("clp"):
        pytest.skip("clp is absent")
    command = ["clp", model, "-presolve", "off", *map(str, words)]
    output = subprocess.run(command, capture_output=True, text=True, cwd=model.parent).stdout
    found = re.search(r"Optimal objective \S+ - (\d+) iterations", output)
    assert found and "No match" not in output and "Bad image" not in output, output
    return int(found[1])


def highs(model):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")
    solver.readModel(str(model))
    return solver


def from_guess(circuitlp, model, guess):
    return circuitlp.solve(model, "--method", "hybrid", "--guess", guess)


def assert_needs_no_pivot(circuitlp, model, guess):
    result = from_guess(circuitlp, model, guess)
    assert (result["status"], result["pivots"], result["warnings"]) == ("optimal", 0, [])


def test_a_result_lists_its_basis_by_name_and_verify_checks_it(circuitlp, tmp_path):
    (tmp_path / "m.mps").write_text(CORNERS)
    result = circuitlp.solve("m.mps", "--method", "hybrid")
    rows = result["basis"]["rows"]
    if "even" in rows["upper"]:  # an equation is on both of its bounds
        rows["upper"].remove("even")
        rows["lower"].insert(1, "even")
    assert result["basis"] == CORNERS_BASIS
    assert all(phase["route"] for phase in result["phases"])
    circuitlp.verify("m.mps")
    for kind, lists, fault in [
        ("columns", {"upper": ["minus"]}, "stands on the lower bound of column w"),
        ("rows", {"upper": ["r up"]}, "number of basic variables is 7, but that of the rows is 6"),
        ("rows", {"upper": ["r up", "less", "more"]}, "names the row more twice"),
        ("columns", {"upper": ["gone"]}, "names the column gone"),
    ]:
        basis = CORNERS_BASIS | {kind: CORNERS_BASIS[kind] | lists}
        (tmp_path / "bad.json").write_text(json.dumps(result | {"basis": basis}))
        done = circuitlp("verify", "m.mps", "bad.json", status=1)
        assert fault in done.stdout + done.stderr


def test_our_own_files_need_no_pivot(circuitlp, model):
    for name in ("b.bas", "b.bas.gz", "b.highs"):
        circuitlp("solve", model, "--basis", name, "--json", "old.json")
        assert_needs_no_pivot(circuitlp, model, name)
    assert_needs_no_pivot(circuitlp, model, "old.json")


def test_clp_reads_ours_and_we_read_its(circuitlp, model):
    circuitlp("solve", model, "--basis", "ours.bas")
    assert clp(model, "-basisI", "ours.bas", "-primalS") == 0
    for style in (1, 2, 4):  # names alone, values, and values in its own code
        assert clp(model, "-outputFormat", style, "-primalS", "-basisO", "theirs.bas") > 0
        assert_needs_no_pivot(circuitlp, model, "theirs.bas")


def test_highs_reads_ours_and_we_read_its(circuitlp, model, tmp_path):
    circuitlp("solve", model, "--basis", "ours.highs")
    solver = highs(model)
    solver.writeBasis(str(tmp_path / "empty.bas"))  # which rids its own names of their spaces
    assert solver.readBasis(str(tmp_path / "ours.highs")) == highspy.HighsStatus.kOk
    solver.run()
    assert solver.getInfo().simplex_iteration_count == 0

    solver = highs(model)
    solver.run()
    solver.writeBasis(str(tmp_path / "theirs.bas"))
    assert_needs_no_pivot(circuitlp, model, "theirs.bas")
    basis = solver.getBasis()
    parts = (("Columns", basis.col_status), ("Rows", basis.row_status))
    text = "".join(f"# {k} {len(v)}\n{' '.join(str(int(s)) for s in v)} \n" for k, v in parts)
    (tmp_path / "old.bas").write_text("HiGHS v1\nValid\n" + text)
    assert_needs_no_pivot(circuitlp, model, "old.bas")


def test_a_walk_that_ends_off_a_vertex_still_gives_a_basis_file(circuitlp, tmp_path):
    (tmp_path / "m.lp").write_text(FLAT)
    (tmp_path / "start").write_text("x 1\ny 3\n")
    result = circuitlp.solve("m.lp", "--start", "start", "--basis", "b.bas")
    assert result["x"] == {"x": 1, "y": 3} and "between" in result["basis"]["columns"]
    circuitlp.verify("m.lp")
    assert re.fullmatch(r"NAME\n XU [xy] +cap\nENDATA\n", (tmp_path / "b.bas").read_text())


def test_with_no_optimum_an_older_basis_stays(circuitlp, tmp_path):
    (tmp_path / "b.bas").write_text("older")
    done = circuitlp("solve", EXAMPLES / "roster.lp", "--basis", "b.bas", "--json", "none.json")
    assert "there is no optimum, so b.bas was not written" in done.stderr
    assert (tmp_path / "b.bas").read_text() == "older"
    result = from_guess(circuitlp, EXAMPLES / "bakery.mps", "none.json")
    assert result["status"] == "optimal" and "holds no point" in result["warnings"][0]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("x 9\nold 1\nolder 2\n", "g:2: 2 names are not in the model"),
        ("NAME VALUE\nx 9\nXU 1\n", "g:3: 1 name is not in the model"),
        ("NAME\n XU x cap\n XL old gone\n UL older\nENDATA\n", "g:3: 3 names are not in the model"),
        ('{"x": {"a": 1}, "basis": {"columns": {"basic": ["a", "x"]}}}', "g:1: 1 name is not"),
        ("HiGHS_basis_file v2\nNone\n", "g:2: the file holds no basis"),
        ("HiGHS v1\nValid\n# Columns 1\n1\n# Rows 1\n0\n", "g:2: the basis is ignored"),
    ],
)
def test_a_guess_of_another_model_is_one_warning(circuitlp, tmp_path, text, warning):
    (tmp_path / "m.lp").write_text(FLAT)
    (tmp_path / "g").write_text(text)
    result = from_guess(circuitlp, "m.lp", "g")
    assert result["objective"] == -4
    assert len(result["warnings"]) == 1 and result["warnings"][0].startswith(warning)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("NAME\n XU x cap\n", "2: the basis has no ENDATA"),
        ("* note\nNAME\n\n ZZ x cap\nENDATA\n", "4: a line of a basis begins with XU"),
        (" XU x cap\nENDATA\n", "1: a basis begins with a NAME line"),
        ("NAME\n XU x\nENDATA\n", "2: XU needs a row"),
        ("NAME\n UL\nENDATA\n", "2: UL needs the name of a column"),
        ("NAME\n XU x cap\n XL y cap\nENDATA\n", "3: the row 'cap' is given twice"),
        ("NAME\nENDATA\n UL x\n", "3: there is text after ENDATA"),
        (CORNERS, "2: this is a model"),
        ("HiGHS_basis_file v3\n", "1: HiGHS's basis files v1 and v2 can be read"),
        ("HiGHS v1\nGood\n", "2: expected 'Valid' or 'None'"),
        ("HiGHS v1\nValid\n# Columns -2\n", "3: expected '# Columns' and their number"),
        ("HiGHS v1\nValid\n# Columns 2\n1 7\n", "4: a status is a digit from 0 to 4, not '7'"),
        ("HiGHS v1\nValid\n# Columns 1\n1 0\n", "4: '# Columns' has more than its 1 statuses"),
        ("HiGHS_basis_file v2\nValid\n# Columns 2\nx 1\n# Rows 1\n", "5: '# Columns' has 1 of its"),
        ('{"x": {},\n"row_duals": {"cap": "dear"}}', "2: the dual of 'cap' is not a finite number"),
    ],
)
def test_a_malformed_guess_gets_its_line_and_cause(circuitlp, tmp_path, text, fault):
    (tmp_path / "m.lp").write_text(FLAT)
    (tmp_path / "g").write_text(text)
    assert f"g:{fault}" in circuitlp("solve", "m.lp", "--guess", "g", status=1).stderr


def test_bad_usage(circuitlp, tmp_path):
    (tmp_path / "m.lp").write_text(FLAT)
    (tmp_path / "g").write_text("x 1\n")
    for flags, status, message in [
        (("--guess", "g", "--start", "g"), 2, "exclude each other"),
        (("--threads", 0), 2, "threads"),
        (("--guess", "g", "--trace", "g"), 1, "the guess"),
        (("--basis", "m.lp"), 1, "the model"),
    ]:
        assert message in circuitlp("solve", "m.lp", *flags, status=status).stderr
