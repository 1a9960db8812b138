"""Plans as grids and long tables, whose labels are matched to a model's indexed names."""

import csv
import datetime
import io
import itertools
import random
import re
import subprocess

import circuitlp as package
import openpyxl
import pandas as pd
import pulp
import pyomo.environ as pyo
import pytest

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

PLANTS = ["Stoke-on-Trent", "New York", "York", "St. John's"]
SHOPS = ["Shop 1", "Shop 10", "Shop 11"]
WEEKS = [1, 2, 10]
KEYS = list(itertools.product(PLANTS, SHOPS, WEEKS))
# Each tool gives ship the cost k + 1 at KEYS[k], by which its columns are known. hold is a rival.
FAMILIES = {"ship": 1, "hold": -1}


def by_pulp(path, has_tuples):
    problem = pulp.LpProblem("m")
    terms = []
    for family, sign in FAMILIES.items():
        x = problem.add_variable_dicts(family, KEYS if has_tuples else (PLANTS, SHOPS, WEEKS))
        for k, (p, s, w) in enumerate(KEYS, 1):
            terms.append(sign * k * (x[p, s, w] if has_tuples else x[p][s][w]))
    problem += pulp.lpSum(terms)
    problem += terms[0] <= 1
    problem.writeLP(path)


def by_pyomo(path):
    m = pyo.ConcreteModel()
    m.ship, m.hold = pyo.Var(KEYS), pyo.Var(KEYS)
    m.cost = pyo.Objective(expr=sum(k * (m.ship[i] - m.hold[i]) for k, i in enumerate(KEYS, 1)))
    m.limit = pyo.Constraint(expr=m.ship[KEYS[0]] <= 1)
    m.write(str(path), format="lp", io_options={"symbolic_solver_labels": True})


def by_glpk(path, flag):
    costs = " ".join(f'"{p}" "{s}" {w} {k}' for k, (p, s, w) in enumerate(KEYS, 1))
    path.with_suffix(".mod").write_text(
        "set K dimen 3; param c{K}; var ship{K}; var hold{K};\n"
        "minimize z: sum{(p,s,w) in K} c[p,s,w] * (ship[p,s,w] - hold[p,s,w]);\n"
        "s.t. r: sum{(p,s,w) in K} ship[p,s,w] <= 1;\n"
        f"data; param: K: c := {costs}; end;\n"
    )
    command = ["glpsol", "--check", "-m", path.with_suffix(".mod"), flag, path]
    subprocess.run(command, check=True, capture_output=True)


def by_pattern(path, spell):
    """For the tools that the tests do without."""
    names = [spell(f, ",".join(map(str, key)), k) for f in FAMILIES for k, key in enumerate(KEYS)]
    costs = [sign * k for sign in FAMILIES.values() for k in range(1, len(KEYS) + 1)]
    lines = "".join(f" {name} z {cost}\n" for name, cost in zip(names, costs, strict=True))
    path.write_text(f"NAME\nROWS\n N z\nCOLUMNS\n{lines}ENDATA\n")


WRITERS = {
    "PuLP": lambda path: by_pulp(path, False),
    "PuLP tuples": lambda path: by_pulp(path, True),
    "Pyomo": by_pyomo,
    "GLPK LP": lambda path: by_glpk(path, "--wlp"),
    "GLPK MPS": lambda path: by_glpk(path, "--wfreemps"),
    "linopy": lambda path: by_pattern(path, lambda f, i, k: f"{f}({i})#{k}".replace(" ", "")),
    "JuMP MPS": lambda path: by_pattern(path, lambda f, i, _: f"{f}[{i}]".replace(" ", "_")),
    "JuMP LP": lambda path: by_pattern(path, lambda f, i, _: re.sub("[- ]", "_", f"{f}_{i}_")),
}


