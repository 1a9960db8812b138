"""Circuit distances and imbalance beside brute force, the polyhedron, and steps in fractions."""

import itertools
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
from circuitlp import (
    LimitError,
    Model,
    circuit_diameter,
    circuit_imbalance,
    generate,
    read_model,
    shortest_walk,
    solve,
    steepest_direction,
    walk,
)
from support import EXAMPLES

KLEE_WALKUP = read_model(EXAMPLES / "klee-walkup.ine")
SQUARE = Model([1, 1], column_upper=1)


def dot(row, x):
    return sum(a * b for a, b in zip(row, x, strict=True))


def only_solution(rows, size):
    """The kernel of the rows, if it is a line, by Gauss and Jordan."""
    pivots = {}
    for row in rows:
        row = [Fraction(a) for a in row]
        for j, pivot in pivots.items():
            row = [a - row[j] * b for a, b in zip(row, pivot, strict=True)]
        if (j := next((j for j in range(size) if row[j]), None)) is not None:
            row = [a / row[j] for a in row]
            for k, pivot in pivots.items():
                pivots[k] = [a - pivot[j] * b for a, b in zip(pivot, row, strict=True)]
            pivots[j] = row
    if len(pivots) != size - 1:
        return None
    free = next(j for j in range(size) if j not in pivots)
    return tuple(-pivots[j][free] if j in pivots else Fraction(1) for j in range(size))


class BruteForce:
    """Tries every set of rows for circuits and vertices, and every step from every point."""

    def __init__(self, A, b, B, d):
        self.B, self.d, size = list(B), list(d), len(B[0])
        self.circuits, self.vertices = set(), set()
        for count in range(size - 1 - len(A), size + 1):
            for chosen in itertools.combinations(range(len(B)), max(count, 0)):
                rows, limits = [*A, *(B[i] for i in chosen)], [*b, *(d[i] for i in chosen)]
                if g := only_solution(rows, size):
                    self.circuits |= {g, tuple(-a for a in g)}
                lifted = [[*row, -limit] for row, limit in zip(rows, limits, strict=True)]
                if (
                    (x := only_solution(lifted, size + 1))
                    and x[-1]
                    and min(self.slacks(x[:-1])) >= 0
                ):
                    self.vertices.add(x[:-1])
        self.rates = {g: [dot(row, g) for row in B] for g in self.circuits}

    def slacks(self, x):
        return [limit - dot(row, x) for row, limit in zip(self.B, self.d, strict=True)]

    def neighbours(self, x):
        slacks = self.slacks(x)
        for g, rates in self.rates.items():
            rooms = (slack / rate for slack, rate in zip(slacks, rates, strict=True) if rate > 0)
            if length := min(rooms, default=0):
                yield tuple(a + length * b for a, b in zip(x, g, strict=True))

    def distances(self, start):
        found, level = {start: 0}, {start}
        while not self.vertices <= found.keys():
            level = {y for x in level for y in self.neighbours(x)} - found.keys()
            found |= dict.fromkeys(level, max(found.values()) + 1)
        return found

    def imbalance(self):
        sizes = [[abs(rate) for rate in rates if rate] for rates in self.rates.values()]
        return max((max(some) / min(some) for some in sizes), default=1)

    def check(self, route, start, end):
        points = [tuple(x) for x in route.points()]
        assert (points[0], points[-1]) == (start, end)
        assert all(y in self.neighbours(x) for x, y in itertools.pairwise(points))


def random_polyhedron(seed):
    """It holds 0, has no line, and may be unbounded, degenerate or in numbers beyond a double."""
    dice = random.Random(seed)
    size, largest = dice.choice([2, 2, 3]), dice.choice([1, 2, 9, 10**20])
    equalities = int(size == 3 and dice.random() < 0.3)
    count = equalities + (dice.randint(2, 5) if size == 2 else 2)
    rows = [[dice.randint(-largest, largest) for _ in range(size)] for _ in range(count)]
    unit = Fraction(1, 3**250 if seed % 10 == 0 else dice.choice([1, 7]))
    upper = [dice.randint(0, 2 * largest) * unit * (i >= equalities) for i in range(count)]
    lower = [0 if i < equalities else dice.choice([None, None, -unit]) for i in range(count)]
    return Model(
        [dice.randint(-9, 9) for _ in range(size)],
        rows,
        row_lower=lower,
        row_upper=upper,
        column_lower=-unit,
        column_upper=[dice.choice([None, 2 * unit]) for _ in range(size)],
    )


