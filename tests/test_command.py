"""The solve and verify commands, as a user meets them."""

import contextlib
import gzip
import json
import os
import pty
import random
import re
import resource
import shutil
import signal
import subprocess
import sys
import time

import pytest
from support import COMMAND, EXAMPLES, ROOT

BAKERY, POLYGON = EXAMPLES / "bakery.mps", EXAMPLES / "polygon.mps"
BAKERY_OPTIMUM = 1545.4360465116283


def one_row_model(folder, *, kind, bounds="", name="x"):
    """Minimise -x over x >= 0 and one row, x >= -1 (kind G) or x <= -1 (kind L)."""
    path = folder / "model.mps"
    path.write_text(
        f"NAME\nROWS\n N cost\n {kind} row\nCOLUMNS\n {name} cost -1 row 1\n"
        f"RHS\n rhs row -1\nBOUNDS\n{bounds}ENDATA\n"
    )
    return path


@pytest.fixture(scope="module")
def long_walk(tmp_path_factory):
    """A packing problem whose trace is many times larger than a pipe holds."""
    draw, rows, columns = random.Random(1), 150, 600
    lines = ["NAME packing", "ROWS", " N cost", *(f" L r{i}" for i in range(rows)), "COLUMNS"]
    for j in range(columns):
        lines.append(f" x{j} cost {-draw.randint(50, 99)}")
        lines += [f" x{j} r{i} {draw.randint(1, 9)}" for i in draw.sample(range(rows), 8)]
    lines += ["RHS", *(f" rhs r{i} {draw.randint(100, 200)}" for i in range(rows)), "ENDATA\n"]
    path = tmp_path_factory.mktemp("long") / "packing.mps"
    path.write_text("\n".join(lines))
    return path


@contextlib.contextmanager
def paused_solve(model, folder, *flags, **options):
    """A solve that has begun its walk, and cannot end it until its trace is read from stdout."""
    command = [COMMAND, "solve", model, "--json", "result.json", "--trace", "-", *flags]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, **options) as process:
        try:
            process.stdout.peek(1)
            yield process
        finally:
            process.kill()


