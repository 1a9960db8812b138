"""The generate command, with HiGHS as the judge of what it writes."""

import highspy
import pytest

FAMILIES = ["partition", "spindle", "assignment", "transport", "circulation", "klee-minty"]
FAMILIES += ["geometric-assignment", "geometric-transport"]


@pytest.mark.parametrize("family", FAMILIES)
def test_highs_finds_the_same_optimum(circuitlp, tmp_path, family):
    circuitlp("generate", family, "--seed", 7, "--output", "model.mps")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "model.mps"))
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    assert circuitlp.solve("model.mps")["objective"] == pytest.approx(highs.getObjectiveValue())


def test_the_sizes_and_the_seed_fix_the_model(circuitlp):
    first = circuitlp("generate", "transport", 3, 4, "--seed", 5).stdout
    assert circuitlp("generate", "transport", "--seed", 5, 3, 4).stdout == first
    assert circuitlp("generate", "transport", 3, 4, "--seed", 6).stdout != first
    assert "12 columns, 7 rows" in circuitlp("solve", "-", input=first).stdout


def test_equal_costs_make_every_assignment_optimal(circuitlp):
    circuitlp("generate", "assignment", 6, "--max-cost", 1, "--output", "model.lp.gz")
    assert circuitlp.solve("model.lp.gz")["objective"] == 6


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["knapsack"], "not one of the families"),
        (["assignment", "1000000"], "nonzeros"),
        (["assignment", "1e3"], "whole number"),
        (["assignment", "9" * 30], "out of range"),
        (["assignment", "--seed", "-1"], "whole number"),
        (["circulation", "10", "5"], "arcs must be at least 10"),
    ],
)
def test_bad_usage_leaves_the_output_alone(circuitlp, tmp_path, arguments, cause):
    (tmp_path / "model.mps").write_text("kept")
    assert cause in circuitlp("generate", *arguments, "--output", "model.mps", status=2).stderr
    assert (tmp_path / "model.mps").read_text() == "kept"