def shapes(plan, draw):
    """The plan as rows of cells, with its indices in a drawn order."""
    order = draw.sample(["plant", "shop", "week"], 3)
    long = plan.sample(frac=1, random_state=draw.randrange(1000))[[*order, "ship"]]

    def cells(table, **options):
        return list(csv.reader(io.StringIO(table.to_csv(**options))))

    def merged(rows):
        return [rows[0]] + [
            [None if row[0] == above[0] else row[0], *row[1:]]
            for above, row in itertools.pairwise(rows)
        ]

    tall = long.pivot(index=order[:2], columns=order[2], values="ship")
    wide = long.pivot(index=order[0], columns=order[1:], values="ship").sort_index(axis=1)
    totals = long.pivot_table("ship", order[:2], order[2], "sum", margins=True)
    yield cells(long, index=False)
    yield cells(long)
    yield cells(long[["ship", *order]], index=False)
    yield cells(long.assign(name="ship").rename(columns={"ship": "value"}), index=False)
    yield [["ship"], *cells(long, index=False, header=False)]
    yield [["ship"], [], *cells(tall)]
    yield [["What we ship"], *merged(cells(tall))]
    yield [["ship"], *cells(wide)]
    yield [["ship"], *cells(totals)]
    sections = [["ship"]]
    for label, part in long[long.plant.notna()].groupby("plant"):
        grid = part.pivot(index="shop", columns="week", values="ship")
        sections += [[], [label], *cells(grid.rename_axis(index="ship"))]
    yield sections


def stored(cell):
    try:
        return float(cell)
    except (TypeError, ValueError):
        return cell or None


def save(path, rows, separator):
    if separator:
        with path.open("w", newline="") as file:
            csv.writer(file, delimiter=separator).writerows(rows)
        return
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([stored(cell) for cell in row])
    with path.open("wb") as file:
        book.save(file)


@pytest.mark.parametrize("tool", WRITERS)
def test_every_shape_gives_the_same_point(tmp_path, tool):
    WRITERS[tool](tmp_path / "model")
    model = package.read_model(tmp_path / "model")
    draw = random.Random(tool)
    # Many values are labels too.
    values = [draw.choice([0, 1, 2, 10, draw.randrange(-999, 9999) / 4]) for _ in KEYS]
    plan = pd.DataFrame(KEYS, columns=["plant", "shop", "week"]).assign(ship=values)
    wanted = [values[int(cost) - 1] if cost > 0 else 0 for cost in model.cost]
    for rows in shapes(plan, draw):
        for separator in (draw.choice(",;\t"), None):
            save(tmp_path / "plan", rows, separator)
            assert package.read_point(tmp_path / "plan", model).tolist() == wanted, rows


@pytest.fixture
def read(tmp_path):
    """The nonzeros that a text gives to a model with these names."""

    def nonzeros(text, names=GRID, **options):
        names = names.split() if isinstance(names, str) else names
        (tmp_path / "p").write_text(text.replace(" / ", "\n"))
        model = package.Model([0] * len(names), column_names=names)
        point = package.read_point(tmp_path / "p", model, **options)
        return {name: value for name, value in zip(names, point, strict=True) if value}

    return nonzeros


GRID = "x_Ann_Wk_1 x_Ann_Wk_10 x_Bo_Wk_1 x_Bo_Wk_10"
READ = {"x_Ann_Wk_1": 5, "x_Ann_Wk_10": 6, "x_Bo_Wk_10": 7.5}