def limit(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize(
    ("name", "optimum"), [("polygon", -22), ("cut-box", -27), ("bakery", BAKERY_OPTIMUM)]
)
def test_examples_are_solved_and_verified(circuitlp, name, optimum):
    model = EXAMPLES / f"{name}.mps"
    result = circuitlp.solve(model)
    assert (result["format"], result["status"], result["feasible"]) == (1, "optimal", True)
    assert result["objective"] == pytest.approx(optimum, rel=1e-9)
    assert result["steps"] == len(circuitlp.trace()) - 1
    assert 0 < result["seconds"]["first_direction"] <= result["seconds"]["descent"]
    assert "Walk verified" in circuitlp.verify(model).stdout


def test_summary_is_on_standard_output_unless_quiet(circuitlp):
    done = circuitlp("solve", POLYGON)
    assert re.search(r"Status +optimal.*\nObjective +-22\n", done.stdout)
    assert "x = 5\n" in done.stdout
    assert done.stderr == ""
    done = circuitlp("solve", POLYGON, "--quiet")
    assert (done.stdout, done.stderr) == ("", "")


@pytest.mark.parametrize("path", ["-", "/dev/stdout"])
def test_json_on_standard_output_is_alone_there(circuitlp, tmp_path, path):
    assert json.loads(circuitlp("solve", POLYGON, "--json", path).stdout)["status"] == "optimal"
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as file:
        circuitlp("solve", POLYGON, "--json", path, stdout=file)
    assert json.loads(log.read_text().removeprefix("earlier\n"))["status"] == "optimal"


def test_gzipped_model_on_standard_input(circuitlp):
    result = circuitlp.solve("-", input=gzip.compress(POLYGON.read_bytes()), text=False)
    assert result["objective"] == pytest.approx(-22)


@pytest.mark.parametrize(
    ("model", "flag", "optimum"), [(POLYGON, "--maximize", 0), (BAKERY, "--minimize", 24)]
)
def test_sense_can_be_overridden_and_still_verified(circuitlp, model, flag, optimum):
    assert circuitlp.solve(model, flag)["objective"] == pytest.approx(optimum, abs=1e-9)
    assert flag in circuitlp.verify(model).stderr


def test_advice_about_the_sense_is_dropped_once_it_is_given(circuitlp):
    model = "*SENSE:Maximize\n" + POLYGON.read_text()
    assert "--maximize" in circuitlp("solve", "-", input=model).stderr
    assert circuitlp("solve", "-", "--maximize", input=model).stderr == ""


def test_unbounded_model_gives_a_ray(circuitlp, tmp_path):
    model = one_row_model(tmp_path, kind="G")
    result = circuitlp.solve(model)
    assert (result["status"], result["feasible"]) == ("unbounded", True)
    assert result["ray"]["x"] > 0
    circuitlp.verify(model)


def test_infeasible_model_gives_a_proof_and_no_point(circuitlp, tmp_path):
    model = one_row_model(tmp_path, kind="L")
    (tmp_path / "trace.jsonl").write_text("an older walk\n")
    result = circuitlp.solve(model, "--solution", "plan.txt")
    assert (result["status"], result["feasible"]) == ("infeasible", False)
    assert result["farkas"]["row"] < 0
    assert "plan.txt was not written" in result["warnings"][-1]
    assert not (tmp_path / "plan.txt").exists()
    assert circuitlp.trace() == []
    circuitlp.verify(model)


def test_warnings_reach_standard_error_and_the_result(circuitlp, tmp_path):
    model = one_row_model(tmp_path, kind="G", bounds=" LO set x 2\n UP set x 1\n")
    done = circuitlp("solve", model, "--json", "result.json", "--quiet")
    warnings = circuitlp.result()["warnings"]
    assert any("crossed bounds" in warning for warning in warnings)
    assert done.stderr == "".join(f"circuitlp: warning: {warning}\n" for warning in warnings)
    assert "infeasible" in circuitlp("verify", model, "result.json").stdout


def test_names_are_escaped(circuitlp, tmp_path):
    name = 'a"\\é\u202e'
    model = one_row_model(tmp_path, kind="G", name=name)
    assert "\u202e" not in circuitlp("solve", model, "--json", "result.json").stdout
    assert list(circuitlp.result()["ray"]) == [name]
    assert "\x1b" not in circuitlp("solve", "\x1b[2J", status=1).stderr


def test_same_input_gives_the_same_walk(circuitlp, long_walk):
    runs = []
    for _ in range(2):
        result = circuitlp.solve(long_walk)
        runs.append([{**line, "seconds": 0} for line in [result, *circuitlp.trace()]])
    assert runs[0] == runs[1]


@pytest.mark.parametrize("point", ["result.json", "plan.txt"])
def test_step_limit_stops_feasible_and_the_walk_resumes(circuitlp, long_walk, point):
    optimum = circuitlp.solve(long_walk)["objective"]
    stopped = circuitlp.solve(long_walk, "--max-steps", 5, "--solution", "plan.txt", status=3)
    assert (stopped["status"], stopped["feasible"], stopped["steps"]) == ("step_limit", True, 5)
    circuitlp.verify(long_walk)
    assert circuitlp.solve(long_walk, "--start", point)["objective"] == pytest.approx(optimum)
    assert circuitlp.trace()[0]["x"] == stopped["x"]


def test_interior_start_is_used_as_it_is(circuitlp, tmp_path):
    (tmp_path / "start.json").write_text('{"x": 1.5, "y": 0.25}')
    assert circuitlp.solve(POLYGON, "--start", "start.json")["objective"] == pytest.approx(-22)
    assert circuitlp.trace()[0]["x"] == {"x": 1.5, "y": 0.25}


def test_time_limit_stops_feasible(circuitlp, tmp_path, long_walk):
    (tmp_path / "start.txt").write_text("x0 1\n")
    result = circuitlp.solve(long_walk, "--start", "start.txt", "--time-limit", 0, status=3)
    assert (result["status"], result["x"]) == ("time_limit", {"x0": 1})
    circuitlp.verify(long_walk)


@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM])
def test_interrupt_writes_the_current_point(circuitlp, tmp_path, long_walk, interrupt):
    with paused_solve(long_walk, tmp_path, "--solution", "plan.txt") as process:
        process.send_signal(interrupt)
        (tmp_path / "trace.jsonl").write_bytes(process.stdout.read())
        assert process.wait() == 3
    assert (circuitlp.result()["status"], circuitlp.result()["feasible"]) == ("interrupted", True)
    circuitlp.verify(long_walk)
    assert circuitlp.solve(long_walk, "--start", "plan.txt")["status"] == "optimal"


