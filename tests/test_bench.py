"""The bench command: its tables, its CSV, and how it stops and resumes."""

import csv
import fcntl
import shutil
import signal
import subprocess

import pytest
from support import COMMAND, EXAMPLES

TWO = ("--variants", "parametric,simplex")
BENCH = ("bench", "models", "--csv", "runs.csv")


@pytest.fixture
def models(tmp_path):
    folder = tmp_path / "models"
    folder.mkdir()
    for name in ["bakery.mps", "crystal.lp", "polygon.mps"]:
        shutil.copy(EXAMPLES / name, folder)
    (folder / "notes.txt").write_text("not a model")
    return folder


@pytest.fixture
def runs(circuitlp, models, tmp_path):
    """The CSV of a finished benchmark."""
    circuitlp(*BENCH, *TWO)
    return tmp_path / "runs.csv"


def read_rows(path):
    with path.open(newline="") as lines:
        return list(csv.DictReader(lines))


def edit_rows(path, variant, **columns):
    """Gives a variant's rows new values, as a list for each column."""
    rows = read_rows(path)
    for name, values in columns.items():
        chosen = [row for row in rows if row["variant"] == variant]
        for row, value in zip(chosen, values, strict=True):
            row[name] = value
    with path.open("w", newline="") as lines:
        writer = csv.DictWriter(lines, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def cells(text, label):
    """Of the first row of a table with this label."""
    rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines())
    return next(row[1:] for row in rows if row and row[0] == label)


def test_every_variant_solves_from_the_same_start(circuitlp, models, tmp_path):
    done = circuitlp(*BENCH)
    variants = ["parametric", "dual", "interior", "primal", "cold", "simplex"]
    assert cells(done.stdout, "") == variants
    assert cells(done.stdout, "Solved") == ["3"] * 6
    assert "Table 1" in done.stdout and "Table 2" in done.stdout
    assert "[18/18]" in done.stderr and " left" in done.stderr
    rows = [row for row in read_rows(tmp_path / "runs.csv") if row["model"] == "crystal.lp"]
    assert [float(row["objective"]) for row in rows] == pytest.approx([66] * 6)
    assert len({row["start_seconds"] for row in rows}) == 1
    assert int(rows[0]["steps"]) == circuitlp.solve(models / "crystal.lp")["steps"]


def test_the_tables_are_the_averages_of_the_rows(circuitlp, runs):
    times = {"first_direction": [0.1, 0.2, 0.9], "first_phase_one": [0.05, 0.05, 0.2]}
    edit_rows(runs, "parametric", seconds=[1, 2, 32], steps=[10, 40, 100], **times)
    edit_rows(runs, "simplex", seconds=[0.5, 0.5, 0.5])
    text = circuitlp(*BENCH, *TWO).stdout
    assert cells(text, "Mean total time (s)") == ["11.7"]
    assert cells(text, "Median total time (s)") == ["2.00"]
    assert cells(text, "Mean step time (ms)") == ["157"]
    assert cells(text, "Median first step time (ms)") == ["200"]
    assert cells(text, "Mean steps") == ["50.0"]
    assert cells(text, "Mean first step, Phase I (ms)") == ["100", "-"]
    assert cells(text, "Mean first step, Phase II (ms)") == ["300", "-"]
    assert cells(text, "Total time / simplex") == ["8.00", "-"]


def test_time_outs_and_failures_are_counted_and_named(circuitlp, runs):
    status = ["time_limit", "numerical_failure", "optimal"]
    edit_rows(runs, "parametric", status=status, seconds=[121, 1, 3])
    text = circuitlp(*BENCH, *TWO).stdout
    assert cells(text, "Solved") == ["1", "3"]
    assert cells(text, "Time-outs") == cells(text, "Failures") == ["1", "0"]
    assert cells(text, "Mean time of all runs (s)")[0] == "81.0"
    assert cells(text, "Mean total time (s)") == ["3.00"]
    assert "Time-outs of parametric: bakery." in text
    assert "Over the 1 of 3 models that every variant solved. Left out: bakery, crystal." in text


def test_the_time_limit_applies_to_each_run(circuitlp, models):
    text = circuitlp(*BENCH, *TWO, "--time-limit", 0, "--report", "bench.html").stdout
    assert cells(text, "Time-outs") == ["3", "3"]


def test_disagreeing_optima_are_flagged(circuitlp, runs):
    edit_rows(runs, "parametric", objective=[1, 66.00000001, -22])
    edit_rows(runs, "simplex", objective=[1, 66, -22.01], status=["unbounded", *["optimal"] * 2])
    text = circuitlp(*BENCH, *TWO, status=4).stdout
    assert "DISAGREE on polygon: parametric -22, simplex -22.01" in text
    assert "DISAGREE on bakery" in text and "DISAGREE on crystal" not in text


def test_a_resumed_run_adds_only_what_is_new(circuitlp, models, runs):
    before = runs.read_text()
    circuitlp(*BENCH, *TWO)
    assert runs.read_text() == before
    shutil.copy(EXAMPLES / "cut-box.mps", models / 'a "b", c.mps')
    for _ in range(2):
        circuitlp(*BENCH, "--variants", "face,parametric")
        assert runs.read_text().startswith(before)
        assert len(read_rows(runs)) == 6 + 3 + 2
    assert 'a "b", c.mps' in {row["model"] for row in read_rows(runs)}


