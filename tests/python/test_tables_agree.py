"""The places that list the options, and those that list the statuses, agree."""

import inspect
from typing import get_args

import circuitlp
import pytest
from circuitlp import _core
from circuitlp._solve import Options
from circuitlp._status import READINGS, Status


def test_each_option_is_an_argument_of_solve_and_a_field_of_the_extension():
    arguments = inspect.signature(circuitlp.solve).parameters.keys()
    assert arguments - {"model", "exact", "callback"} == Options.__annotations__.keys()
    for name in Options.__annotations__:
        with pytest.raises((ValueError, RuntimeError, TypeError)) as refusal:
            _core.Options({name: object()})
        assert "no option" not in str(refusal.value)
    with pytest.raises(ValueError, match="no option 'colour'"):
        _core.Options({"colour": 1})


def test_each_status_has_a_reading():
    assert set(_core.statuses) == set(get_args(Status)) == READINGS.keys()