def test_killed_solve_leaves_the_older_result(tmp_path, long_walk):
    (tmp_path / "result.json").write_text("good")
    with paused_solve(long_walk, tmp_path) as process:
        process.kill()
        assert process.wait() == -signal.SIGKILL
    assert (tmp_path / "result.json").read_text() == "good"
    assert names_in(tmp_path) == ["result.json"]


def shown_on_a_terminal(model, folder, pause, *flags):
    screen, terminal = pty.openpty()
    with paused_solve(model, folder, *flags, stderr=terminal, env={"TERM": "xterm"}) as process:
        os.close(terminal)
        time.sleep(pause)
        process.stdout.read()
        shown = b""
        with contextlib.suppress(OSError):
            while piece := os.read(screen, 4096):
                shown += piece
    os.close(screen)
    return shown


def test_progress_shows_on_a_terminal_and_is_erased(tmp_path, long_walk):
    shown = shown_on_a_terminal(long_walk, tmp_path, 0.2)  # longer than one redraw
    assert re.search(rb"\rstep \d+  objective \S+  (steepness|bound \S+  gap) \S+  [\d.]+ s", shown)
    assert b"\r\x1b[KModel" in shown


@pytest.mark.parametrize(("flags", "times"), [((), 1), (("--steepness", "0.5"), 0)])
def test_a_slow_default_solve_says_once_what_is_faster(tmp_path, long_walk, flags, times):
    assert shown_on_a_terminal(long_walk, tmp_path, 3.2, *flags).count(b"--method hybrid") == times


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["dissolve"],
        ["solve"],
        ["solve", POLYGON, POLYGON],
        ["solve", POLYGON, "--fast"],
        ["solve", POLYGON, "--maximize", "--minimize"],
        ["solve", POLYGON, "--json"],
        ["solve", POLYGON, "--json", ""],
        ["solve", POLYGON, "--json", "--quiet"],
        ["solve", "-", "--start", "-"],
        *(["solve", POLYGON, "--time-limit", text] for text in ("-1", "nan", "1,5", "5m")),
        *(["solve", POLYGON, "--max-steps", text] for text in ("-1", "1.5", "9" * 30)),
        ["verify", POLYGON],
    ],
)
def test_bad_usage(circuitlp, arguments):
    done = circuitlp(*arguments, status=2)
    assert done.stdout == ""
    assert "circuitlp" in done.stderr


def test_version_and_help(circuitlp):
    assert re.fullmatch(r"circuitlp \d+\.\d+\.\d+\n", circuitlp("--version").stdout)
    assert "--time-limit" in circuitlp("solve", "--help").stdout


def test_bad_input_leaves_older_outputs(circuitlp, tmp_path):
    before = circuitlp.solve(POLYGON), circuitlp.trace()
    (tmp_path / "start.txt").write_text("x 7\n")
    outputs = ["--json", "result.json", "--trace", "trace.jsonl"]
    assert "absent.mps" in circuitlp("solve", "absent.mps", *outputs, status=1).stderr
    done = circuitlp("solve", POLYGON, "--start", "start.txt", *outputs, status=1)
    assert "row right" in done.stderr
    assert (circuitlp.result(), circuitlp.trace()) == before


@pytest.mark.parametrize("flag", ["--json", "--trace", "--solution"])
def test_unwritable_output_is_reported_before_the_model_is_read(circuitlp, flag):
    assert "cannot write no/out" in circuitlp("solve", "absent", flag, "no/out", status=1).stderr


