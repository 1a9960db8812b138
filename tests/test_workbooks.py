"""Plans in .xlsx workbooks. Those in examples and tests/tables were saved by LibreOffice Calc,
but for workbook.xlsx, which openpyxl wrote."""

import datetime
import io
import zipfile

import circuitlp as package
import openpyxl
import pytest
from support import ROOT

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TABLES = ROOT / "tests" / "tables"
NAMES = ["ship_a_p", "ship_a_q", "ship_b_p", "ship_b_q", "make_a", "make_b", "spare"]
SHIP = [[None, "p", "q"], ["a", 1, 2], ["b", 3, 4.125]]
OTHER = [[None, "p", "q"], ["a", 9, 9], ["b", 9, 9]]
MAKE = [["plant", "tons"], ["a", 5], ["b", 6]]
SHIPPED = [1, 2, 3, 4.125]


def model_of(names):
    return package.Model([0] * len(names), column_names=names)


def workbook(sheets, hidden=(), **settings):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, value in settings.items():
        setattr(book, name, value)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.fixture
def read(tmp_path):
    def point(content, names=NAMES, **options):
        (tmp_path / "p").write_bytes(content if isinstance(content, bytes) else workbook(content))
        return package.read_point(tmp_path / "p", model_of(names), **options).tolist()

    return point


def test_the_example_and_a_list_of_names():
    supply = package.read_model(ROOT / "examples/supply.lp")
    point = package.read_point(ROOT / "examples/supply-plan.xlsx", supply)
    assert point.tolist() == [230, 170, 60, 90, 60, 0, 80, 0, 80, 70, 20, 0, 0, 0, 60]
    point = package.read_point(TABLES / "workbook.xlsx", package.read_model(TABLES / "farm.lp"))
    assert point.tolist() == [1250.5, 2100, 640.25, 1000]


def test_dates_formulas_and_merged_cells_of_libreoffice(read):
    names = [
        f"work({who},2026-01-0{day},{time})"
        for who in ("Zoë", "Mary Ann")
        for day in (5, 6)
        for time in ("08:00", "14:30")
    ]
    point = read((TABLES / "libreoffice.xlsx").read_bytes(), names)
    assert point == [1, 0.25, 2, 0, 1, 0, 1250.125, -3]
    with pytest.raises(ValueError, match=r"p: sheet 'work', cell C4: .*'#DIV/0!' .* error"):
        read((TABLES / "libreoffice-error.xlsx").read_bytes(), names)


@pytest.mark.parametrize(
    "settings", [{}, {"epoch": datetime.datetime(1904, 1, 1)}, {"iso_dates": True}]
)
def test_each_way_to_store_a_date(read, settings):
    rows = [[datetime.datetime(2026, 3, 1, hour), hour + 1] for hour in (0, 8)]
    names = ["p(2026-03-0108:00:00)#0", "p(2026-03-0100:00:00)#1"]
    assert read(workbook({"p": rows}, **settings), names) == [9, 1]


def test_sheets_of_other_things_are_passed_over(read):
    sheets = {
        "Notes": [["spare is for a and b"], ["Version", 3], ["=A1"]],
        "Unit costs": OTHER,
        "Last year": OTHER,
        "ship": SHIP,
        "Plants": [["plant", "size", "age"], ["a", 7, 7], ["b", 7, 7], ["c", 7, 7]],
        "Make": MAKE,
        "Rest": [["name", "value"], ["spare", 8]],
        "Empty": [],
        "ship weights": [[None, "p", "q"], ["b", 0.5, None]],
    }
    assert read(sheets) == [*SHIPPED, 5, 6, 8]
    assert read(sheets, weights=True) == [0, 0, 0.5, 0, 0, 0, 0]
    assert read({"Costs": OTHER, "Plan": SHIP})[:4] == SHIPPED
    assert read(workbook({"Plan": SHIP, "ship": OTHER}, hidden=["ship"]))[:4] == SHIPPED


@pytest.mark.parametrize("pattern", ["x_{week}_{i}", "x({i},{week})"])
def test_a_sheet_for_each_label(read, pattern):
    names = [pattern.format(week=week, i=i) for week in ("Wk_1", "Wk_10") for i in "ab"]
    assert read({"Wk 10": MAKE, "Wk 1": [["b", 2], ["a", 1]]}, names) == [1, 2, 5, 6]


def test_the_name_of_a_sheet_chooses_the_family(read):
    names = ["buy_a", "buy_b", "sell_a", "sell_b"]
    assert read({"What we sell": MAKE}, names) == [0, 0, 5, 6]
    with pytest.raises(ValueError, match="cell B2: the labels fit both 'buy' and 'sell'"):
        read({"Trade": MAKE}, names)


