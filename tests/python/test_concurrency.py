"""Threads, signals and executors."""

import functools
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import circuitlp
import numpy as np
import pytest
import scipy.sparse
from circuitlp import Model, Solver, generate, solve, solve_many
from numpy.testing import assert_equal
from support import EXAMPLES

PATIENCE = 20  # seconds, after which a solve that ignores Ctrl-C ends with the wrong status


@pytest.fixture(scope="module")
def endless():
    """A random packing problem, which takes every method far longer than Ctrl-C takes to come."""
    random, size = np.random.default_rng(0), 10_000
    places = (random.integers(size, size=8 * size), np.arange(size).repeat(8))
    matrix = scipy.sparse.coo_array((1 + random.random(8 * size), places))
    return Model(-1 - random.random(size), matrix, row_upper=1)


@pytest.fixture
def ctrl_c():
    """Comes from a Python thread, which cannot run unless the GIL is released."""
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    yield timer.start
    timer.cancel()
    signal.signal(signal.SIGINT, usual)


@pytest.mark.parametrize("options", [{}, {"method": "simplex"}, {"oracle": "dual"}], ids=str)
def test_ctrl_c_stops_a_solve_and_keeps_its_point(endless, ctrl_c, options):
    solver = Solver(endless, time_limit=PATIENCE, **options)
    with pytest.raises(KeyboardInterrupt):
        ctrl_c()
        solver.solve()
    kept = solver.stop()
    assert (kept.status, kept.feasible) == ("interrupted", True)


def test_ctrl_c_stops_a_lazy_step(endless, ctrl_c):
    solver = Solver(endless, time_limit=PATIENCE)
    with pytest.raises(KeyboardInterrupt):
        ctrl_c()
        list(solver.steps())
    assert solver.stop().status == "interrupted"


def test_ctrl_c_stops_an_enumeration(ctrl_c):
    model = generate("assignment", 12)
    with pytest.raises(KeyboardInterrupt) as caught:
        ctrl_c()
        circuitlp.enumerate_circuits(model, max_circuits=None, time_limit=PATIENCE)
    assert caught.traceback[-1].name != "_require_complete"


def test_ctrl_c_stops_solve_many(endless, ctrl_c):
    class Spy(ThreadPoolExecutor):
        def submit(self, *arguments):
            futures.append(super().submit(*arguments))
            return futures[-1]

    futures = []
    with Spy(1) as executor, pytest.raises(KeyboardInterrupt):
        ctrl_c()
        solve_many([endless, endless], executor, time_limit=PATIENCE)
    assert futures[0].result().status == "interrupted"
    assert futures[1].cancelled()


def test_a_program_may_end_while_a_daemon_thread_solves():
    program = """if True:
        import threading, time, circuitlp
        model = circuitlp.generate("transport", 6, 6)
        def work(callback):
            while True:
                circuitlp.solve(model, callback=callback)
        for callback in (None, lambda step: time.sleep(1e-4)):
            threading.Thread(target=work, args=[callback], daemon=True).start()
        time.sleep(0.1)
    """
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_working_solver_refuses_other_calls():
    solver = Solver(Model([-1, -2, -3], column_upper=1), start=[0, 0, 0])
    cost = solver.model.cost
    calls = [
        solver.solve,
        solver.stop,
        solver.set_options,
        lambda: next(solver.steps()),
        lambda: solver.set_cost(cost),
        lambda: solver.set_row_bounds(None, None),
    ]

    def meddle(step):
        assert solver.model.columns == 3
        for call in calls:
            with pytest.raises(RuntimeError, match="already working"):
                call()
            assert isinstance(other_thread.submit(call).exception(), RuntimeError)

    with ThreadPoolExecutor(1) as other_thread:
        result = solver.solve(meddle)
    assert (result.status, result.steps, result.objective) == ("optimal", 3, -6)


@pytest.mark.parametrize("options", [{}, {"oracle": "dual"}, {"exact": True}], ids=str)
def test_threads_take_the_same_walks(options):
    models = [generate("transport", 6, 7, seed=seed) for seed in range(4)] * 6
    with ThreadPoolExecutor(4) as executor:
        together = solve_many(models, executor, **options)
    for model, result in zip(models, together, strict=True):
        alone = solve(model, **options)
        assert_equal((result.x, result.pivots), (alone.x, alone.pivots))
        assert result.exact_objective == alone.exact_objective


@pytest.fixture(params=["default", "processes", "dask"])
def executor(request, tmp_path):
    if request.param == "default":
        yield None
    elif request.param == "processes":
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            yield pool
    else:
        import dask
        from distributed import Client, LocalCluster

        with (
            dask.config.set({"temporary-directory": str(tmp_path)}),
            LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address=None) as cluster,
            Client(cluster) as client,
        ):
            yield client.get_executor()


def test_one_failed_model_loses_no_other_result(executor, tmp_path):
    sources = [
        EXAMPLES / "polygon.mps",
        tmp_path / "absent.mps",
        Model([-1]),
        functools.partial(Model, [float("nan")]),
        ["neither a model nor a path"],
        functools.partial(Model, [2], column_lower=3),
    ]
    polygon, absent, unbounded, invalid, wrong, small = solve_many(sources, executor, max_steps=50)
    assert (polygon.objective, unbounded.status, small.objective) == (
        pytest.approx(-22),
        "unbounded",
        6,
    )
    assert [*map(type, (absent, invalid, wrong))] == [FileNotFoundError, ValueError, TypeError]


def test_a_worker_that_dies_loses_no_finished_result():
    sources = [Model([1], column_lower=1), functools.partial(os._exit, 1)]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        first, fatal = solve_many(sources, pool)
    assert (first.objective, type(fatal)) == (1, BrokenProcessPool)


def test_solve_many_refuses_a_bad_option_at_once():
    with pytest.raises(ValueError, match=r"^oracle"):
        solve_many([Model([1])], oracle="delphi")
    with pytest.raises(TypeError, match="not just one"):
        solve_many("model.mps")
    assert solve_many([]) == []


def test_each_draw_from_one_generator_gets_its_own_result(executor):
    generator = random.Random(1)
    results = solve_many([lambda: Model([1], column_lower=generator.random())] * 4, executor)
    assert len({result.objective for result in results}) == 4
