"""Near-steepest steps, as the command gives them."""

import pytest
from support import EXAMPLES, shared_problems, shared_tool, some
from test_netlib import SAMPLE, assert_optimum

BAKERY = EXAMPLES / "bakery.mps"
NETLIB = shared_problems("netlib")
# Each problem is walked at one of the shares, in turn.
CASES = [
    pytest.param(*case.values, (0.9, 0.5, 0.1)[k % 3], id=case.id, marks=case.marks)
    for k, case in enumerate(some(NETLIB, 5))
]
# At its optimum, rounding error in entries that are not followed looks like a gain.
CASES += [
    pytest.param(*case.values, share, id=f"{case.id}-{share}")
    for case in NETLIB
    for share in (0.5, 0.1)
    if case.id.startswith("grow15")
]


@pytest.mark.parametrize(("model", "expected", "share"), CASES)
def test_each_step_has_its_share(circuitlp, tmp_path, model, expected, share):
    assert_optimum(circuitlp.solve(model, "--steepness", share), expected)
    files = tmp_path / "result.json", tmp_path / "trace.jsonl"
    assert shared_tool("check_walk").check(model, *files, sample=SAMPLE, share=share) == []
    circuitlp.verify(model)
    files[1].unlink()


@pytest.mark.parametrize("flags", [(), ("--exact",), ("--method", "hybrid")])
def test_the_outputs_know_of_the_share(circuitlp, tmp_path, flags):
    result = circuitlp.solve(BAKERY, "--steepness", 0.5, "--report", "page.html", *flags)
    assert (result["status"], result["steepness_share"]) == ("optimal", 0.5)
    shares = [step["steepness"] / step["steepest_possible"] for step in circuitlp.trace()[1:]]
    assert 0.5 - 1e-9 <= min(shares) <= max(shares) <= 1 + 1e-9
    circuitlp.verify(BAKERY)
    assert "proved limit" in (tmp_path / "page.html").read_text()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("0", "above 0 and at most 1"),
        ("1.5", "above 0 and at most 1"),
        ("nan", "expected a number"),
        ("0.5 --oracle dual", "needs the parametric oracle"),
        ("0.5 --directions face", "needs circuit directions"),
        ("0.5 --method simplex", "takes no steps"),
    ],
)
def test_a_share_that_cannot_be_honoured_is_refused(circuitlp, flags, cause):
    assert cause in circuitlp("solve", BAKERY, "--steepness", *flags.split(), status=2).stderr


def test_a_time_limit_at_the_full_share_says_what_is_faster(circuitlp):
    stopped = ("solve", BAKERY, "--start", "start.json", "--time-limit", 0)
    circuitlp("solve", BAKERY, "--max-steps", 0, "--json", "start.json", status=3)
    assert "--steepness 0.5" in circuitlp(*stopped, status=3).stdout
    assert "Faster" not in circuitlp(*stopped, "--steepness", 0.5, status=3).stdout


def test_bench_takes_any_share_as_a_variant(circuitlp):
    assert "share-0.25" in circuitlp("bench", BAKERY, "--variants", "share-.25,simplex").stdout
    assert "above 0" in circuitlp("bench", BAKERY, "--variants", "share-2", status=2).stderr