def test_outputs_may_not_overwrite_the_model_or_each_other(circuitlp, tmp_path):
    shutil.copy(POLYGON, tmp_path / "model.mps")
    assert "the model" in circuitlp("solve", "model.mps", "--json", "./model.mps", status=1).stderr
    for path in ("out", "-"):
        done = circuitlp("solve", "model.mps", "--json", path, "--trace", path, status=1)
        assert "the output of --json" in done.stderr
    assert (tmp_path / "model.mps").read_bytes() == POLYGON.read_bytes()
    assert names_in(tmp_path) == ["model.mps"]


@pytest.mark.parametrize("flag", ["--trace", "--solution"])
def test_full_disk_under_one_output_spares_the_others(circuitlp, flag):
    done = circuitlp("solve", POLYGON, flag, "/dev/full", "--json", "result.json", status=1)
    assert "No space left" in done.stderr
    circuitlp("verify", POLYGON, "result.json")


def test_failed_write_leaves_the_older_result(circuitlp, tmp_path):
    (tmp_path / "result.json").write_text("good")
    small = limit(resource.RLIMIT_FSIZE, 100)
    done = circuitlp("solve", POLYGON, "--json", "result.json", status=1, preexec_fn=small)
    assert "cannot write result.json" in done.stderr
    assert (tmp_path / "result.json").read_text() == "good"
    assert names_in(tmp_path) == ["result.json"]


def test_closed_standard_output_does_not_spill_into_the_trace(circuitlp):
    circuitlp.solve(POLYGON, status=1, preexec_fn=lambda: os.close(1))
    circuitlp.verify(POLYGON)


def test_running_out_of_memory_is_a_clean_error(circuitlp, tmp_path):
    columns = "".join(f" x{j} cost 1\n" for j in range(2_000_000))
    (tmp_path / "wide.mps").write_text(f"NAME\nROWS\n N cost\nCOLUMNS\n{columns}ENDATA\n")
    done = circuitlp("solve", "wide.mps", status=1, preexec_fn=limit(resource.RLIMIT_AS, 150 << 20))
    assert re.fullmatch(r"circuitlp: error: .*memory.*\n", done.stderr)


def test_verify_fails_on_tampered_files(circuitlp, tmp_path):
    result, trace = circuitlp.solve(BAKERY), circuitlp.trace()
    trace[1]["length"] /= 2
    (tmp_path / "trace.jsonl").write_text("\n".join(map(json.dumps, trace)))
    assert "step 1 is not maximal" in circuitlp.verify(BAKERY, status=1).stdout
    result["row_duals"]["oven"] *= 2
    (tmp_path / "result.json").write_text(json.dumps(result))
    assert "do not prove" in circuitlp("verify", BAKERY, "result.json", status=1).stdout
    assert "does not have" in circuitlp("verify", POLYGON, "result.json", status=1).stderr


def test_benchmark_compares_a_folder_and_counts_failures(tmp_path):
    script = [sys.executable, ROOT / "bench" / "versus_highs.py", "--command", COMMAND]
    models = [EXAMPLES / "cut-box.mps", BAKERY, one_row_model(tmp_path, kind="L").parent]
    table = tmp_path / "table.csv"
    done = subprocess.run([*script, *models, "--csv", table], capture_output=True, text=True)
    assert "Compared 2 of 3 models" in done.stdout, done.stderr
    assert done.returncode == 1
    assert "Infeasible" in table.read_text().splitlines()[3]


@pytest.mark.parametrize(
    "flags",
    [
        ["--method", "fastest"],
        ["--oracle", "0"],
        ["--directions", ""],
        ["--method", "simplex", "--oracle", "dual"],
        ["--method", "simplex", "--directions", "face"],
    ],
)
def test_unknown_and_clashing_choices_are_bad_usage(circuitlp, flags):
    assert flags[-2] in circuitlp("solve", BAKERY, *flags, status=2).stderr


def test_the_hybrid_shows_its_phases(circuitlp, long_walk):
    text = circuitlp("solve", long_walk, "--method", "hybrid", "--json", "result.json").stdout
    phases = circuitlp.result()["phases"]
    assert phases[0]["name"] == "steepest"
    assert all(re.search(rf"{p['name']}.*: {p['pivots']} pivot", text) for p in phases)
