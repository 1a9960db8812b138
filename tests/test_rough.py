"""Rough models, other tools' files, and limits that must hold."""

import bz2
import csv
import lzma
import random
import resource
import shutil
import zipfile

import pytest
from support import EXAMPLES, ROOT

ROUGH = ROOT / "tests" / "rough"
with (ROUGH / "expected.tsv").open() as table:
    CASES = list(csv.DictReader(table, delimiter="\t"))
BAKERY = (EXAMPLES / "bakery.mps").read_bytes()


@pytest.mark.parametrize("method", ["steepest", "hybrid"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["start"] or case["file"])
def test_each_sample(circuitlp, case, method):
    model = ROUGH / case["file"]
    if case["status"] == "error":
        assert "lp_solve's format" in circuitlp("solve", model, status=1).stderr
        return
    start = ("--start", ROUGH / case["start"]) if case["start"] else ()
    result = circuitlp.solve(model, "--method", method, *start)
    assert result["status"] == case["status"]
    if case["objective"]:
        assert result["objective"] == pytest.approx(float(case["objective"]), rel=1e-6, abs=0)
    circuitlp.verify(model)


@pytest.mark.parametrize("oracle", ["dual", "primal", "interior", "cold"])
def test_no_oracle_pivots_for_ever(circuitlp, oracle):
    result = circuitlp.solve(ROUGH / "wide-range-spin.lp", "--oracle", oracle)
    assert result["objective"] == pytest.approx(-3.365911588708e13)


def test_a_method_that_finishes_a_failed_walk_is_named(circuitlp):
    result = circuitlp.solve(ROUGH / "wide-range-unbounded.lp")
    assert result["status"] == "unbounded"
    assert [result["phases"][k]["name"] for k in (0, -1)] == ["steepest", "simplex"]
    assert "other methods took over" in result["warnings"][0]


def test_the_barrier_takes_a_dense_column(circuitlp, tmp_path):
    size = 6000
    cost = " + ".join(f"x{j}" for j in range(size))
    rows = "".join(f" x{j} + t >= {1 + j % 7}\n" for j in range(size))
    (tmp_path / "m.lp").write_text(f"min\n 100 t + {cost}\nst\n{rows}end\n")
    assert circuitlp.solve("m.lp", "--oracle", "interior")["objective"] == pytest.approx(700)


def test_the_barrier_declines_rows_that_are_all_linked(circuitlp, tmp_path):
    dice = random.Random(1)
    size = 30_000
    cost = " + ".join(f"x{j}" for j in range(size))
    rows = "".join(
        " " + " + ".join(f"x{j}" for j in dice.sample(range(size), 8)) + " <= 1\n"
        for _ in range(size)
    )
    (tmp_path / "m.lp").write_text(f"max\n {cost}\nst\n{rows}end\n")
    assert "declines" in circuitlp("solve", "m.lp", "--oracle", "interior", status=1).stderr


def zipped(path, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path.read_bytes()


def packings(tmp_path):
    half = len(BAKERY) // 2
    from_macos = {"m/": b"", "m/a.mps": BAKERY, "__MACOSX/m/._a.mps": b"\0"}
    yield "zip", zipped(tmp_path / "z", from_macos)
    yield "zip", zipped(tmp_path / "z", {"a": BAKERY}, zipfile.ZIP_STORED)
    for name, pack in (("bzip2", bz2.compress), ("xz", lzma.compress)):
        yield name, pack(BAKERY)
        yield name, pack(BAKERY[:half]) + pack(BAKERY[half:])


def test_packings_are_known_by_content_and_checked(circuitlp, tmp_path):
    optimum = circuitlp.solve(EXAMPLES / "bakery.mps")["objective"]
    for name, packed in packings(tmp_path):
        (tmp_path / "model").write_bytes(packed)
        assert circuitlp.solve("model")["objective"] == optimum
        (tmp_path / "model").write_bytes(packed[:-30])
        assert f"the {name} data is" in circuitlp("solve", "model", status=1).stderr


def test_a_zip_must_hold_one_sound_file(circuitlp, tmp_path):
    zipped(tmp_path / "two.zip", {"a": BAKERY, "b": BAKERY})
    assert "several files" in circuitlp("solve", "two.zip", status=1).stderr
    zipped(tmp_path / "none.zip", {"folder/": b""})
    assert "no file" in circuitlp("solve", "none.zip", status=1).stderr
    sound = zipped(tmp_path / "z", {"a": b"min\n 2 x\nend\n"}, zipfile.ZIP_STORED)
    (tmp_path / "z").write_bytes(sound.replace(b"2 x", b"3 x"))
    assert "damaged" in circuitlp("solve", "z", status=1).stderr


def test_packed_data_has_the_limit_of_gzip(circuitlp, tmp_path):
    (tmp_path / "m").write_bytes(bz2.compress((b" " * 1023 + b"\n") * 4096) * 70)
    assert "past the limit of 250 times" in circuitlp("solve", "m", status=1).stderr


def test_exact_work_that_runs_out_of_memory_leaves_outputs_whole(circuitlp, tmp_path):
    dice, size = random.Random(1), 40

    def terms():
        return " + ".join(f"1.{dice.getrandbits(6000)} x{j}" for j in range(size))

    rows = "".join(f" {terms()} = 1\n" for _ in range(size))
    free = "".join(f" x{j} free\n" for j in range(size))
    (tmp_path / "m.lp").write_text(f"min\n x0\nst\n{rows}bounds\n{free}end\n")
    (tmp_path / "result.json").write_text("older")

    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (8 << 20, 8 << 20))

    done = circuitlp(
        "solve", "m.lp", "--exact", "--json", "result.json", status=1, preexec_fn=limit
    )
    assert "memory" in done.stderr
    assert (tmp_path / "result.json").read_text() == "older"
    assert {path.name for path in tmp_path.iterdir()} == {"m.lp", "result.json"}


def test_a_name_stays_text_in_the_csv_of_bench(circuitlp, tmp_path):
    shutil.copy(EXAMPLES / "polygon.mps", tmp_path / "=1+1.mps")
    run = ("bench", "=1+1.mps", "--variants", "simplex", "--csv", "runs.csv")
    circuitlp(*run)
    written = (tmp_path / "runs.csv").read_text()
    assert written.splitlines()[1].startswith("'=1+1.mps,")
    for stored in (written, written.replace("'=", "=")):  # the second is as 0.1 wrote it
        (tmp_path / "runs.csv").write_text(stored)
        circuitlp(*run)
        assert (tmp_path / "runs.csv").read_text() == written
