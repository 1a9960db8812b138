"""Walks in a norm whose rows count for less, or for more."""

import json

import circuitlp as package
import pytest
from support import EXAMPLES, shared_problems, shared_tool
from test_netlib import SAMPLE, assert_optimum

BAKERY = EXAMPLES / "bakery.mps"
# Raising x has the slope -3 / (1 + 4 W), and raising y has -2 / (1 + W).
CORNER = "Minimize\n cost: -3 x - 2 y\nSubject To\n room: 4 x + y <= 4\nEnd\n"


@pytest.mark.parametrize(
    "flags",
    ["", "--exact", "--method hybrid", "--directions face"]
    + [f"--oracle {name}" for name in ("dual", "primal", "interior", "cold")],
)
@pytest.mark.parametrize(("weight", "column", "slope"), [(1 / 16, "x", -2.4), (3, "y", -0.5)])
def test_the_weight_decides_the_first_step(circuitlp, tmp_path, flags, weight, column, slope):
    model = tmp_path / "corner.lp"
    model.write_text(CORNER)
    result = circuitlp.solve(model, "--row-weight", weight, *flags.split())
    assert (result["row_weight"], result["objective"]) == (weight, pytest.approx(-8))
    first = circuitlp.trace()[1]
    assert (list(first["direction"]), first["steepness"]) == ([column], pytest.approx(slope))
    circuitlp.verify(model)


@pytest.mark.parametrize(("model", "expected"), shared_problems("netlib")[::16])
def test_each_step_has_its_share_in_that_norm(circuitlp, tmp_path, model, expected):
    assert_optimum(circuitlp.solve(model, "--steepness", 0.5, "--row-weight", 1 / 64), expected)
    files = tmp_path / "result.json", tmp_path / "trace.jsonl"
    assert shared_tool("check_walk").check(model, *files, sample=SAMPLE, share=0.5) == []
    circuitlp.verify(model)


def test_verify_holds_the_trace_to_the_weight_of_the_result(circuitlp, tmp_path):
    result = circuitlp.solve(BAKERY, "--row-weight", 0.25, "--report", "page.html")
    assert "multiplied by 0.25" in (tmp_path / "page.html").read_text()
    for weight, cause in ((1, "of norm"), (0, "row_weight")):
        (tmp_path / "result.json").write_text(json.dumps(result | {"row_weight": weight}))
        done = circuitlp.verify(BAKERY, status=1)
        assert cause in done.stdout + done.stderr


@pytest.mark.parametrize("weight", ["0", "-1", "inf", "1e-10", "1e10"])
def test_a_weight_out_of_range_is_refused(circuitlp, weight):
    assert "weight" in circuitlp("solve", BAKERY, f"--row-weight={weight}", status=2).stderr


def test_python_takes_the_weight():
    steps = []
    problem = {"A_ub": [[4, 1]], "b_ub": [4], "callback": lambda state: steps.append(state.x)}
    package.linprog([-3, -2], options={"row_weight": 1 / 16}, **problem)
    assert [x.tolist() for x in steps] == [[1, 0], [0, 4]]
    assert package.solve(package.read_model(BAKERY), row_weight=0.5).row_weight == 0.5
