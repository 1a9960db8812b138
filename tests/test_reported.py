"""Reported inputs: the rows of expected.tsv, and scripts that assert their own answers."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, SHARED

REPORTED = ROOT / "tests" / "reported"
with (REPORTED / "expected.tsv").open() as lines:
    CASES = list(csv.DictReader(lines, delimiter="\t"))
# Such a file may be refused, so long as the message names the cause.
CAUSES = {"stacked.csv": "a second table has its columns in another order"}


def is_file(flag):
    return (REPORTED / flag).is_file()


def name_of(case):
    return "-".join([case["file"], *filter(is_file, case["flags"].split())])


@pytest.mark.parametrize("case", CASES, ids=name_of)
def test_a_file_gets_its_answer(circuitlp, case):
    model, words = REPORTED / case["file"], case["flags"].split()
    flags = [REPORTED / word if is_file(word) else word for word in words]
    causes = [CAUSES[word] for word in words if word in CAUSES]
    if case["status"] == "error":
        causes.append(case["objective"])
    if causes:
        assert causes[0] in circuitlp("solve", model, *flags, status=1, timeout=120).stderr
        return
    circuitlp("solve", model, *flags, "--json", "result.json", timeout=120)
    result = circuitlp.result()
    assert result["status"] == case["status"]
    assert result["objective"] == pytest.approx(float(case["objective"]), rel=1e-6)
    circuitlp("verify", model, "result.json")


@pytest.mark.parametrize("script", sorted(REPORTED.glob("*.py")), ids=lambda path: path.name)
def test_a_script_holds(script, tmp_path):
    import circuitlp

    if script.name == "closed-column.py" and not (SHARED / "data" / "netlib").is_dir():
        pytest.skip("../shared/data/netlib is absent")
    environment = {**os.environ, "PYTHONPATH": str(Path(circuitlp.__file__).parents[1])}
    done = subprocess.run(
        [sys.executable, script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