@pytest.mark.parametrize("seed", range(24))
def test_the_measures_equal_those_of_brute_force(seed):
    model = random_polyhedron(seed)
    peer = BruteForce(*model.polyhedron(exact=True))
    assert circuit_imbalance(model) == peer.imbalance()
    distances = {start: peer.distances(start) for start in peer.vertices}
    longest = circuit_diameter(model)
    start, *_, end = (tuple(x) for x in (longest.start, *longest.points()))
    peer.check(longest, start, end)
    assert {start, end} <= peer.vertices
    assert len(longest.terms) == distances[start][end]
    assert len(longest.terms) == max(distances[x][y] for x in distances for y in distances)

    dice = random.Random(seed)
    distances[(0,) * model.columns] = peer.distances((0,) * model.columns)
    for start, reached in distances.items():
        for end in dice.choices(sorted(reached), k=3):
            route = shortest_walk(model, start, end)
            peer.check(route, start, end)
            assert len(route.terms) == reached[end]


def test_klee_and_walkups_vertices_are_four_steps_apart_but_five_edges():
    peer = BruteForce(*KLEE_WALKUP.polyhedron(exact=True))
    for start, end in itertools.permutations([(0, 0, 0, 0), (1, 1, 8, 8)]):
        route = shortest_walk(KLEE_WALKUP, start, end)
        peer.check(route, start, end)
        assert len(route.terms) == 4
    assert len(circuit_diameter(KLEE_WALKUP).terms) == 4

    facets = {x: {i for i, s in enumerate(peer.slacks(x)) if s == 0} for x in peer.vertices}
    reached, edges = {(0, 0, 0, 0)}, 0
    while (1, 1, 8, 8) not in reached:
        reached |= {y for x in reached for y in facets if len(facets[x] & facets[y]) == 3}
        edges += 1
    assert edges == 5


def test_measures_that_theory_gives():
    assert len(circuit_diameter(Model(np.zeros(6), column_upper=1)).terms) == 6
    birkhoff = generate("assignment", 4)
    assert (len(circuit_diameter(birkhoff).terms), circuit_imbalance(birkhoff)) == (2, 1)
    point = Model([1], column_lower=2, column_upper=2)
    assert (circuit_diameter(point).start.tolist(), circuit_imbalance(point)) == ([2], 1)


def test_what_has_no_walk_is_refused():
    with pytest.raises(ValueError, match="the last point is on no bound"):
        shortest_walk(SQUARE, [0, 0], [0.5, 0.5])
    with pytest.raises(ValueError, match="no walk of maximal steps leads to the last point"):
        shortest_walk(SQUARE, [0, 0], [1, 0.5])
    with pytest.raises(ValueError, match="the first point is infeasible"):
        shortest_walk(SQUARE, [2, 0], [1, 1])
    for empty in (SQUARE.replace(column_lower=2), Model([1], [[1]], row_upper=-1)):
        with pytest.raises(ValueError, match="the polyhedron is empty"):
            circuit_diameter(empty)
    with pytest.raises(ValueError, match="contains a line"):
        circuit_imbalance(Model([1], column_lower=None))
    assert shortest_walk(SQUARE, [0.5, 0.5], [0.5, 0.5]).terms == ()


def test_a_limit_says_what_has_been_proved():
    with pytest.raises(
        LimitError, match="more than 200 points, and no walk has fewer than 3 steps"
    ):
        shortest_walk(KLEE_WALKUP, [0, 0, 0, 0], [1, 1, 8, 8], max_points=200)
    for measure in (circuit_diameter, circuit_imbalance):
        with pytest.raises(LimitError, match="more than 10 circuits"):
            measure(KLEE_WALKUP, max_circuits=10)
        with pytest.raises(LimitError, match="time limit"):
            measure(KLEE_WALKUP, time_limit=0)


