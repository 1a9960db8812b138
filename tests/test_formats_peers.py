"""Models and solutions pass between circuitlp, HiGHS and GLPK unchanged."""

import gzip
import re
import subprocess

import highspy
import numpy as np
import pytest
import scipy.sparse as sp
from support import COMMAND, ROOT, shared_problems, some

CASES = ROOT / "tests" / "cases"


def run(*arguments):
    done = subprocess.run(arguments, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr


def convert(source, *targets):
    run(COMMAND.with_name("convert_model"), source, *targets)


def load(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return highs


class Numbers:
    """A model as HiGHS reads it."""

    def __init__(self, path):
        lp = load(path).getLp()
        entries = lp.a_matrix_
        shape = (lp.num_row_, lp.num_col_)
        self.matrix = sp.csc_matrix((entries.value_, entries.index_, entries.start_), shape).tocsr()
        self.columns = np.array([lp.col_cost_, lp.col_lower_, lp.col_upper_])
        self.rows = np.array([lp.row_lower_, lp.row_upper_])
        self.offset = lp.offset_
        self.sense = lp.sense_
        self.names = lp.col_names_

    def keep_columns(self, order):
        self.matrix, self.columns = self.matrix[:, order], self.columns[:, order]
        self.names = [self.names[column] for column in order]
        return self

    def split_ranges(self):
        """As the LP files of HiGHS and circuitlp have them: the lower side, then the upper."""
        order, sides = [], []
        for row, (lower, upper) in enumerate(self.rows.T):
            ranged = np.isfinite(upper - lower) and lower != upper
            sides += [(lower, np.inf), (-np.inf, upper)] if ranged else [(lower, upper)]
            order += [row] * (1 + int(ranged))
        self.matrix, self.rows = self.matrix[order], np.array(sides).reshape(-1, 2).T
        return self

    def drop_idle_columns(self):
        """An LP file of HiGHS has no column that has neither entries, a cost nor bounds."""
        default = np.equal(self.columns.T, [0, 0, np.inf]).all(axis=1)
        return self.keep_columns(np.flatnonzero(~default | (self.matrix.getnnz(axis=0) > 0)))

    def fold_range_columns(self):
        """GLPK's LP files have a column ~r_i for the range of row i."""
        for column, name in enumerate(self.names):
            if name.startswith("~r_"):
                entry = self.matrix[:, column].tocoo()
                assert list(entry.data) == [-1]
                self.rows[:, entry.row[0]] += self.columns[1:, column]
        return self.keep_columns([j for j, name in enumerate(self.names) if name[:3] != "~r_"])

    def assert_equal(self, other, tolerance=0.0):
        assert self.sense == other.sense
        for part in ("columns", "rows", "offset"):
            np.testing.assert_allclose(getattr(self, part), getattr(other, part), rtol=tolerance)
        assert (abs(self.matrix - other.matrix) > tolerance * abs(other.matrix)).nnz == 0


def as_we_read(path):
    convert(path, path.with_suffix(".ours.mps"))
    return Numbers(path.with_suffix(".ours.mps"))


def with_plain_names(path, target):
    """GLPK respells awkward names, which would hide the order of the columns."""
    highs = load(path)
    for column in range(highs.getNumCol()):
        highs.passColName(column, f"x{column}")
    for row in range(highs.getNumRow()):
        highs.passRowName(row, f"r{row}")
    highs.writeModel(str(target))


def in_plain_order(numbers):
    return numbers.keep_columns(np.argsort([int(name[1:]) for name in numbers.names]))


OWN = [
    pytest.param(CASES / name, None, id=name)
    for name in ("ranges-signs.mps", "bound-types.mps", "objective-rhs.mps", "bad-scaling.mps")
]
PROBLEMS = pytest.mark.parametrize(("path", "_"), OWN + some(shared_problems("netlib"), 3))


@pytest.fixture
def original(path, tmp_path):
    data = path.read_bytes()
    (tmp_path / "original.mps").write_bytes(gzip.decompress(data) if path.suffix == ".gz" else data)
    return tmp_path / "original.mps"


@PROBLEMS
def test_highs_reads_our_files_exactly(original, _, tmp_path):
    convert(original, tmp_path / "ours.mps", tmp_path / "ours.lp")
    Numbers(tmp_path / "ours.mps").assert_equal(Numbers(original))
    Numbers(tmp_path / "ours.lp").assert_equal(Numbers(original).split_ranges())


@PROBLEMS
def test_we_read_the_files_of_highs(original, _, tmp_path):
    load(original).writeModel(str(tmp_path / "highs.mps"))
    as_we_read(tmp_path / "highs.mps").assert_equal(Numbers(original), 1e-14)
    load(original).writeModel(str(tmp_path / "highs.lp"))
    expected = Numbers(original).split_ranges().drop_idle_columns()
    loaded = as_we_read(tmp_path / "highs.lp")
    place = {name: column for column, name in enumerate(loaded.names)}
    assert len(place) == len(expected.names)
    if place.keys() == set(expected.names):
        loaded.keep_columns([place[name] for name in expected.names])
    else:
        in_plain_order(loaded)  # HiGHS has numbered the columns in place of their names
    loaded.assert_equal(expected, 1e-14)


@PROBLEMS
def test_we_read_the_files_of_glpk(original, _, tmp_path):
    fixed, free, plain, lp = (tmp_path / n for n in ("a.mps", "b.mps", "c.mps", "d.lp"))
    with_plain_names(original, plain)
    original.write_text(re.sub("(?m)^NAME.*", "NAME", original.read_text()))  # GLPK minds its place
    run("glpsol", "--check", "--mps", original, "--wmps", fixed, "--wfreemps", free)
    expected = Numbers(original)
    as_we_read(fixed).assert_equal(expected, 1e-9)
    as_we_read(free).assert_equal(expected, 1e-9)
    run("glpsol", "--check", "--freemps", plain, "--wlp", lp)
    expected.offset = 0  # GLPK writes the constant in a comment
    in_plain_order(as_we_read(lp).fold_range_columns()).assert_equal(expected, 1e-9)


@pytest.mark.parametrize("style", range(5))
@pytest.mark.parametrize("name", ["names-with-spaces.mps", "tabs-long-names.mps"])
def test_every_solution_style_of_highs_is_a_start(circuitlp, tmp_path, name, style):
    highs = load(CASES / name)
    highs.run()
    highs.writeSolution(str(tmp_path / "highs.sol"), style)
    circuitlp.solve(CASES / name, "--start", "highs.sol")
    assert circuitlp.trace()[0]["objective"] == highs.getInfo().objective_function_value
