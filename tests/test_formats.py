"""The command reads corner files, their ordinary variants, and refuses input past its limits."""

import codecs
import csv
import gzip
import re
import resource
import subprocess
import sys

import pytest
from support import COMMAND, ROOT

CASES = ROOT / "tests" / "cases"
with (CASES / "expected.tsv").open() as table:
    EXPECTED = {row["file"]: row for row in csv.DictReader(table, delimiter="\t")}
MEBIBYTE = 1 << 20


@pytest.mark.parametrize("name", EXPECTED)
def test_case(circuitlp, name):
    expected = EXPECTED[name]
    if expected["status"] == "error":
        assert re.search(
            rf"{name}:\d+: \w|{name}:\d+: '", circuitlp("solve", CASES / name, status=1).stderr
        )
        return
    result = circuitlp.solve(CASES / name)
    assert result["status"] == expected["status"]
    if expected["objective"]:
        assert result["objective"] == pytest.approx(
            float(expected["objective"]), rel=1e-9, abs=1e-9
        )


VARIANTS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank-lines": lambda text: ("\n" + text.replace("\n", "  \n\n")).rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_variant_of_a_model_and_a_point(circuitlp, tmp_path, variant):
    encode = VARIANTS[variant]
    fixed = (CASES / "names-with-spaces.mps").read_text().replace("ORE", "ÖRE")
    (tmp_path / "wrong.lp").write_bytes(encode(fixed))
    (tmp_path / "point").write_bytes(encode("ÖRE 1 2\nÖRE 2 6\n"))
    result = circuitlp.solve("wrong.lp", "--start", "point")
    assert circuitlp.trace()[0]["x"] == {"ÖRE 1": 2, "ÖRE 2": 6}
    assert result["x"] == pytest.approx({"ÖRE 1": 4, "ÖRE 2": 3})

    piped = encode((CASES / "objective-constant.lp").read_text())
    assert circuitlp.solve("-", input=piped, text=False)["objective"] == pytest.approx(37.5)


def test_network_file(circuitlp, tmp_path):
    (tmp_path / "flow").write_text(
        "p min 3 3\nn 1 4\nn 3 -4\na 1 2 0 3 1\na 2 3 0 9 1\na 1 3 0 9 5"
    )
    assert circuitlp.solve("flow")["x"] == pytest.approx({"a1": 3, "a2": 3, "a3": 1})


def test_relaxation_is_announced(circuitlp):
    done = circuitlp("solve", CASES / "integer-markers.mps", "--json", "result.json")
    assert done.stderr.count("LP relaxation") == 1
    assert str(circuitlp.result()["warnings"]).count("LP relaxation") == 1


@pytest.mark.parametrize("command", ["conflict --output out.lp", "frontier --from plan.json"])
def test_other_answers_announce_the_relaxation_once(circuitlp, tmp_path, command):
    (tmp_path / "whole.lp").write_text("min x\nst\n x <= -1\nGenerals\n x\nEnd\n")
    (tmp_path / "plan.json").write_text("{}")
    done = circuitlp(*command.split(), "whole.lp", "--json", "result.json")
    assert done.stderr.count("LP relaxation") == 1
    assert str(circuitlp.result()["warnings"]).count("LP relaxation") == 1


def little_memory():
    resource.setrlimit(resource.RLIMIT_AS, (400 * MEBIBYTE, 400 * MEBIBYTE))


@pytest.mark.parametrize(
    ("filler", "cause"),
    [(b"x", "line is longer than the limit"), (b"\n", "unpacks past the limit"), (b"\0", "NUL")],
)
def test_huge_gzip_is_refused_in_little_memory(circuitlp, tmp_path, filler, cause):
    members = gzip.compress(b"NAME\n") + gzip.compress(filler * MEBIBYTE) * 5000
    (tmp_path / "huge.gz").write_bytes(members)
    assert cause in circuitlp("solve", "huge.gz", status=1, preexec_fn=little_memory).stderr


def test_huge_file_is_refused_unread(circuitlp, tmp_path):
    with (tmp_path / "huge.mps").open("wb") as sparse:
        sparse.truncate(2049 * MEBIBYTE)
    done = circuitlp("solve", "huge.mps", status=1, preexec_fn=little_memory)
    assert "larger than the limit of 2048 MiB" in done.stderr


def test_huge_dimensions_are_refused_in_little_memory(circuitlp):
    for line in ("p min 2000000000 1", "p min 50000000 0"):
        done = circuitlp("solve", "-", input=line, status=1, preexec_fn=little_memory)
        assert re.search("<stdin>:1: .*limit", done.stderr)


def test_read_benchmark_runs():
    script = [sys.executable, ROOT / "bench" / "read_speed.py", "--command", COMMAND]
    done = subprocess.run(
        [*script, "--nonzeros", "5000", "--repeats", "1"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert [line.split()[0] for line in done.stdout.splitlines()[1:3]] == ["500", "5000"]