@pytest.mark.parametrize(
    "text",
    [
        ",Wk 10,Wk 1 / Bo,7.5, / Ann,6,5",
        "week,Ann,Bo / Wk 1,5,0 / Wk 10,6,15/2",
        "Wk 10,who,Wk 1 / 6,Ann,5 / 7.5,Bo,0",
        "Roster, 2026 / Version;3 /  / ;Wk 1;Wk 10 / ;h;h / North;; / Ann;5;6 / Bo;0;7,5",
        "id,name,team,Wk 1,,Wk 10,Total,Note / 1,Ann,A,5,,6,11,new / 2,Bo,B,,,7.5,7.5 / ,Sum,,5",
        ",Wk 1,Wk 10,Capacity / Ann,5,6,40 / Bo,0,7.5,40 / Demand,9,9,",
        ",Wk 1,Wk 10, / Ann,5,6,11 / Bo,0,7.5,7.5 / ,5,13.5,18.5",
        ",Wk 1,Wk 10 / Ann,5,6 / ,Wk 1,Wk 10 / Bo,0,7.5",
        ",Wk 1 / Ann,5 / Bo,0 /  / ,Wk 10 / Ann,6 / Bo,7.5".replace(",Wk", "x,Wk"),
        "| | Wk 1 | Wk 10 | / |--|--:|--:| / | Ann | 5 | 6 | / | Bo | | 7.5 |",
        "who,when,value,cost / Ann,Wk 1,5,9 / ,Wk 10,6,9 / Bo,Wk 1,,9 / ,Wk 10,7.5,9 / Total,,18.5",
        "Wk 1 / Ann,5 / Bo,0 / Wk 10 / Ann,6 / Bo,7.5",
        ",,0 / Ann,Wk 1,5 / Ann,Wk 10,6 / Bo,Wk 10,7.5",
        '"x[Ann,Wk 1]",5 / "x[Ann,Wk 10]",6 / "x[Bo,Wk 10]",7.5',
        "plan: / x / ,Wk 1,Wk 10 / Ann,5,6 / Bo,0,7.5 /  / Costs / ,Wk 1,Wk 10 / Ann,1,1 / Bo,2,2",
    ],
)
def test_tables_as_people_keep_them(read, text):
    assert read(text) == READ


@pytest.mark.parametrize(
    ("text", "names", "wanted"),
    [
        ("Leeds,3 / York,4", "make_York make_Leeds", [4, 3]),
        ("Leeds,York / 3,4", "make_York make_Leeds", [4, 3]),
        ("p,w,sell,make / a,1,2,3", "make_a_1 sell_a_1", [3, 2]),
        ("v,i,j,value / z,,,4 / y,a,,3 / x,a,b,2", "x(a,b) y(a) z", [2, 3, 4]),
        ("i,p / a,1 / b,2", "P_a P_b p_a p_b", [0, 0, 1, 2]),
        (",b,c / a,1,0 / b,-,2", "f_a_b f_b_c", [1, 2]),
        ("j,i,v / 1,1,2 / 2,1,1 / 3,1,3", "x_1_1 x_1_2 x_1_3", [2, 1, 3]),
        (",1,2,3 / 1,1,2,3 / 2,3,2,1", "x_1_1 x_1_2 x_1_3 x_2_1 x_2_2 x_2_3", [1, 2, 3, 3, 2, 1]),
        ("Shop,Shop 1,Shop 2 / 1,5,6", "x_Shop_1_1 x_Shop_2_1 y_Shop_1", [5, 6, 0]),
        ("t,v / -1,5 / 1,6", "x_1 x__1", [6, 5]),
        ("A-,5 / A+,6", "x[A+] x[A-]", [6, 5]),
        ("Zoe\u0308,5", "x_Zoë", [5]),
        ("Zürich,5 / 東京,6", "x(Z_rich) x(東京)", [5, 6]),
        ("O’Hara,5 / 2.0,6", "x_O'Hara x_2", [5, 6]),  # noqa: RUF001
        ("a,1,5 / a,2,6", "x_('a',_np.int64(1)) x_('a',_np.int64(2))", [5, 6]),
        ("5 Jan 2026,5 / 6-Jan-26,6", "x_2026_01_05_00:00:00 x_2026_01_06_00:00:00", [5, 6]),
        (
            "1/5/2026 8:00,5 / 1/6/2026 8:00,6",
            "p(2026-01-0508:00:00)#0 p(2026-01-0608:00:00)#1",
            [5, 6],
        ),
        ("46027,5", "x_2026_01_05", [5]),
        ("x,3/4 / y,-22/7", "x y", [0.75, -22 / 7]),
        ('{"x": "1/8"}', "x y", [0.125, 0]),
    ],
)
def test_other_families(read, text, names, wanted):
    assert read(text, names) == {n: v for n, v in zip(names.split(), wanted, strict=True) if v}


