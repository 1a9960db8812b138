"""Conflicts and ranging, as the command gives them."""

import re

import pytest
from support import EXAMPLES, ROOT, shared_problems, shared_tool

ROSTER = EXAMPLES / "roster.lp"


@pytest.mark.parametrize(("model", "expected"), shared_problems("infeasible"))
def test_each_infeasible_problem_has_an_irreducible_conflict(circuitlp, tmp_path, model, expected):
    circuitlp("conflict", model, "--json", "result.json")
    result = circuitlp.result()
    assert (result["status"], result["irreducible"]) == (expected["status"], True)
    assert shared_tool("check_conflict").check(model, tmp_path / "result.json", sample=4) == []
    circuitlp("verify", model, "result.json")


@pytest.mark.parametrize("output", ["part.lp", "part.mps"])
def test_a_conflict_is_printed_and_written_as_constraints(circuitlp, output):
    shown = circuitlp("conflict", ROSTER, "--json", "result.json", "--output", output).stdout
    assert "lunch: early + midday >= 7" in shown
    members = {tuple(member.values()) for member in circuitlp.result()["conflict"]}
    assert members == {
        ("row", "lunch", "lower"),
        ("row", "training", "upper"),
        ("column", "early", "upper"),
    }
    assert circuitlp.solve(output)["status"] == "infeasible"


@pytest.mark.parametrize(("hourly", "cap"), [("need({},a)", "co2_cap"), ("c{}", "c999")])
def test_a_large_conflict_shows_its_odd_row_first(circuitlp, tmp_path, hourly, cap):
    rows = [f"{hourly.format(t)}: x{t} >= 1" for t in range(100)]
    rows.append(f"{cap}: {' + '.join(f'x{t}' for t in range(100))} <= 99.5")
    (tmp_path / "year.lp").write_text("\n".join(["min", "x0", "st", *rows, "end"]))
    lines = circuitlp("conflict", "year.lp").stdout.splitlines()
    assert next(line for line in lines if "=" in line).strip().startswith(f"{cap}: x0 + x1")
    assert (
        "  need(*): 100 rows, such as" if cap == "co2_cap" else "  c*: 101 rows, such as"
    ) in lines


def test_a_feasible_model_has_no_conflict(circuitlp, tmp_path):
    done = circuitlp("conflict", EXAMPLES / "bakery.mps", "--output", "part.lp")
    assert "feasible" in done.stdout + done.stderr
    assert not (tmp_path / "part.lp").exists()


def test_a_proof_is_told_by_its_leading_names(circuitlp, tmp_path):
    shown = circuitlp("solve", ROSTER, "--report", "page.html").stdout
    for text in (shown, (tmp_path / "page.html").read_text()):
        assert "lunch" in text
        assert "circuitlp conflict" in text
    (tmp_path / "ray.lp").write_text("max\n gain\nst\n gain - other <= 1\nend\n")
    assert re.search("Growing .*gain", circuitlp("solve", "ray.lp").stdout)


def test_ranging(circuitlp, tmp_path):
    model = ROOT / "tests" / "rough" / "feed.lp"
    ranging = circuitlp.solve(model, "--ranging", "--report", "page.html")["ranging"]
    assert ranging["cost"]["oats"] == pytest.approx([3 / 7, 9])
    assert ranging["cost"]["corn"] == [pytest.approx(1.25), None]
    assert ranging["rows"]["a"] == pytest.approx([11 / 7, 33])
    assert list(ranging["columns"]) == ["corn"]
    assert "1.5714286 to 33" in (tmp_path / "page.html").read_text()
    circuitlp.verify(model)