def test_the_polyhedron_lists_rows_and_then_columns():
    third = Fraction(1, 3)
    model = Model(
        [1, 1, 1],
        [[1, third, 0], [0, 2, 1], [5, 5, 5]],
        row_lower=[-third, 4, None],
        row_upper=[0.1, 4, None],
        column_lower=[0, None, 7],
        column_upper=[None, third, 7],
    )
    expected = (
        [[0, 2, 1], [0, 0, 1]],
        [4, 7],
        [[-1, -third, 0], [1, third, 0], [-1, 0, 0], [0, 1, 0]],
        [third, Fraction(1, 10), 0, third],
    )
    assert tuple(part.tolist() for part in model.polyhedron(exact=True)) == expected
    A, b, B, d = model.polyhedron()
    for part, exact in zip((A.toarray(), b, B.toarray(), d), expected, strict=True):
        assert np.array_equal(part, np.array(exact, dtype=float))
    again = Model.from_polyhedron(*model.polyhedron(exact=True))
    assert tuple(part.tolist() for part in again.polyhedron(exact=True)) == expected


def test_a_polyhedron_needs_no_equalities_and_no_cost():
    A, b, B, d = SQUARE.polyhedron()
    assert (A.shape, b.shape) == ((0, 2), (0,))
    assert Model.from_polyhedron(B=B, d=d) == Model.from_polyhedron(A, b, B, d, [0, 0])
    with pytest.raises(ValueError, match="without c, A or B must be a matrix"):
        Model.from_polyhedron(d=[1])


@pytest.mark.parametrize("seed", range(1, 6))
def test_exact_steps_chain(seed):
    model = generate("spindle", 4, seed=seed)
    _, _, B, d = model.polyhedron(exact=True)
    ends = (solve(model.replace(cost=cost)).x for cost in (model.cost, -model.cost))
    first, *_, last = walk(model, *(np.round(x, 9) for x in ends), exact=True).points()
    x = first + (last - first) * Fraction(987654321, 1000000007)
    steps = []
    result = solve(model, start=x, exact=True, callback=steps.append)
    assert len(steps) > 1 and not result.warnings
    for step in steps:
        move = pickle.loads(pickle.dumps(steepest_direction(model, x, exact=True)))
        for taken in (move, step):
            g = np.array(taken.circuit, dtype=object) / Fraction(sum(abs(B @ taken.circuit)))
            assert (taken.exact_x == x + taken.exact_length * g).all()
            assert taken.exact_steepness == dot(map(int, model.cost), g)
            assert min(d - B @ taken.exact_x) == 0
        assert move.exact_steepness == step.exact_steepness
        x = step.exact_x
    assert dot(map(int, model.cost), x) == result.exact_objective


def test_the_terms_of_an_exact_walk_have_fractions_too():
    kite = read_model(EXAMPLES / "kite.lp")
    terms = walk(kite, [0, 0], [1.6, 1.2], exact=True).terms
    found = [(str(term.exact_length), str(term.exact_steepness)) for term in terms]
    assert found == [("24/5", "-1/4"), ("8", "-1/5")]
    assert walk(kite, [0, 0], [1.6, 1.2]).terms[0].exact_length is None


def test_exact_points_end_where_they_cannot_be_given():
    bound = 1 - Fraction(1, 10**30)
    empty = Model([0, -1], [[1, 0]], row_upper=bound, column_lower=[1, 0], column_upper=1)
    long = [Fraction(1, 10**210_000), 0]
    for model, start, cause in (
        (empty, [1, 0], "the start is infeasible"),
        (SQUARE.replace(cost=[0, -1]), long, "the point has over 200040 digits"),
    ):
        steps = []
        result = solve(model, start=start, exact=True, callback=steps.append)
        assert [(step.circuit, step.exact_x) for step in steps] == [((0, 1), None)]
        assert f"no exact point from step 1 on: {cause}" in result.warnings[0]