def test_a_table_holds_the_plan_and_the_weights(read):
    text = "who,x,weight / Ann,1,2 / Bo,3,4"
    assert read(text, "x_Ann x_Bo") == {"x_Ann": 1, "x_Bo": 3}
    assert read(text, "x_Ann x_Bo", weights=True) == {"x_Ann": 2, "x_Bo": 4}


YEAR = [f"x_{datetime.date(2026, 1, 1) + datetime.timedelta(k)}" for k in range(365)]


@pytest.mark.parametrize(
    ("text", "names", "cause"),
    [
        (",Wk 1,Wk 2 / Ann,1,2", "x_Ann_Wk_10 x_Ann_Wk_2", "p:1: .* the label 'Wk 1'"),
        (",Wk 10,Wk 2 / Ann,1,2", "x_Ann_Wk_1_0 x_Ann_Wk_2", "the label 'Wk 10'"),
        (",Wk 1,Wk 10 / Anne,1,2 / Bo,3,4", GRID, "p:2: .* the label 'Anne'"),
        (",Wk 1,Wk 10 / Al,1,2 / Cy,3,4", GRID, "'Al'"),
        ("Anne,Wk 1,5 / Bo,Wk 1,4 / Bo,Wk 10,4", GRID, "p:1: .* the label 'Anne'"),
        ("Ann,Wk 1,5 / Bo,Wk 1,4 / Ann,Wk 1,6", GRID, "p:3: .*'x_Ann_Wk_1' is given twice"),
        (",Wk 1,Wk 10 / Ann,1,off / Bo,3,4", GRID, "p:2: .*'x_Ann_Wk_10': 'off' is not a number"),
        (",Wk 1,Wk 10 / Ann,1,2,5 / Bo,3,4", GRID, "p:2: the number '5' lacks a label"),
        ("a,b,value / Ann,Wk 1,1,5 / Bo,Wk 1,4", GRID, "p:2: .* more cells than the heading"),
        ("a,b,c,d / Ann,Wk 1,1,5 / Bo,Wk 1,4,7", GRID, "a second column has numbers"),
        (",b,c / a,1,0 / b,9,2", "f_a_b f_b_c", "p:3: .* 'b, b', so its value must be 0"),
        ("a,1 / b,2", "buy_a buy_b sell_a sell_b", "fit both 'buy' and 'sell'"),
        ("Crops x tons / a,1 / b,2", "x_a x_b y_a y_b", "fit both 'x' and 'y'"),
        ("i,buy / a,1 / b,2", "buy_a sell_a sell_b", "like 'buy_a' with the label 'b'"),
        ("A-,5 / B+,6", "x[A+] x[B+]", "the label 'A-'"),
        ("t,v / -1,5 / 2,6", "x_1 x_2", "the label '-1'"),
        ("a b,5", ["x[a.b]", "x[a/b]"], "fits both 'x.a.b.' and 'x.a/b.'"),
        ("01/02/2026,5 / 01/03/2026,6", YEAR, "day or the month first"),
        (",Wk 1,Wk 10 / Ann,1,03/04", GRID, "'03/04' may be a date"),
        ("x,12/2026", "x", "may be a date"),
        ("x 12/2026", "x", "may be a date"),
        ("x,3/4/2026", "x", "not a number"),
        ("rye,1/3 / x,1/2", "x y", "no column 'rye'"),
    ],
)
def test_faults_are_named(read, text, names, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, names)


