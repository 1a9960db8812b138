"""The default solves of HiGHS, Clp and GLPK, on one thread, timed around the solve call alone.

HiGHS reads the model for all three. Clp and GLPK are called through their C libraries, since their
commands round the time to a hundredth or a tenth of a second.
"""

import ctypes
import ctypes.util
import functools
import math
import time
from ctypes import c_double, c_int, c_void_p
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from versus_highs import NotComparable, quiet_highs, run_to_optimum

GLP_MIN, GLP_MAX = 1, 2
GLP_FR, GLP_LO, GLP_UP, GLP_DB, GLP_FX = 1, 2, 3, 4, 5
GLP_OPT = 5


@dataclass
class Timing:
    seconds: float
    objective: float


class GlpkParameters(ctypes.Structure):
    """glp_smcp, with room for the fields that are left alone."""

    _fields_ = (
        ("leading_integers", c_int * 4),
        ("tolerances_and_limits", c_double * 5),
        ("it_lim", c_int),
        ("tm_lim", c_int),
        ("output", c_int * 2),
        ("presolve", c_int),
        ("rest", c_double * 64),
    )


@functools.cache
def library(name: str) -> ctypes.CDLL:
    if (path := ctypes.util.find_library(name)) is None:
        raise NotComparable(f"lib{name} is not installed")
    return ctypes.CDLL(path)


def integers(values: Any) -> Any:
    return np.ascontiguousarray(values, dtype=np.intc).ctypes


def doubles(values: Any) -> Any:
    return np.ascontiguousarray(values, dtype=np.double).ctypes


def maximizes(lp: Any) -> bool:
    return bool(lp.sense_ == highspy.ObjSense.kMaximize)


def solve_with_highs(lp: Any, time_limit: float, solver: str = "choose") -> Timing:
    highs = quiet_highs(time_limit)
    if highs.setOptionValue("solver", solver) != highspy.HighsStatus.kOk:
        raise NotComparable(f"this HiGHS has no solver {solver}")
    highs.passModel(lp)
    seconds = run_to_optimum(highs, "default solve" if solver == "choose" else solver)
    return Timing(seconds, highs.getInfo().objective_function_value)


def solve_with_clp(lp: Any, time_limit: float) -> Timing:
    """initialSolve: presolve, and the algorithm that Clp chooses."""
    clp = library("Clp")
    clp.Clp_newModel.restype = c_void_p
    clp.Clp_objectiveValue.restype = c_double
    model = c_void_p(clp.Clp_newModel())
    try:
        matrix = lp.a_matrix_
        vectors = (lp.col_lower_, lp.col_upper_, lp.col_cost_, lp.row_lower_, lp.row_upper_)
        arrays = [integers(matrix.start_), integers(matrix.index_), doubles(matrix.value_)]
        clp.Clp_setLogLevel(model, 0)
        clp.Clp_loadProblem(model, lp.num_col_, lp.num_row_, *arrays, *map(doubles, vectors))
        clp.Clp_setOptimizationDirection(model, c_double(-1 if maximizes(lp) else 1))
        clp.Clp_setMaximumSeconds(model, c_double(time_limit))
        begin = time.perf_counter()
        clp.Clp_initialSolve(model)
        seconds = time.perf_counter() - begin
        if status := clp.Clp_status(model):
            raise NotComparable(f"Clp's status is {status}")
        return Timing(seconds, clp.Clp_objectiveValue(model) + lp.offset_)
    finally:
        clp.Clp_deleteModel(model)


def glpk_bounds(lower: float, upper: float) -> tuple[int, c_double, c_double]:
    if math.isinf(lower):
        kind = GLP_FR if math.isinf(upper) else GLP_UP
    else:
        kind = GLP_LO if math.isinf(upper) else GLP_FX if lower == upper else GLP_DB
    return kind, c_double(lower), c_double(upper)


def load_glpk(glpk: ctypes.CDLL, problem: c_void_p, lp: Any) -> None:
    glpk.glp_set_obj_dir(problem, GLP_MAX if maximizes(lp) else GLP_MIN)
    for lower, upper in zip(lp.row_lower_, lp.row_upper_, strict=True):
        glpk.glp_set_row_bnds(problem, glpk.glp_add_rows(problem, 1), *glpk_bounds(lower, upper))
    for cost, lower, upper in zip(lp.col_cost_, lp.col_lower_, lp.col_upper_, strict=True):
        column = glpk.glp_add_cols(problem, 1)
        glpk.glp_set_col_bnds(problem, column, *glpk_bounds(lower, upper))
        glpk.glp_set_obj_coef(problem, column, c_double(cost))
    # GLPK counts from 1, in its indices and in its arrays.
    matrix = lp.a_matrix_
    rows = np.r_[0, np.array(matrix.index_) + 1]
    columns = np.r_[0, np.repeat(np.arange(lp.num_col_) + 1, np.diff(matrix.start_))]
    values = np.r_[0, matrix.value_]
    glpk.glp_load_matrix(problem, len(rows) - 1, integers(rows), integers(columns), doubles(values))


def solve_with_glpk(lp: Any, time_limit: float) -> Timing:
    """As glpsol does by default: presolve, scaling, a crash basis and the primal simplex."""
    glpk = library("glpk")
    glpk.glp_create_prob.restype = c_void_p
    glpk.glp_get_obj_val.restype = c_double
    glpk.glp_term_out(0)
    problem = c_void_p(glpk.glp_create_prob())
    try:
        load_glpk(glpk, problem, lp)
        parameters = GlpkParameters()
        glpk.glp_init_smcp(ctypes.byref(parameters))
        parameters.presolve = 1
        parameters.tm_lim = int(min(1e3 * time_limit, 2**31 - 1))
        begin = time.perf_counter()
        error = glpk.glp_simplex(problem, ctypes.byref(parameters))
        seconds = time.perf_counter() - begin
        if error or glpk.glp_get_status(problem) != GLP_OPT:
            raise NotComparable(f"GLPK found no optimum (code {error})")
        return Timing(seconds, glpk.glp_get_obj_val(problem) + lp.offset_)
    finally:
        glpk.glp_delete_prob(problem)
