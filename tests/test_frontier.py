"""The frontier of least change and the repair of a plan, as the command gives them."""

import csv
import json
import random

import highspy
import pytest
from support import EXAMPLES, SHARED, shared_problems, shared_tool, some

MODEL, PLAN = EXAMPLES / "workshop.lp", EXAMPLES / "workshop-plan.csv"
OUTPUTS = ("--json", "result.json", "--trace", "trace.jsonl")
# Each problem is traced in one of the settings, in turn.
CASES = [
    pytest.param(
        case.values[0], ("disturbed", "paper", "columns")[k % 3], id=case.id, marks=case.marks
    )
    for k, case in enumerate(shared_problems("netlib"))
    if not case.id.startswith(("qap", "pilot"))  # the checker's own solves take minutes
]


def trace(circuitlp, *flags, **options):
    done = circuitlp("frontier", MODEL, "--from", PLAN, *OUTPUTS, *flags, **options)
    return circuitlp.result(), done.stdout + done.stderr


@pytest.mark.parametrize(("model", "setting"), some(CASES, 2))
def test_netlib(circuitlp, tmp_path, model, setting):
    plan = circuitlp.solve(model, "--max-steps", 0, status=(0, 3))["x"]
    if setting == "disturbed":
        dice = random.Random(1)
        plan = {name: value * dice.uniform(0.9, 1.1) for name, value in plan.items()}
    files = tmp_path / "plan.json", tmp_path / "result.json"
    files[0].write_text(json.dumps(plan))
    weights = "paper" if setting == "paper" else "columns"
    circuitlp("frontier", model, "--from", files[0], "--weights", weights, "--json", files[1])
    assert shared_tool("check_frontier").check(model, *files, weights, sample=1) == []
    circuitlp("verify", model, files[1])


def test_long_segments_force_no_pivot_on_rounding_error(circuitlp, tmp_path):
    model = SHARED / "data" / "real" / "baxter_mat.mps.gz"
    if not model.is_file():
        pytest.skip("../shared/data/real is absent")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(model))
    size = highs.getNumCol()
    highs.changeColsCost(size, range(size), [0] * size)
    highs.run()
    highs.writeSolution(str(tmp_path / "plan"), 0)
    circuitlp("frontier", model, "--from", "plan", "--json", "result.json")
    assert circuitlp.result()["objective"] == pytest.approx(56007255.67)
    circuitlp("verify", model, "result.json")


def test_an_infeasible_plan_begins_at_the_nearest_feasible_point(circuitlp, tmp_path):
    result, shown = trace(circuitlp, "--csv", "corners.csv", "--report", "page.html")
    # 54 hours must leave the kiln: all 20 vases free 30, and 24 plates the rest.
    assert result["frontier"][0] == pytest.approx({"change": 44, "objective": 11226})
    assert result["objective"] == pytest.approx(circuitlp.solve(MODEL)["objective"])
    assert result["price"] == 0
    assert "vases" in shown
    assert "gives 60% of the gain" in shown
    with (tmp_path / "corners.csv").open() as file:
        changes = [float(row["change"]) for row in csv.DictReader(file)]
    assert changes == [corner["change"] for corner in result["frontier"]]
    page = (tmp_path / "page.html").read_text()
    assert page.index("<svg") < page.index("Largest moves") < page.index("Primal residual")


def test_verify_checks_the_proof_of_a_budget(circuitlp, tmp_path):
    result, _ = trace(circuitlp, "--budget", 100)
    assert (result["budget"], result["frontier"][-1]["change"]) == pytest.approx((100, 100))
    assert result["price"] > 0
    circuitlp.verify(MODEL)
    for lie in ({"budget": 120}, {"price": 0}):
        (tmp_path / "result.json").write_text(json.dumps(result | lie))
        circuitlp("verify", MODEL, "result.json", status=1)


def test_rises_and_falls_count_differently(circuitlp, tmp_path):
    (tmp_path / "down").write_text("name,weight\nmugs,9\nbowls,9\nplates,9\nvases,3\nkiln,2\n")
    result, _ = trace(circuitlp, "--weights-down", "down", "--budget", 200)
    # The kiln loses 54 hours. The teapots give 30 for nothing, and 16 vases the rest.
    assert result["frontier"][0]["change"] == pytest.approx(2 * 54 + 3 * 16)
    assert result["row_weights_down"] == {"kiln": 2}
    circuitlp.verify(MODEL)
    for lie in ({"row_weights_down": {}}, {"column_weights_down": result["column_weights"]}):
        (tmp_path / "result.json").write_text(json.dumps(result | lie))
        circuitlp("verify", MODEL, "result.json", status=1)


@pytest.mark.parametrize(
    ("weights", "columns", "rows", "warns"),
    [
        ("name,weight\nx,2\n", {"x": 2}, {}, True),
        ("name,weight\nrow:x,2\ncolumn:x,3\n", {"x": 3}, {"x": 2}, False),
        ("name,weight\ny,4\nweight,5\n", {"y": 4}, {"weight": 5}, False),
        ("name,value\ny,4\n", {"y": 4}, {}, False),
        ('{"weight": 5}', {}, {"weight": 5}, False),
    ],
)
def test_weights_name_rows_too(circuitlp, tmp_path, weights, columns, rows, warns):
    constraints = " x: x + y <= 4\n weight: x + 2 y <= 6\n value: y <= 9\n"
    (tmp_path / "m.lp").write_text(f"max\n x + y\nst\n{constraints}end\n")
    (tmp_path / "plan").write_text("{}")
    (tmp_path / "w").write_text(weights)
    done = circuitlp("frontier", "m.lp", "--from", "plan", "--weights", "w", *OUTPUTS)
    result = circuitlp.result()
    assert (result["column_weights"], result["row_weights"]) == (columns, rows)
    assert ("both a column and a row" in done.stderr) == warns
    circuitlp.verify("m.lp")


