"""Programs written against a release, and files stored by it, work unchanged."""

import os
import subprocess
import sys

import pytest
from support import COMMAND, ROOT

RELEASED = ROOT / "tests" / "released"


@pytest.fixture(params=[RELEASED, RELEASED / "0.2", RELEASED / "0.3"], ids=["0.1", "0.2", "0.3"])
def release(request):
    return request.param


def run(*command, **options):
    done = subprocess.run([*map(str, command)], capture_output=True, text=True, **options)
    assert done.returncode == 0, f"{done.stdout}\n{done.stderr}"


def test_nothing_released_has_been_edited():
    run("sha256sum", "--check", "released.sha256", cwd=RELEASED.parent)


def test_the_cpp_program(release, tmp_path):
    run("cmake", "--install", COMMAND.parents[1], "--prefix", tmp_path / "prefix")
    run("cmake", "-S", release, "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix")
    run("cmake", "--build", tmp_path)
    run(tmp_path / "program", release / "stored", cwd=tmp_path)


def test_the_python_program(release, tmp_path):
    run(sys.executable, release / "program.py", release / "stored", cwd=tmp_path)


def test_the_shell_script(release, tmp_path):
    path = f"{COMMAND.parent}{os.pathsep}{os.environ['PATH']}"
    run(
        "sh",
        release / "script.sh",
        release / "stored",
        cwd=tmp_path,
        env={**os.environ, "PATH": path},
    )
