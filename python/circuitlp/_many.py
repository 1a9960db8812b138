"""Many solves on any executor."""

from __future__ import annotations

import contextlib
import os
import threading
import uuid
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ._arguments import Point, signal_poll
from ._frontier import frontier_settings, run_frontier
from ._labels import labels_of
from ._model import Model, read_model
from ._records import Result
from ._solve import Options, native_options, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

Source: TypeAlias = Model | str | os.PathLike[str] | Callable[[], Model]


def solve_many(
    models: Iterable[Source] | Source,
    executor: Executor | None = None,
    *,
    plans: Iterable[Point] | None = None,
    weights_down: Point | None = None,
    ignore_unknown: bool = False,
    budget: float | None = None,
    exact: bool = False,
    **options: Unpack[Options],
) -> list[Result | Exception]:
    """Solve each model, and return in the same order its result or the exception that it raised.

    Args:
        models: Each is a model, a path, or a function of no arguments that returns a model. The
            worker reads the path or calls the function, so this process need not hold the models.
            A function that is given more than once is called here, since a worker's copy of a
            random generator would give the same draw each time.
        executor: Any `concurrent.futures.Executor`, such as a Dask client's `get_executor()`.
            It is left running. The default is a thread for each processor.
        plans: Trace a `Frontier` from each, on one model or on a model for each. Of the options,
            only `time_limit`, `max_steps` and `weights` then apply, as in `frontier`.
            A DataFrame has a plan in each row.
        weights_down: As in `frontier`, with `plans`.
        ignore_unknown: As in `frontier`, with `plans`.
        budget: As in `frontier`, with `plans`.
        exact: As in `solve`.
        options: As in `solve`, for every model. One `guess` is matched to each by its names.

    Ctrl-C cancels the solves that have not begun, and stops those that run in threads.
    """
    given = {"weights": options.pop("weights", None), "budget": budget, "exact": exact or None}
    given |= {"weights_down": weights_down, "ignore_unknown": ignore_unknown or None}
    settings = {**options, **{name: value for name, value in given.items() if value is not None}}
    tasks = _tasks(models, plans, settings)
    abandoned = threading.Event()
    futures: list[Future[Result]] = []
    with contextlib.ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(os.cpu_count()))
        poll = abandoned.is_set if isinstance(executor, ThreadPoolExecutor) else None
        try:
            uses = Counter(id(task.source) for task in tasks)
            for task in tasks:
                draw_here = poll is None and uses[id(task.source)] > 1
                futures.append(_submit(executor, task, draw_here, poll))
            return [_outcome(future) for future in futures]
        except BaseException:
            for future in futures:
                future.cancel()
            abandoned.set()
            raise


class _Task(NamedTuple):
    source: Source
    plan: Point | None
    options: dict[str, Any]


def _tasks(models: Any, plans: Iterable[Point] | None, options: dict[str, Any]) -> list[_Task]:
    """A bad option is no model's fault, so it is raised here."""
    is_one = isinstance(models, str | os.PathLike | Model) or callable(models)
    if plans is None:
        if is_one:
            raise TypeError("models must be a collection of models or paths, not just one")
        native_options(None, {name: value for name, value in options.items() if name != "exact"})
        return [_Task(source, None, options) for source in models]
    frontier_settings(options)
    points = _each_plan(plans)
    sources = [models] * len(points) if is_one else list(models)
    if len(sources) != len(points):
        raise ValueError(f"there are {len(sources)} models, but {len(points)} plans")
    return [_Task(source, plan, options) for source, plan in zip(sources, points, strict=True)]


def _each_plan(plans: Any) -> list[Point]:
    if hasattr(plans, "iloc") and plans.ndim == 2:  # iterating would give the columns' labels
        return [plans.iloc[k : k + 1] for k in range(len(plans))]
    return list(plans)


def _refuse_transposed(model: Model, plan: Any) -> None:
    if isinstance(model, Model) and len(axes := labels_of(plan)) == 2 and plan.shape[0] == 1:
        columns = model._axis("column")
        is_text = axes[0] is not None and isinstance(axes[0][0], str)
        if is_text and columns.is_named_by(axes[0]) and not columns.is_named_by(axes[1]):
            raise ValueError(
                "plans must have a plan in each row, but its rows name columns: use .T"
            )


def _submit(
    executor: Executor, task: _Task, draw_here: bool, poll: Callable[[], bool] | None
) -> Future[Result]:
    try:
        source = task.source() if draw_here and callable(task.source) else task.source
        # Dask runs calls with equal arguments once, so each gets one that is its own.
        return executor.submit(_solve_one, uuid.uuid4().hex, source, task.plan, task.options, poll)
    except Exception as error:  # such as a source that cannot be pickled, or a broken pool
        refused: Future[Result] = Future()
        refused.set_exception(error)
        return refused


def _outcome(future: Future[Result]) -> Result | Exception:
    # Not `try: future.result()`, which would take an exception from a signal handler for the
    # model's own.
    with contextlib.suppress(CancelledError):
        if (error := future.exception()) is None:
            return future.result()
        if isinstance(error, Exception):
            return error
        raise error
    return CancelledError()


def _solve_one(
    _token: str,
    source: Source,
    plan: Point | None,
    options: dict[str, Any],
    poll: Callable[[], bool] | None,
) -> Result:
    options = dict(options)
    exact = options.pop("exact", False)
    if isinstance(source, str | os.PathLike):
        source = read_model(source, exact=exact)
    elif callable(source):
        source = source()
    if plan is not None:
        _refuse_transposed(source, plan)
        return run_frontier(source, plan, options, None, poll or signal_poll())
    return run(source, options, exact, None, poll or signal_poll())