PEOPLE = ["Ann_Lee", "Ann_Kim", "Bo_Lee", "Bo_Kim"]
ROSTER = [f"work_{who}_{day}" for who in PEOPLE for day in ("Mon", "Tue", "Wed")]


@pytest.mark.parametrize(
    ("text", "names", "wanted", "warning"),
    [
        (",a,b / a,0,1 / b,0,0", "f_a_a f_a_b f_b_a f_b_b", "f_a_b", "more than one order"),
        ("ZOË,Wk 1,1", "x_Zoë_Wk_1", "x_Zoë_Wk_1", "letter case is ignored"),
        ("York,1", "x_New_York x_Leeds", "x_New_York", "only the last part of the names"),
        (",Wk 1,Wk 10 / Ann,-,1 / Bo,-,-", GRID, "x_Ann_Wk_10", "a dash"),
        (",Wk 1,Wk 10 / Ann,0,1 / Bo,0,0 / Both,0,1", GRID, "x_Ann_Wk_10", "'Both' is skipped"),
        ("Leeds,Store 1,1", "make_Leeds ship_Leeds_Shop_1", "make_Leeds", "no label 'Store 1'"),
        ("Plant,Shop 7 / Leeds,1", "make_Leeds ship_Leeds_Shop_1", "make_Leeds", "'Shop 7'"),
        (",p,q,make / a,1,0,1", "make_a ship_a_p ship_a_q", "ship_a_p", "'make' is skipped"),
        ("i,buy,sel / a,1,2", "buy_a sell_a", "buy_a", "'sel' is skipped"),
        (
            ",Mon,Tue,Wed / Ann Lee,1,, / Bo Lee,,, / Bo Kim,0,0,0",
            ROSTER,
            "work_Ann_Lee_Mon",
            "nothing for 'Ann_Kim', so 'work_Ann_Kim_Mon' and 2 more",
        ),
        (
            " / ".join(f"{name} {int(name == ROSTER[0])}" for name in ROSTER if "Tue" not in name),
            ROSTER,
            ROSTER[0],
            "nothing for 'Tue', so 'work_Ann_Lee_Tue' and 3 more",
        ),
    ],
)
def test_what_is_assumed_is_said(read, text, names, wanted, warning):
    with pytest.warns(UserWarning, match=warning) as caught:
        assert read(text, names) == {wanted: 1}
    assert len(caught) == 1


def test_a_sparse_plan_and_weights_may_leave_labels_out(read):
    assert len(read("Ann Lee,Mon,1 / Bo Kim,Tue,1", ROSTER)) == 2
    assert len(read(",Mon,Tue" + "".join(f" / {p},1,1" for p in PEOPLE), ROSTER, weights=True)) == 8


def test_the_command_takes_a_grid_wherever_it_takes_a_point(circuitlp, tmp_path):
    (tmp_path / "m.lp").write_text(
        "max\n x_a_p + x_a_q + x_b_p + x_b_q\nst\n cap_a: x_a_p + x_a_q <= 9\n"
        " cap_b: x_b_p + x_b_q <= 9\nend\n"
    )
    (tmp_path / "plan").write_text(",p,q\na,1,2\nb,3,4\nc,5,6\n")
    (tmp_path / "weights").write_text("a,7\nb,8\n")
    assert "plan:4:" in circuitlp("solve", "m.lp", "--start", "plan", status=1).stderr
    assert "ignored: 'c'" in circuitlp("solve", "m.lp", "--guess", "plan").stderr
    flags = ["--from", "plan", "--weights", "weights", "--ignore-unknown", "--json", "result.json"]
    circuitlp("frontier", "m.lp", *flags)
    assert list(circuitlp.result()["plan"].values()) == [1, 2, 3, 4]
    assert circuitlp.result()["row_weights"] == {"cap_a": 7, "cap_b": 8}
