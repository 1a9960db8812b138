"""What is handed to a colleague: the moves, and results and reports that Python writes."""

import csv
import json

import circuitlp
import pandas as pd
import pytest
from small_models import FOLDER

pytestmark = pytest.mark.filterwarnings("ignore:.*integer column")
NAMES = ["=1+1", "+a,b", 'say"x"', "still"]


@pytest.fixture
def model():
    return circuitlp.Model(
        [-3, -2, -1, 0],
        [[1, 1, 1, 1]],
        row_upper=[99],
        column_upper=[5, 3, 1, 9],
        column_names=NAMES,
    )


@pytest.mark.parametrize("job", [("solve", "--start"), ("frontier", "--from")])
def test_the_moves_keep_names_as_text(command, model, job, tmp_path):
    circuitlp.write_model(path := tmp_path / "m.mps", model)
    names = circuitlp.read_model(path).column_names
    (plan := tmp_path / "plan.json").write_text(
        json.dumps(dict(zip(names, [1, 0, 0, 2], strict=True)))
    )
    done = command(job[0], path, job[1], plan, "--moves", tmp_path / "moves.csv")
    assert "3 columns" in done.stdout
    assert list(csv.reader((tmp_path / "moves.csv").open())) == [
        ["name", "plan", "new", "move"],
        ["'=1+1", "1", "5", "4"],
        ["'+a,b", "0", "3", "3"],
        [names[2], "0", "1", "1"],
    ]
    assert "--moves needs --start" in command("solve", path, "--moves", "-", status=2).stderr
    assert "it is also the" in command(job[0], path, job[1], plan, "--moves", plan, status=1).stderr


def test_a_frontier_gives_its_moves_at_any_change(model):
    curve = circuitlp.frontier(model, [1, 0, 0, 2])
    assert pd.DataFrame(curve.moves())["name"].tolist() == NAMES[:3]
    assert curve.moves(0) == []
    assert curve.moves(5)[1] == {"name": "+a,b", "plan": 0, "new": 1, "move": 1}


def test_the_trade_off_counts_the_columns_and_comes_first(command, tmp_path):
    (plan := tmp_path / "plan.txt").write_text("p_coal 45\non_coal 1\np_gas 100\non_gas 1\n")
    command(
        "frontier",
        FOLDER / "commitment.lp",
        "--from",
        plan,
        "--report",
        page := tmp_path / "p.html",
    )
    text = page.read_text()
    assert "<h1>commitment.lp</h1>" in text and "old plan" in text
    assert text.index("Trade-off") < text.index("What had to change") < text.index("Largest moves")
    model = circuitlp.read_model(FOLDER / "commitment.lp")
    curve = circuitlp.frontier(model, {"p_coal": 45, "on_coal": 1, "p_gas": 100, "on_gas": 1})
    lines = command("frontier", FOLDER / "commitment.lp", "--from", plan).stdout.splitlines()
    rows = [line.split("|") for line in lines if line.startswith("| ") and "% |" in line]
    assert len(rows) == 6
    for row in rows:
        share = float(row[1].strip(" %")) / 100
        change = curve.changes[0] + share * (curve.changes[-1] - curve.changes[0])
        assert int(row[3]) == len(curve.moves(change))


JOBS = {
    "solve": (
        ["commitment.lp", "--ranging", "--exact"],
        lambda m: circuitlp.solve(m, ranging=True, exact=True),
    ),
    "frontier": (
        ["carbon-sink.lp", "--against", "co2"],
        lambda m: circuitlp.frontier(m, against="co2"),
    ),
    "conflict": (["three-causes.lp"], circuitlp.conflict),
    "relax": (["three-causes.lp"], circuitlp.relax),
}


@pytest.mark.parametrize("job", JOBS)
def test_python_writes_what_the_command_writes(command, job, tmp_path):
    (name, *flags), answer = JOBS[job]
    model = circuitlp.read_model(FOLDER / name)
    circuitlp.write_result(tmp_path / "r.json", model, result := answer(model))
    ours = json.loads((tmp_path / "r.json").read_text())
    theirs = json.loads(command(job, FOLDER / name, *flags, "--json", "-").stdout)
    for key in ("seconds", "warnings", "phases"):
        assert (ours.pop(key, None) is None) == (theirs.pop(key, None) is None)
    assert ours == theirs
    assert "verified" in command("verify", FOLDER / name, tmp_path / "r.json").stdout
    circuitlp.write_report(tmp_path / "page.html", model, result)
    assert f"<b>{result.status}</b>" in (tmp_path / "page.html").read_text()


def test_a_report_escapes_names_and_a_wrong_model_is_refused(model, tmp_path):
    odd = circuitlp.Model([-1], [[1]], row_upper=[1], column_names=["<script>"])
    for result in (circuitlp.solve(odd), circuitlp.frontier(odd, [0])):
        circuitlp.write_report(page := tmp_path / "page.html", odd, result)
        assert "&lt;script&gt;" in page.read_text() and "<script>" not in page.read_text()
        with pytest.raises(ValueError, match="another model"):
            circuitlp.write_result(page, model, result)
        assert page.read_text().startswith("<!DOCTYPE")
    with pytest.raises(OSError, match="cannot write"):
        circuitlp.write_result(tmp_path / "no" / "r.json", odd, result)
