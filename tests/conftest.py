"""Fixtures for the end-to-end tests, which run the built command."""

import pytest
from support import COMMAND, Command


@pytest.fixture
def circuitlp(tmp_path):
    """The command, run in this test's own empty folder, `tmp_path`."""
    if not COMMAND.is_file():
        pytest.fail(f"{COMMAND} does not exist: run make, or set CIRCUITLP to its path")
    return Command(tmp_path)
