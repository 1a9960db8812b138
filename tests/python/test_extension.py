"""The package as a whole, and the symbols of the extension and of the library."""

import ast
import inspect
import re
import subprocess
import sys
from pathlib import Path

import circuitlp
import pytest
from circuitlp import _core
from support import COMMAND, ROOT

LIBRARY = COMMAND.parents[1] / "libcircuitlp.a"
# What reaches static state in Clp, CoinUtils or the C library that a result or a file depends on.
NOT_FOR_THREADS = re.compile(
    r"::initial\w*Solve|::(read|write)(Mps|Basis|Lp)|CoinMpsIO|CoinDrand48|CoinOsl|CoinParam"
    r"|forceOtherFactorization|ClpSimplexNonlinear|setMaximumWallSeconds"
    r"|^(s?rand|[sd]rand48|strtok|setlocale|signal|sigaction|flint_\w+|mp_set_memory_functions)\b"
)


def symbols(file, *flags):
    listing = subprocess.run(["nm", "-C", *flags, file], capture_output=True, text=True, check=True)
    return re.findall(r"^[0-9a-f ]{8,} (\w) (.+)$", listing.stdout, re.MULTILINE)


def test_the_extension_exports_one_symbol():
    assert symbols(_core.__file__, "--dynamic", "--defined-only") == [("T", "PyInit__core")]


def test_the_library_has_no_static_state_and_reaches_none():
    found = symbols(LIBRARY)
    assert any(kind == "U" and "ClpSimplex::primal" in name for kind, name in found)
    assert [name for kind, name in found if kind == "U" and NOT_FOR_THREADS.search(name)] == []
    table = subprocess.run(["objdump", "-tC", LIBRARY], capture_output=True, text=True, check=True)
    # Only .bss, since GCC 12 puts some constexpr arrays in .data.
    variables = re.findall(r" O \.bss\S*\s+\w+\s+(.+)", table.stdout)
    assert [name for name in variables if "circuitlp" in name] == []


@pytest.mark.parametrize("modules", ["highspy, circuitlp", "circuitlp, highspy"])
def test_it_shares_a_process_with_highspy(modules):
    program = f"""if True:
        import os, sys
        sys.setdlopenflags(os.RTLD_NOW | os.RTLD_GLOBAL)
        import {modules}
        assert not {{"scipy", "matplotlib", "cvxpy", "pulp"}} & sys.modules.keys()
        highs = highspy.Highs()
        highs.silent()
        highs.readModel("examples/polygon.mps")
        highs.run()
        result = circuitlp.solve(circuitlp.read_model("examples/polygon.mps"), oracle="dual")
        print(round(highs.getObjectiveValue(), 6), round(result.objective, 6))
    """
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("-22.0 -22.0\n", "")


def test_the_stub_lists_what_the_extension_holds():
    def declared(body):
        names = {
            getattr(getattr(node, "target", None), "id", getattr(node, "name", "_"))
            for node in body
        }
        return {name for name in names if not name.startswith("_")}

    def public(thing):
        return {name for name in dir(thing) if not name.startswith("_")}

    stub = ast.parse(Path(_core.__file__).with_name("_core.pyi").read_text())
    assert declared(stub.body) == public(_core)
    for node in stub.body:
        if isinstance(node, ast.ClassDef):
            assert declared(node.body) == public(getattr(_core, node.name))


def test_every_public_name_is_documented():
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    for name in circuitlp.__all__:
        thing = getattr(circuitlp, name)
        assert thing.__doc__ and re.search(rf"\b{name}\b", manual), name
        for member, value in vars(thing).items():
            if not member.startswith("_") and (
                inspect.isroutine(value) or isinstance(value, property)
            ):
                assert value.__doc__, f"{name}.{member}"


def test_there_is_one_version():
    assert f'\nversion = "{circuitlp.__version__}"\n' in (ROOT / "pyproject.toml").read_text()
