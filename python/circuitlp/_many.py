"""Many solves on any executor."""

from __future__ import annotations

import contextlib
import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from typing import TYPE_CHECKING, TypeAlias

from ._arguments import signal_poll
from ._model import Model, read_model
from ._records import Result
from ._solve import Options, native_options, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

Source: TypeAlias = Model | str | os.PathLike[str] | Callable[[], Model]


def solve_many(
    models: Iterable[Source],
    executor: Executor | None = None,
    *,
    exact: bool = False,
    **options: Unpack[Options],
) -> list[Result | Exception]:
    """Solve each model, and return in the same order its result or the exception that it raised.

    Args:
        models: Each is a model, a path, or a function of no arguments that returns a model. The
            worker reads the path or calls the function, so this process need not hold the models.
        executor: Any `concurrent.futures.Executor`, such as a Dask client's `get_executor()`.
            It is left running. The default is a thread for each processor.
        exact: As in `solve`.
        options: As in `solve`, for every model.

    Ctrl-C cancels the solves that have not begun, and stops those that run in threads.
    """
    if isinstance(models, str | os.PathLike | Model):
        raise TypeError("models must be a collection of models or paths, not just one")
    native_options(Model([]), {**options, "start": None})  # a bad option is no model's fault
    abandoned = threading.Event()
    futures: list[Future[Result]] = []
    with contextlib.ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(os.cpu_count()))
        poll = abandoned.is_set if isinstance(executor, ThreadPoolExecutor) else None
        try:
            for source in models:
                futures.append(_submit(executor, source, options, exact, poll))
            return [_outcome(future) for future in futures]
        except BaseException:
            for future in futures:
                future.cancel()
            abandoned.set()
            raise


def _submit(
    executor: Executor,
    source: Source,
    options: Options,
    exact: bool,
    poll: Callable[[], bool] | None,
) -> Future[Result]:
    try:
        return executor.submit(_solve_one, source, options, exact, poll)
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
    source: Source, options: Options, exact: bool, poll: Callable[[], bool] | None
) -> Result:
    if isinstance(source, str | os.PathLike):
        source = read_model(source, exact=exact)
    elif callable(source):
        source = source()
    return run(source, options, exact, None, poll or signal_poll())
