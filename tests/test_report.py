"""The reports of solve and bench, read as a browser would."""

import base64
import math
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from support import EXAMPLES, ROOT

SVG = "{http://www.w3.org/2000/svg}"
ACTIVE = {"script", "img", "iframe", "link", "object", "embed", "form", "base", "foreignobject"}


class Report(HTMLParser):
    """Asserts, as it reads, that the page runs nothing and fetches nothing."""

    def __init__(self, path):
        super().__init__()
        self.html = path.read_text(encoding="utf-8")
        self.pieces, self.rows, self.charts = [], [], {}
        self.in_cell = False
        self.feed(self.html)
        self.text = " ".join(self.pieces)
        assert "url(" not in self.html and "@import" not in self.html

    def handle_starttag(self, tag, attrs):
        attributes = dict(attrs)
        assert tag not in ACTIVE
        assert not any(name.startswith("on") or name == "src" for name in attributes)
        if "href" in attributes:
            svg = base64.b64decode(attributes["href"].removeprefix("data:image/svg+xml;base64,"))
            assert svg.decode() in self.html
            assert not re.search(rb"\b(nan|inf)\b", svg)
            self.charts[attributes["download"].removesuffix(".svg")] = ElementTree.fromstring(svg)
        elif tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self.in_cell = True

    def handle_endtag(self, tag):
        self.in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        self.pieces.append(data)
        if self.in_cell:
            self.rows[-1][-1] += data

    def steps(self):
        return [row for row in self.rows if len(row) == 6 and row[0].isdigit()]

    def labels(self, chart):
        return [text.text for text in self.charts[chart].iter(SVG + "text")]


@pytest.fixture
def report(circuitlp, tmp_path):
    def solve(model, *flags, **options):
        if isinstance(model, str):
            (tmp_path / "model").write_text(model, encoding="utf-8")
            model = "model"
        circuitlp.solve(model, "--report", "report.html", *flags, **options)
        return Report(tmp_path / "report.html")

    return solve


def points_of(shape):
    return [tuple(map(float, pair.split(","))) for pair in shape.get("points").split()]


def test_a_solve_shows_its_verdict_its_charts_and_each_step(circuitlp, report):
    page = report(EXAMPLES / "bakery.mps")
    for words in ["optimal", "1545.436046512", "Primal residual", "Duality gap"]:
        assert words in page.text
    assert list(page.charts) == ["objective", "gap", "directions", "steepness"]
    assert {"Objective", "steepest descent", "primal simplex"} <= set(page.labels("objective"))
    assert {"Step", "Steepness"} <= set(page.labels("steepness"))
    bars = "First direction.*Average later direction.*Whole simplex solve"
    assert re.search("Time .*" + bars, " ".join(page.labels("directions")[1:]))
    assert "Left out" not in page.text
    for row, step in zip(page.steps(), circuitlp.trace()[1:], strict=True):
        assert float(row[1]) == pytest.approx(step["objective"])
        words = row[4].split()
        direction = dict(zip(words[::2], map(float, words[1::2]), strict=True))
        assert direction == pytest.approx(step["direction"], rel=1e-3)
        assert re.findall(r"(\S+) [≤≥]", row[5]) == step["blocked_by"]


def test_the_polygon_and_the_walk_are_drawn_where_they_are(report):
    page = report(EXAMPLES / "polygon.mps")
    chart = page.charts["polyhedron"]
    corners = points_of(chart.find(SVG + "polygon"))
    xs, ys = zip(*corners, strict=True)

    def in_model(x, y):
        return (
            round(7 * (x - min(xs)) / (max(xs) - min(xs)), 2),
            round(5 * (max(ys) - y) / (max(ys) - min(ys)), 2),
        )

    assert {in_model(*p) for p in corners} == {(0, 0), (0, 4), (2, 5), (5, 4), (7, 2), (6, 0)}
    dots = [(float(dot.get("cx")), float(dot.get("cy"))) for dot in chart.iter(SVG + "circle")]
    assert [in_model(*dot) for dot in dots[:3]] == [(0, 0), (6, 3), (5, 4)]
    labels = {"x", "y", "top", "start", "optimum", "through the interior"}
    assert labels <= set(page.labels("polyhedron"))


@pytest.mark.parametrize(
    ("objective", "rows", "corners", "is_cut"),
    [
        ("x + y", "x + y = 4", None, False),
        ("x + y", "x + y <= 0", None, False),
        ("x + y", "y - x <= 2\n x - 3 y <= 3", 6, True),
        ("x + y + z", "x + y + z = 4\n z <= 2", 4, False),
        ("x + y + z", "x + y + z = 4\n x - z = 0", None, False),
        ("x + y + z", "1e6 x + 1e-6 y + z <= 4", 3, False),
        ("- x - y - z", "x + y + z >= 3", 5, True),
        ("x + 0 y", "x <= 1\n y <= 1e12", 4, True),
    ],
)
def test_flat_and_unbounded_polyhedra_are_drawn(report, objective, rows, corners, is_cut):
    page = report(f"Maximize\n {objective}\nSubject To\n {rows}\nEnd\n")
    faces = page.charts["polyhedron"].findall(SVG + "polygon[@fill='#8db3ea']")
    assert max((len(points_of(face)) for face in faces), default=None) == corners
    assert ("dashed edges" in page.text) == is_cut
    assert ("polyhedron-side" in page.charts) == ("z" in objective)


