"""The extension module, which is private. Its source is in python/src."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Floats: TypeAlias = NDArray[np.float64]
_Indices: TypeAlias = NDArray[np.int32]
_Codes: TypeAlias = NDArray[np.uint8]
_Point: TypeAlias = _Floats | list[str]
_Frame: TypeAlias = tuple[str, list[list[str | float]], int]
_Fields: TypeAlias = dict[str, Any]
_Guess: TypeAlias = tuple[_Floats | None, _Floats | None, _Codes | None]
_Poll: TypeAlias = Callable[[], bool] | None
_Callback: TypeAlias = Callable[[_Fields], bool] | None
_Literal: TypeAlias = tuple[str, int, int, list[str]]

version: str
statuses: list[str]

class Model:
    cost: _Floats
    start: _Indices
    index: _Indices
    value: _Floats
    column_lower: _Floats
    column_upper: _Floats
    row_lower: _Floats
    row_upper: _Floats
    sense: Literal["minimize", "maximize"]
    offset: float
    name: str
    column_names: list[str]
    row_names: list[str]
    literals: list[_Literal]
    integer: list[int]
    def __init__(
        self,
        cost: _Floats,
        start: _Indices,
        index: _Indices,
        value: _Floats,
        column_lower: _Floats,
        column_upper: _Floats,
        row_lower: _Floats,
        row_upper: _Floats,
        sense: str = ...,
        offset: float = ...,
        name: str = ...,
        column_names: Sequence[str] = ...,
        row_names: Sequence[str] = ...,
        literals: Sequence[_Literal] = ...,
        integer: Sequence[int] = ...,
    ) -> None: ...
    def equals(self, other: Model, /) -> bool: ...

class Options:
    def __init__(self, by_name: dict[str, Any], /) -> None: ...

class Solver:
    def __init__(self, model: Model, options: Options, /) -> None: ...
    def model(self) -> Model: ...
    def names(self) -> tuple[list[str], list[str]]: ...
    def shape(self) -> tuple[int, int]: ...
    def memory(self) -> tuple[_Floats | None, _Guess | None, _Guess | None, bool]: ...
    def own_weights(self) -> _Floats: ...
    def resume(self, last: _Guess, is_near_optimum: bool, /) -> None: ...
    def next_step(self, poll: _Poll) -> _Fields | None: ...
    def solve(self, callback: _Callback, poll: _Poll) -> _Fields: ...
    def stop(self, poll: _Poll) -> _Fields: ...
    def set_cost(self, cost: _Floats, /) -> None: ...
    def set_bounds(self, of_rows: bool, lower: _Floats, upper: _Floats, /) -> None: ...
    def update(
        self, parts: list[list[tuple[int | tuple[int, int], float]]], sense: str | None
    ) -> None: ...
    def add(
        self,
        cost: _Floats | None,
        row: _Indices,
        column: _Indices,
        value: _Floats,
        lower: _Floats,
        upper: _Floats,
        names: Sequence[str],
    ) -> None: ...
    def remove(self, of_rows: bool, places: _Indices, /) -> None: ...
    def set_options(self, options: Options, /) -> None: ...

def compress(
    rows: int, columns: int, row: _Indices, column: _Indices, value: _Floats, /
) -> tuple[_Indices, _Indices, _Floats]: ...
def read_model(path: bytes, exact: bool, keep_free_rows: bool, /) -> tuple[Model, list[str]]: ...
def read_point(
    path: bytes, model: Model, weights: bool, /
) -> tuple[NDArray[np.float64], list[str]]: ...
def match_frames(
    model: Model,
    argument: str,
    frames: list[_Frame],
    lenient: bool,
    weights: bool,
    rows: bool,
    ignore_unknown: bool,
    /,
) -> tuple[list[tuple[int, int, int, int]], list[str]] | None: ...
def warning_of_a_gap(model: Model, named: NDArray[np.bool_], /) -> str | None: ...
def read_weights(path: bytes, model: Model, /) -> tuple[_Floats, list[str]]: ...
def write_model(path: bytes, model: Model, keep_integers: bool, /) -> list[str]: ...
def read_guess(path: bytes, model: Model, /) -> tuple[_Floats, _Floats, _Codes, list[str]]: ...
def write_basis(path: bytes, model: Model, basis: _Codes, /) -> list[str]: ...
def is_of_a_vertex(model: Model, basis: _Codes, /) -> bool: ...
def generate(family: str, sizes: NDArray[np.int64], seed: int, max_cost: int, /) -> Model: ...
def solve(
    model: Model, options: Options, exact: bool, callback: _Callback, poll: _Poll
) -> _Fields: ...
def solve_by_pivots(
    model: Model, options: Options, on_pivot: Callable[[_Floats], bool], poll: _Poll
) -> _Fields: ...
def frontier(
    model: Model,
    plan: _Floats,
    weights: str,
    weights_up: _Floats | None,
    weights_down: _Floats | None,
    budget: float,
    time_limit: float,
    max_steps: int,
    hold_integers: bool,
    gap: float,
    against: str | None,
    callback: _Callback,
    poll: _Poll,
) -> _Fields: ...
def frontier_at(frontier: object, change: float, /) -> _Floats: ...
def moved_columns(plan: _Floats, x: _Floats, /) -> _Indices: ...
def relax(model: Model, weights: _Floats | None, time_limit: float, poll: _Poll) -> _Fields: ...
def write_result(
    path: bytes, model: Model, result: object, exact_objective: str, as_report: bool, /
) -> None: ...
def verify(model: Model, result: object, /) -> list[str]: ...
def verify_file(model: Model, path: bytes, /) -> list[str]: ...
def name_groups(system: Model, of_rows: bool, /) -> list[tuple[str, _Indices]]: ...
def conflict(model: Model, time_limit: float, poll: _Poll) -> _Fields: ...
def conflict_model(model: Model, members: Sequence[tuple[bool, int, bool]], /) -> Model: ...
def normalize_ray(model: Model, ray: _Floats, weights: _Floats | None) -> tuple[_Floats, float]: ...
def split(
    model: Model, start: _Point | None, end: _Point, exact: bool, time_limit: float, poll: _Poll
) -> _Fields: ...
def enumerate_circuits(
    model: Model,
    at: _Point | None,
    max_circuits: int,
    time_limit: float,
    step_bound: bool,
    poll: _Poll,
) -> _Fields: ...
def shortest_walk(
    model: Model, start: _Point, end: _Point, limits: tuple[int, int, float], poll: _Poll
) -> _Fields: ...
def circuit_diameter(model: Model, limits: tuple[int, int, float], poll: _Poll) -> _Fields: ...
def circuit_imbalance(model: Model, limits: tuple[int, int, float], poll: _Poll) -> _Fields: ...
def is_circuit(model: Model, vector: _Point, /) -> bool: ...
