"""The packages, used from outside the checkout. `make test-packaging` runs the slow tests."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from support import COMMAND, EXAMPLES, ROOT

PROGRAM = f"""
import highspy, circuitlp, pathlib, sys
package = pathlib.Path(circuitlp.__file__).parent
assert package.is_relative_to(sys.prefix), package
assert (package / "py.typed").is_file() and (package / "_core.pyi").is_file()
highspy.Highs().silent()
model = circuitlp.read_model({str(EXAMPLES / "polygon.mps")!r})
print(circuitlp.solve(model, exact=True).exact_objective, circuitlp.linprog([1], bounds=(2, 3)).fun)
"""


def run(*command, status=0, **options):
    done = subprocess.run([*map(str, command)], capture_output=True, text=True, **options)
    assert done.returncode == status, f"{done.stdout}\n{done.stderr}"
    return done.stdout + done.stderr


def assert_solves(command):
    assert re.search(
        r"(?i)optimal.*-22", run(command, "solve", EXAMPLES / "polygon.mps"), re.DOTALL
    )


def test_a_missing_package_is_named(tmp_path):
    hidden = {**os.environ, "PKG_CONFIG_LIBDIR": str(tmp_path), "PKG_CONFIG_PATH": ""}
    flags = ("-G", "Ninja", "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON")
    output = run("cmake", "-S", ROOT, "-B", tmp_path, *flags, env=hidden, status=1)
    assert "apt-get install coinor-libclp-dev libgmp-dev libfmt-dev libminizip-dev\n" in output


def test_the_deb_holds_a_working_command_and_the_library(tmp_path):
    run("cpack", "--config", COMMAND.parents[1] / "CPackConfig.cmake", "-B", tmp_path)
    (deb,) = tmp_path.glob("circuitlp_*.deb")
    assert "coinor-libclp" in run("dpkg-deb", "--field", deb, "Depends")
    run("dpkg-deb", "--extract", deb, tmp_path / "root")
    assert_solves(tmp_path / "root/usr/bin/circuitlp")
    assert (tmp_path / "root/usr/include/circuitlp/solve.hpp").is_file()
    assert list((tmp_path / "root/usr/lib").rglob("cmake/circuitlp/circuitlp-config.cmake"))
    assert list((tmp_path / "root/usr/lib").rglob("pkgconfig/circuitlp.pc"))


@pytest.mark.packaging
def test_a_wheel_from_the_sdist(clone, new_environment, tmp_path):
    run(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", clone)  # by way of the sdist
    (wheel,) = (tmp_path / "dist").glob("*.whl")
    run(new_environment, "-m", "pip", "install", wheel, "highspy")
    assert run(new_environment, "-c", PROGRAM, cwd=tmp_path) == "-22 2.0\n"


@pytest.mark.packaging
def test_make_wheel_carries_its_libraries(clone, new_environment, tmp_path):
    run(sys.executable, clone / "scripts" / "build_wheel.py")
    (wheel,) = (clone / "dist").glob("*.whl")
    assert any(name.endswith("bundled/libgmp10.txt") for name in zipfile.ZipFile(wheel).namelist())
    assert ("-cp312-abi3-" in wheel.name) == (sys.version_info >= (3, 12))
    (info,) = (path for path in zipfile.Path(wheel).iterdir() if path.name.endswith(".dist-info"))
    metadata = (info / "METADATA").read_text()
    assert re.search(r"^License-Expression: MIT AND .*EPL-1\.0", metadata, re.MULTILINE)
    assert "License-File: bundled/libgmp10.txt\n" in metadata
    run(new_environment, "-m", "pip", "install", wheel, "highspy", "cylp")
    program = f"import cylp.cy\n{PROGRAM}"
    assert run(new_environment, "-c", program, cwd=tmp_path) == "-22 2.0\n"
    maps = run(new_environment, "-c", "import circuitlp; print(open('/proc/self/maps').read())")
    loaded = set(re.findall(r"\S+/lib(?:Clp|CoinUtils|fmt|gmp|minizip)\S*", maps))
    assert loaded
    assert all("circuitlp.libs" in path for path in loaded)


@pytest.mark.packaging
def test_pip_installs_from_git(clone, new_environment, tmp_path):
    run(new_environment, "-m", "pip", "install", f"git+{clone.as_uri()}", "highspy")
    assert run(new_environment, "-c", PROGRAM, cwd=tmp_path) == "-22 2.0\n"


def newer_pythons():
    """Those from 3.12 on that are on the path or that pyenv has, the oldest first."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    found = []
    for minor in range(12, 20):
        places = [*pyenv.glob(f"versions/3.{minor}.*/bin/python"), shutil.which(f"python3.{minor}")]
        found += [
            place
            for place in places
            if place and subprocess.run([place, "-V"], capture_output=True).returncode == 0
        ][:1]
    return found


@pytest.mark.packaging
def test_one_wheel_serves_python_from_3_12_on(clone, tmp_path):
    if not (pythons := newer_pythons()):
        pytest.skip("there is no Python from 3.12 on")
    environments = [tmp_path / f"environment{k}" for k in range(len(pythons))]
    for python, environment in zip(pythons, environments, strict=True):
        run(python, "-m", "venv", environment)
    run(environments[0] / "bin/pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, clone)
    (wheel,) = tmp_path.glob("*-cp312-abi3-*.whl")
    for environment in environments:
        run(environment / "bin/pip", "install", wheel, "highspy")
        assert run(environment / "bin/python", "-c", PROGRAM, cwd=tmp_path) == "-22 2.0\n"


@pytest.mark.packaging
def test_the_installed_deb(clone, tmp_path):
    if os.geteuid() != 0:
        pytest.skip("only root can install a package")
    if subprocess.run(["dpkg", "--status", "circuitlp"], capture_output=True).returncode == 0:
        pytest.skip("a circuitlp package is installed, and would be replaced")
    run("make", "deb", cwd=clone)
    (deb,) = (clone / "build").glob("circuitlp_*.deb")
    project = tmp_path / "project"
    project.mkdir()
    (project / "main.cpp").write_text(
        "#include <circuitlp/circuits.hpp>\n#include <circuitlp/io.hpp>\n"
        "int main(int, char** arguments) {\n"
        "  const auto model = circuitlp::read_model(arguments[1]).model;\n"
        '  return circuitlp::solve_exact(model).exact_objective == "-22" ? 0 : 1;\n}\n'
    )
    (project / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(user CXX)\n"
        "find_package(circuitlp REQUIRED)\nadd_executable(user main.cpp)\n"
        "target_link_libraries(user circuitlp::circuitlp)\n"
    )
    try:
        run("dpkg", "--install", deb)
        assert_solves("/usr/bin/circuitlp")
        run("cmake", "-S", project, "-B", project, "-G", "Ninja")
        run("cmake", "--build", project)
        run(project / "user", EXAMPLES / "polygon.mps")
    finally:
        run("dpkg", "--purge", "circuitlp")