@pytest.mark.parametrize("kept", [-1, -40, 10, 0])
def test_a_torn_last_row_is_made_again(circuitlp, runs, kept):
    text = runs.read_text()[:kept]
    runs.write_text(text)
    circuitlp(*BENCH, *TWO)
    assert runs.read_text().startswith(text[: text.rfind("\n") + 1])
    assert [row["status"] for row in read_rows(runs)] == ["optimal"] * 6


def test_a_changed_model_is_run_again(circuitlp, models, runs):
    shutil.copy(EXAMPLES / "cut-box.mps", models / "polygon.mps")
    assert "polygon.mps is not the file" in circuitlp(*BENCH, *TWO).stderr
    assert [float(row["objective"]) for row in read_rows(runs)[6:]] == pytest.approx([-27] * 2)


def test_the_runs_of_another_version_are_kept_with_a_warning(circuitlp, runs):
    edit_rows(runs, "simplex", version=["0.0.0"] * 3)
    before = read_rows(runs)
    assert circuitlp(*BENCH, *TWO).stderr.count("this run was made by version 0.0.0") == 1
    assert read_rows(runs) == before


def test_a_csv_that_cannot_be_resumed_is_left_alone(circuitlp, runs):
    def assert_refused(cause, *flags):
        before = runs.read_bytes()
        assert cause in circuitlp(*BENCH, *flags, status=1).stderr
        assert runs.read_bytes() == before

    assert_refused("runs.csv:2: this run had --time-limit 120, not 5", "--time-limit", 5)
    with runs.open() as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        assert_refused("another benchmark")
    edit_rows(runs, "parametric", steps=["many"] * 3)
    assert_refused("runs.csv:2: 'steps'")
    runs.write_text("name,price")
    assert_refused("not a CSV of circuitlp bench")


def test_bad_and_infeasible_models_do_not_end_the_run(circuitlp, models):
    (models / "broken.mps").write_text("ROWS\n Q what\n")
    (models / "dangling.mps").symlink_to("nowhere")
    (models / "empty.lp").write_text("Minimize\n x\nSubject To\n x <= -1\nEnd\n")
    text = circuitlp(*BENCH, *TWO, status=1).stdout
    assert cells(text, "Solved") == ["3", "3"]
    assert "Unreadable: models/broken.mps:2" in text and "Unreadable: models/dangling" in text
    assert "no walk to time: empty." in text


def test_bad_arguments_are_refused_before_any_run(circuitlp, models, tmp_path):
    assert "'fast' is not one of" in circuitlp(*BENCH, "--variants", "dual,fast", status=2).stderr
    assert "absent" in circuitlp(*BENCH, "absent", status=1).stderr
    assert "no file here" in circuitlp(*BENCH, ".", status=1).stderr
    circuitlp(*BENCH, "--report", "models/bakery.mps", status=1)
    assert not (tmp_path / "runs.csv").exists()


def test_an_interrupt_keeps_the_finished_runs(circuitlp, models, tmp_path):
    circuitlp("generate", "circulation", 5000, "--output", "models/big.mps")
    command = [COMMAND, *BENCH, "--variants", "cold", "--report", "bench.html"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, text=True, **pipes) as process:
        try:
            assert "bakery" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            text, errors = process.communicate(timeout=60)
        finally:
            process.kill()
    assert process.returncode == 3
    assert "3 runs left" in errors and cells(text, "Not run") == ["3"]
    assert [row["model"] for row in read_rows(tmp_path / "runs.csv")] == ["bakery.mps"]
    assert "The benchmark was stopped" in (tmp_path / "bench.html").read_text()


def test_rules_and_norms_are_variants(circuitlp, tmp_path):
    flags = {
        "steepest": (),
        "deepest": ("--rule", "deepest"),
        "dantzig": ("--rule", "dantzig"),
        "ratio-greedy": ("--rule", "ratio-greedy"),
        "rows-1000": ("--row-weight", 1000),
        "balanced+share-0.1": ("--weights", "balanced", "--steepness", 0.1),
        "dual+rows-0.001": ("--oracle", "dual", "--row-weight", 0.001),
        "face": ("--directions", "face"),
        "share-0.5": ("--steepness", 0.5),
    }
    circuitlp("generate", "spindle", 5, 6, "--output", "model.mps")
    outputs = ("--csv", "runs.csv", "--report", "page.html")
    circuitlp("bench", "model.mps", "--variants", ",".join(flags), *outputs)
    steps = {row["variant"]: int(row["steps"]) for row in read_rows(tmp_path / "runs.csv")}
    circuitlp("solve", "model.mps", "--max-steps", 0, "--solution", "start.txt", status=3)
    start = ("--start", "start.txt")
    assert steps == {k: circuitlp.solve("model.mps", *start, *v)["steps"] for k, v in flags.items()}
    assert len(set(steps.values())) > 2
    assert "balanced+share-0.1" in (tmp_path / "page.html").read_text()


@pytest.mark.parametrize(
    ("variant", "cause"),
    [
        ("deepest+dantzig", "sets --rule twice"),
        ("deepest+dual", "does not go with another oracle"),
        ("rows-0", "the row weight must be from"),
        ("rows-", "must be followed by a number"),
        ("balanced+", "'' is not one of steepest ratio-greedy"),
    ],
)
def test_a_variant_that_makes_no_sense_is_refused(circuitlp, variant, cause):
    assert cause in circuitlp("bench", EXAMPLES, "--variants", variant, status=2).stderr