@pytest.mark.parametrize(
    ("sheets", "made", "warning"),
    [
        ({"ship": SHIP, "Output": MAKE}, [5, 6], "'Output' is read, since its labels fit 'make_a'"),
        ({"ship": SHIP, "Capacity": MAKE}, [0, 0], "'Capacity' is passed over"),
        ({"Our plan": SHIP, "Before": OTHER}, [0, 0], "'Before' is passed over, since the sheet"),
    ],
)
def test_a_choice_of_sheets_is_said(read, sheets, made, warning):
    with pytest.warns(UserWarning, match=warning):
        assert read(sheets)[:6] == SHIPPED + made


def with_cell(value):
    return {"ship": [SHIP[0], SHIP[1], ["b", 3, value]]}


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        (with_cell("=B3+1"), r"sheet 'ship', cell C3: .* '=B3\+1' has no stored value"),
        (with_cell("#N/A"), "cell C3: .* a formula's error"),
        (with_cell(datetime.date(2026, 3, 4)), "cell C3: .* '2026-03-04' is not a number"),
        ({"ship": [*SHIP[:2], ["=A2", 3, 4]]}, "cell A3: .* '=A2' has no stored value"),
        ({"ship": [*SHIP, ["c", 3, 4]]}, "cell A4: .* the label 'c'"),
        ({"List": [["spare", "=1+1"]]}, "cell B1: .* no stored value"),
        ({"ship": SHIP, "make": [["c", 1]]}, "sheet 'make', cell A1: .* none has its labels"),
        ({"One": SHIP, "Two": OTHER}, "both the sheet 'One' and the sheet 'Two' give 'ship_a_p'"),
        ({"Crops": [["rye", 1]]}, "sheet 'Crops', cell B1: the model has no column 'rye'"),
        ({"ship": []}, "the workbook is empty"),
    ],
)
def test_a_fault_names_its_cell(read, sheets, cause):
    with pytest.raises(ValueError, match=cause):
        read(sheets)


def with_rows(rows, more=None):
    """A workbook whose one sheet has this XML for its rows."""
    source = zipfile.ZipFile(io.BytesIO(workbook({"Sheet": []})))
    parts = {name: source.read(name) for name in source.namelist()} | (more or {})
    parts["xl/worksheets/sheet1.xml"] = f"<x:w xmlns:x='x'><x:sheetData>{rows}</x:sheetData></x:w>"
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def texts(item):
    return {"xl/sharedStrings.xml": f"<sst><si>{item}</si></sst>"}


SPARE = texts("<r><t>sp_x0061_</t></r><r><t>re </t></r><rPh><t>guide</t></rPh>")


def test_text_in_runs_and_cells_without_addresses(read):
    rows = "<x:row><x:c t='s'><x:v>0</x:v></x:c><x:c><x:v>2.5E1</x:v></x:c></x:row>"
    assert read(with_rows(rows, SPARE))[-1] == 25


@pytest.mark.parametrize(
    ("rows", "more", "cause"),
    [
        ("<row><c t='s'><v>0</v></c><c><f>1+1</f><v>0</v></c></row>", SPARE, "no stored value"),
        ("<row><c t='s'><v>1</v></c></row>", SPARE, "the text of the cell A1 is missing"),
        ("<row><c r='B1'><v>1</v></c><c r='A1'><v>1</v></c></row>", None, "A1 is out of order"),
        ("<row><c r='XFE1'/></row>", None, "outside the sheet"),
        ("<row>", None, "p: the workbook is damaged in its part 'xl/worksheets/sheet1.xml'"),
        ("", {"xl/styles.xml": "<!DOCTYPE a><a/>"}, "DOCTYPE"),
        ("", {"xl/workbook.xml": "<w>" + "<sheet/>" * 5000 + "</w>"}, "limit of 4096 sheets"),
        (
            "".join(f"<c r='XFD{k}'><v>1</v></c>" for k in range(1, 200)),
            None,
            r"limit of \d+ cells",
        ),
        (
            "<row>" + "<c t='s'><v>0</v></c>" * 300 + "</row>",
            texts(f"<t>{'a' * 2**20}</t>"),
            "MiB of text",
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_damage_and_excess_are_refused(read, rows, more, cause):
    with pytest.raises(ValueError, match=cause):
        read(with_rows(rows, more))


def test_the_command_reads_a_workbook_from_a_pipe_and_as_a_guess(circuitlp):
    model, plan = ROOT / "examples/supply.lp", ROOT / "examples/supply-plan.xlsx"
    with plan.open("rb") as file:
        circuitlp("frontier", model, "--from", "-", "--json", "result.json", stdin=file)
    assert circuitlp.result()["plan"]["make_Leeds"] == 170
    assert "warning" not in circuitlp("solve", model, "--guess", plan).stderr
    assert "a plan or weights, but no model" in circuitlp("solve", plan, status=1).stderr
