"""Writes and checks results, by the code that the command uses."""

from __future__ import annotations

import os

from . import _core
from ._frontier import Frontier
from ._model import Model, file_name, native_model, written
from ._records import Result, to_text


def write_result(path: str | os.PathLike[str], model: Model, result: Result) -> None:
    """Write any result as the command's `--json` does. A file is replaced whole or not at all."""
    _write(path, model, result, as_report=False)


def write_report(path: str | os.PathLike[str], model: Model, result: Result) -> None:
    """Write a page of HTML as the command's `--report` does, but for the steps of a solve."""
    _write(path, model, result, as_report=True)


def verify(model: Model, result: Result | str | os.PathLike[str]) -> list[str]:
    """Check all that a result, or the file of one, claims, with nothing of the solver.

    Returns a sentence for each fault, up to twenty, so an empty list means that it has passed.
    """
    native = native_model(model)
    if isinstance(result, str | os.PathLike):
        os.stat(result)
        return _core.verify_file(native, file_name(result))
    return _core.verify(native, _whole(result))


def _write(path: str | os.PathLike[str], model: Model, result: Result, as_report: bool) -> None:
    native, exact = native_model(model), _whole(result).exact_objective
    text = "" if exact is None else to_text(exact).removesuffix("/1")

    def write() -> list[str]:
        _core.write_result(file_name(path), native, result, text, as_report)
        return []

    written(write)


def _whole(result: Result) -> Result:
    if not isinstance(result, Result):
        raise TypeError(f"result must be a circuitlp.Result, not {type(result).__name__}")
    if isinstance(result, Frontier) and result._weights is None:
        raise ValueError("this frontier is of a version that kept no weights: trace it again")
    return result
