"""Plans, weights and archives as people and other solvers save them."""

import csv
import gzip
import io
import os
import pty
import struct
import subprocess
import tarfile
import zipfile

import circuitlp as package
import highspy
import pytest
from support import ROOT

TABLES = ROOT / "tests" / "tables"
FARM = TABLES / "farm.lp"
with (TABLES / "expected.tsv").open() as table:
    CASES = list(csv.DictReader(table, delimiter="\t"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_sample(case, recwarn):
    model = package.read_model(TABLES / case["model"])
    words = case["point"].split()
    pairs = [word.split("=") for word in words if "=" in word]
    given = dict(pairs or zip(model.column_names, words, strict=True))
    expected = [float(given.get(name, 0)) for name in model.column_names]
    point = package.read_point(TABLES / case["file"], model)
    assert point == pytest.approx(expected, abs=1e-9)
    assert case["must"] == "ask" or not recwarn.list


def test_one_table_holds_the_plan_and_the_weights(circuitlp):
    both = TABLES / "weight-and-value.csv"
    circuitlp("frontier", FARM, "--from", both, "--weights", both, "--json", "result.json")
    assert list(circuitlp.result()["plan"].values()) == [1250.5, 2100, 640.25, 1000]
    assert list(circuitlp.result()["column_weights"].values()) == [2, 1, 3, 1]
    assert package.read_point(both, package.read_model(FARM), weights=True).tolist() == [2, 1, 3, 1]


@pytest.mark.parametrize(
    "flags", [["solve", "--start"], ["frontier", "--from"], ["circuits", "--at"]], ids=" ".join
)
def test_a_warning_reaches_the_user_and_the_result(circuitlp, flags):
    done = circuitlp(flags[0], FARM, flags[1], TABLES / "thousands.csv", "--json", "result.json")
    (warning,) = circuitlp.result()["warnings"]
    assert "thousands.csv:2: '1.250' is read as 1250, but may mean 1.25" in warning
    assert warning in done.stderr


def test_a_warning_reaches_python():
    with pytest.warns(UserWarning, match="'1,250' is read as 1250"):
        package.read_point(TABLES / "formatted-number.csv", package.read_model(FARM))


@pytest.fixture
def small(tmp_path):
    """A model with a long name, whose optimum is 3, 1, 0."""
    text = (TABLES / "small.lp").read_text().replace(" y", " a_rather_long_name")
    (tmp_path / "small.lp").write_text(text)
    (tmp_path / "integer.lp").write_text(text.replace("End", "General\n x\nEnd"))
    return package.read_model(tmp_path / "small.lp")


@pytest.mark.parametrize("how", ["simplex", "no basis", "integer"])
def test_every_style_of_highs(small, tmp_path, how):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / ("integer.lp" if how == "integer" else "small.lp")))
    if how == "no basis":
        for option, value in {"solver": "ipm", "run_crossover": "off", "presolve": "off"}.items():
            highs.setOptionValue(option, value)
    highs.run()
    for style in range(-1, 5):
        highs.writeSolution(str(tmp_path / "sol"), style)
        assert package.read_point(tmp_path / "sol", small) == pytest.approx([3, 1, 0], abs=1e-5)


@pytest.mark.parametrize("flags", ["small.lp", "small.lp --interior", "integer.lp"])
def test_every_style_of_glpk(small, tmp_path, flags):
    command = ["glpsol", "--lp", *flags.split(), "-o", "report", "-w", "raw"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for style in ("report", "raw"):
        assert package.read_point(tmp_path / style, small) == pytest.approx([3, 1, 0], abs=1e-5)


@pytest.mark.parametrize("printing", ["normal", "rows", "all"])
@pytest.mark.parametrize("label", ["c1:", ""])
def test_every_style_of_clp(tmp_path, printing, label):
    (tmp_path / "m.lp").write_text((TABLES / "wide.lp").read_text().replace("c1:", label))
    command = ["clp", "m.lp", "-solve", "-printingOptions", printing, "-solution", "sol"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    point = package.read_point(tmp_path / "sol", package.read_model(tmp_path / "m.lp"))
    assert point.tolist() == [0] * 77 + [2, 0, 3]


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def test_archives_of_one_model(tmp_path, monkeypatch):
    litter = [
        "m/desktop.ini",
        "m\\Thumbs.db",
        "m/._farm.lp",
        "m/.git/HEAD",
        "m/farm.lp~",
        "m/.keep",
    ]
    members = {**dict.fromkeys(litter, b"\0"), "m/farm.lp": FARM.read_bytes()}
    (tmp_path / "littered").write_bytes(zipped(members))
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 0)  # every size and place in the extra field
    (tmp_path / "wide").write_bytes(zipped(members))
    for path in (TABLES / "zip64.zip", TABLES / "folder.zip", *tmp_path.iterdir()):
        assert package.read_model(path) == package.read_model(FARM)


def test_zip64_has_its_checksum_checked(circuitlp, tmp_path):
    sound = (TABLES / "zip64.zip").read_bytes()
    checksum = struct.pack("<I", zipfile.crc32(FARM.read_bytes()))
    (tmp_path / "z").write_bytes(sound.replace(checksum, b"1234"))
    assert "damaged" in circuitlp("solve", "z", status=1).stderr


def tarred(style):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=style) as archive:
        archive.add(FARM, "farm.lp")
    return packed.getvalue()


def test_other_files_are_named_with_what_to_do(circuitlp, tmp_path):
    for content, message in [
        ((TABLES / "farm.tar.gz").read_bytes(), "a tar archive; unpack it"),
        (tarred(tarfile.GNU_FORMAT), "a tar archive; unpack it"),
        (zipped({"mimetype": "", "content.xml": "", "META-INF/manifest.xml": ""}), "(.ods)"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(8), "an .xls workbook"),
        (zipped({"farm.lp.gz": gzip.compress(FARM.read_bytes())}), "holds a gzip file; unpack"),
    ]:
        (tmp_path / "file").write_bytes(content)
        assert message in circuitlp("solve", "file", status=1).stderr
        assert message in circuitlp("frontier", FARM, "--from", "file", status=1).stderr


@pytest.mark.parametrize("output", ["--solution", "--json", "--trace", "--report"])
def test_a_terminal_is_shown_no_escape_character(circuitlp, tmp_path, output):
    (tmp_path / "m.lp").write_text("max\n a\x1bc\x07\nbounds\n a\x1bc\x07 <= 2\nend\n")
    screen, terminal = pty.openpty()
    with subprocess.Popen(["cat"], stdin=screen, stdout=subprocess.PIPE) as reader:
        circuitlp("solve", "m.lp", output, "-", stdout=terminal)
        os.close(terminal)
        shown = reader.stdout.read()
    os.close(screen)
    assert b"\x1b" not in shown
    assert b"\x07" not in shown
    assert b"a\\x1bc" in shown or b"a\\u001bc" in shown


def test_a_pipe_gets_the_names_as_they_are(circuitlp, tmp_path):
    (tmp_path / "m.lp").write_text("min\n a\x1bc\nend\n")
    assert circuitlp("solve", "m.lp", "--solution", "-").stdout == "a\x1bc 0\n"