def test_a_plan_names_lost_columns_only_on_request(circuitlp, tmp_path):
    (tmp_path / "old.csv").write_text(PLAN.read_text() + "jugs,12\nurns,3\n")
    command = ("frontier", MODEL, "--from", "old.csv", "--json", "old.json")
    assert "no column 'jugs'" in circuitlp(*command, status=1).stderr
    assert "2 names are not in the model" in circuitlp(*command, "--ignore-unknown").stderr
    kept = json.loads((tmp_path / "old.json").read_text())
    assert kept["frontier"] == trace(circuitlp)[0]["frontier"]
    (tmp_path / "old.csv").write_text("jugs,12\nurns,3\n")
    assert "none of the file's names" in circuitlp(*command, "--ignore-unknown", status=1).stderr


def test_only_one_input_is_standard_input(circuitlp):
    done = circuitlp("frontier", MODEL, "--from", "-", "--weights-down", "-", status=2)
    assert "the plan and the downward weights cannot both" in done.stderr


def test_a_limit_keeps_the_curve_so_far(circuitlp):
    whole, _ = trace(circuitlp)
    part, _ = trace(circuitlp, "--max-steps", 1, status=3)
    assert part["status"] == "step_limit"
    assert part["frontier"] == whole["frontier"][:2]
    circuitlp.verify(MODEL)


@pytest.mark.parametrize(
    ("flags", "weights", "cause"),
    [
        (("--budget", "10"), "", "44"),
        (("--budget", "-1"), "", "budget"),
        (("--budget", "nan"), "", "budget"),
        (("--weights", "w"), "mugs -1", "mugs"),
        (("--weights", "w"), "mugs nan", "w:1"),
        (("--weights", "w"), "cups 1", "no column 'cups'"),
    ],
)
def test_bad_input_names_its_cause(circuitlp, tmp_path, flags, weights, cause):
    (tmp_path / "w").write_text(weights)
    assert cause in circuitlp("frontier", MODEL, "--from", PLAN, *flags, status=(1, 2)).stderr


def test_solve_repairs_a_start_only_when_asked(circuitlp):
    assert "--repair" in circuitlp("solve", MODEL, "--start", PLAN, status=1).stderr
    assert circuitlp.solve(MODEL, "--start", PLAN, "--repair")["status"] == "optimal"
    assert circuitlp.trace()[0]["objective"] == pytest.approx(11226)
    circuitlp.verify(MODEL)


def test_a_gain_that_is_cut_short_is_called_so(circuitlp, tmp_path):
    for flags, extent in [
        (("--budget", 100), "within the budget"),
        (("--max-steps", 1), "so far"),
    ]:
        _, shown = trace(circuitlp, *flags, "--report", "page.html", status=(0, 3))
        for text in (shown, (tmp_path / "page.html").read_text()):
            assert f"of the gain {extent}" in text
            assert f"Share of gain {extent}" in text
    assert "within the budget" not in trace(circuitlp, "--budget", 1000)[1]


def test_every_violation_is_counted_and_the_largest_named(circuitlp, tmp_path):
    # The row "small" is the worst in relative terms, and "large" by its amount.
    rows = "small: x <= 0\nlarge: 1000 y <= 1900\nthird: x + y <= 2\nheld: y <= 9"
    (tmp_path / "m.lp").write_text(f"max\n x + y\nst\n{rows}\nbounds\nx <= 0.5\nend\n")
    (tmp_path / "plan").write_text("x 1\ny 2\n")
    said = "3 rows and the bounds of 1 column, most of all the upper bound of row large by 100"
    assert said in circuitlp("solve", "m.lp", "--start", "plan", status=1).stderr
    assert said in circuitlp("solve", "m.lp", "--start", "plan", "--repair").stderr
    assert said in circuitlp("frontier", "m.lp", "--from", "plan", "--report", "page.html").stdout
    assert said in (tmp_path / "page.html").read_text()


def test_a_frontier_with_no_point_has_no_price(circuitlp, tmp_path):
    import circuitlp as library

    (tmp_path / "m.lp").write_text("max\n x\nst\n x <= 1\n x >= 2\nend\n")
    (tmp_path / "plan").write_text("x 1\n")
    done = circuitlp("frontier", "m.lp", "--from", "plan", "--json", "result.json", status=(0, 2))
    result = circuitlp.result()
    assert (result["status"], result["price"]) == ("infeasible", None)
    assert "Price" not in done.stdout
    assert library.frontier(library.read_model(tmp_path / "m.lp"), [1]).price is None
    for price in (None, 0):  # as it is written now, and as it was
        (tmp_path / "result.json").write_text(json.dumps(result | {"price": price}))
        circuitlp("verify", "m.lp", "result.json")