def test_a_polyhedron_with_too_many_facets_is_left_out(report):
    turns = (2 * math.pi * k / 3000 for k in range(3000))
    rows = "".join(f" {math.cos(a):+.15f} x {math.sin(a):+.15f} y <= 1\n" for a in turns)
    page = report(f"Maximize\n x + y\nSubject To\n{rows}Bounds\n x free\n y free\nEnd\n")
    assert "too many constraints to draw" in page.text


def test_names_that_are_html_stay_text(circuitlp, report, tmp_path):
    title, row = "</title><script>alert(1)</script>", "</svg><img/src=x>&amp;"
    x, y = "<script>a()</script>", "\"'><b/onclick=a()>]]>\uffff"
    page = report(
        f"NAME {title}\nROWS\n N cost\n L {row}\nCOLUMNS\n {x} cost -1 {row} 1\n"
        f" {y} cost -3 {row} 1\nRHS\n rhs {row} 4\nBOUNDS\n UP b {y} 3\nENDATA\n"
    )
    assert page.pieces.count(title) == 1
    assert {x, y.replace("\uffff", "\ufffd")} <= set(page.labels("polyhedron"))
    assert page.steps()[-1][4:] == [f"{x} +0.5 ", f"row {row} ≤ 4 "]

    name = "<img src=x onerror=a()>"
    shutil.copy(tmp_path / "model", tmp_path / f"{name}.mps")
    (tmp_path / "bad.mps").write_text("ROWS\n <script> x\n")
    circuitlp("bench", ".", "--variants", "parametric", "--report", "bench.html", status=1)
    page = Report(tmp_path / "bench.html")
    assert page.rows[-1][0] == name and "<script>" in page.text


@pytest.mark.parametrize(("steps", "name_length"), [(1500, 1), (7000, 1), (7000, 90)])
def test_a_long_walk_stays_small_and_says_what_is_left_out(report, steps, name_length):
    stem = "&" * name_length
    costs = "".join(f" {stem}{j} cost {-1 - j}\n" for j in range(steps))
    bounds = "".join(f" UP b {stem}{j} 1\n" for j in range(steps))
    page = report(f"NAME\nROWS\n N cost\nCOLUMNS\n{costs}BOUNDS\n{bounds}ENDATA\n")
    assert len(page.html.encode()) < 5_000_000
    gap = re.search(r"Left out to keep this page small: steps (\d+) to (\d+)", page.text)
    assert (gap is None) == (steps <= 5000)
    left_out = range(int(gap[1]), int(gap[2]) + 1) if gap else []
    listed = [int(row[0]) for row in page.steps()]
    assert listed == [step for step in range(1, steps + 1) if step not in left_out]
    assert listed[-1] == steps


def test_a_wide_step_says_how_much_of_it_is_listed(report):
    ties = "".join(f" x{j} - x{j + 1} = 0\n" for j in range(99))
    page = report(f"Maximize\n x0\nSubject To\n{ties} x0 <= 1\nEnd\n")
    assert "36 not listed" in page.steps()[0][4]
    assert "all but 64 columns" in page.text


def test_every_outcome_has_a_report(report):
    page = report("Minimize\n x + y\nSubject To\n short: x + y <= -1\nEnd\n")
    assert "infeasible" in page.text and page.rows[-1][0] == "short" and not page.charts
    page = report("Maximize\n x + y\nSubject To\n x - y <= 1\nEnd\n")
    assert "unbounded" in page.text and "improving ray" in page.labels("polyhedron")
    page = report(EXAMPLES / "crystal.lp", "--max-steps", 1, status=3)
    assert "step_limit" in page.text and len(page.steps()) == 1
    assert "time_limit" in report(EXAMPLES / "crystal.lp", "--time-limit", 0, status=3).text
    page = report(EXAMPLES / "crystal.lp", "--method", "simplex")
    assert "steepest descent" not in page.labels("objective") and not page.steps()


def test_a_benchmark_shows_its_tables_and_profiles(circuitlp, tmp_path):
    variants = ["parametric", "face", "simplex"]
    done = circuitlp("bench", EXAMPLES, "--variants", ",".join(variants), "--report", "bench.html")
    page = Report(tmp_path / "bench.html")
    for line in done.stdout.splitlines():
        if line.startswith("| "):
            assert [cell.strip() for cell in line.split("|")[1:-1]] in page.rows
    assert {*variants, "Models solved (%)"} <= set(page.labels("profile"))
    assert "simplex" not in page.labels("profile-steps")


def test_the_script_saves_the_charts_and_the_manual_has_a_current_picture(report, tmp_path):
    report(EXAMPLES / "crystal.lp")
    script = [
        sys.executable,
        ROOT / "bench" / "extract_charts.py",
        "report.html",
        "--output",
        "out",
    ]
    subprocess.run([*script, "--charts", "polyhedron"], cwd=tmp_path, check=True)
    [saved] = (tmp_path / "out").iterdir()
    assert saved.name == "report-polyhedron.svg"
    picture = ROOT / "docs" / "images" / "walk.svg"
    assert re.sub(r'"[^"]*"', "", saved.read_text()) == re.sub(r'"[^"]*"', "", picture.read_text())
    assert subprocess.run([*script, "--charts", "absent"], cwd=tmp_path).returncode == 1
