"""Fixtures for the end-to-end tests, which run the built command."""

import shutil
import subprocess
import venv

import pytest
from support import COMMAND, ROOT, Command


@pytest.fixture
def circuitlp(tmp_path):
    """The command, run in this test's own empty folder, `tmp_path`."""
    if not COMMAND.is_file():
        pytest.fail(f"{COMMAND} does not exist: run make, or set CIRCUITLP to its path")
    return Command(tmp_path)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """A fresh clone of what is committed. With ccache, its builds reuse the objects of build/."""
    subprocess.run(["git", "clone", "--quiet", ROOT, tmp_path / "clone"], check=True)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    if ccache := shutil.which("ccache"):
        monkeypatch.setenv("CMAKE_CXX_COMPILER_LAUNCHER", ccache)
        monkeypatch.setenv("CCACHE_BASEDIR", str(tmp_path))
        monkeypatch.setenv("SKBUILD_BUILD_DIR", "build")
    return tmp_path / "clone"


@pytest.fixture
def new_environment(tmp_path):
    """The Python of a new virtual environment."""
    venv.create(tmp_path / "environment", with_pip=True, symlinks=True)
    return tmp_path / "environment" / "bin" / "python"


@pytest.fixture
def command(circuitlp):
    """The same, for a test that uses the Python package too."""
    return circuitlp
