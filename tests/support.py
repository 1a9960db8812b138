"""What the end-to-end tests share: paths, a way to run the command, and the outside checker."""

import csv
import importlib
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "examples"
SHARED = ROOT.parent / "shared"
COMMAND = Path(os.environ.get("CIRCUITLP", ROOT / "build" / "bin" / "circuitlp")).absolute()


class Command:
    def __init__(self, folder):
        self.folder = folder

    def __call__(self, *arguments, status=0, **options):
        """Runs to the end and asserts the exit status, which may be a tuple of those allowed."""
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        options = {**pipes, "text": True, "timeout": 600, **options}
        done = subprocess.run([COMMAND, *map(str, arguments)], cwd=self.folder, **options)
        allowed = status if isinstance(status, tuple) else (status,)
        assert done.returncode in allowed, f"{done.stdout or ''}\n{done.stderr}"
        return done

    def solve(self, model, *flags, **options):
        """Returns the result, and leaves result.json and trace.jsonl in the folder."""
        self("solve", model, "--json", "result.json", "--trace", "trace.jsonl", *flags, **options)
        return self.result()

    def verify(self, model, **options):
        """Verifies what solve() left."""
        return self("verify", model, "result.json", "trace.jsonl", **options)

    def result(self):
        return json.loads((self.folder / "result.json").read_text())

    def trace(self):
        with (self.folder / "trace.jsonl").open() as lines:
            return [json.loads(line) for line in lines]


def shared_problems(folder):
    """Parameters (path, row of expected.tsv) for a folder of ../shared/data, or one skip."""
    table = SHARED / "data" / folder / "expected.tsv"
    if not table.is_file():
        skip = pytest.mark.skip(reason=f"../shared/data/{folder} is absent")
        return [pytest.param(None, None, marks=skip, id=folder)]
    with table.open() as lines:
        rows = list(csv.DictReader(lines, delimiter="\t"))
    return [pytest.param(table.parent / row["file"], row, id=row["file"]) for row in rows]


def some(problems, step):
    """Every so many, to keep the suite short, unless CIRCUITLP_ALL asks for all of them."""
    return problems if os.environ.get("CIRCUITLP_ALL") else problems[::step]


def shared_tool(name):
    """Imports a module of ../shared/tools, or skips the test."""
    tools = SHARED / "tools"
    if not (tools / f"{name}.py").is_file():
        pytest.skip(f"../shared/tools/{name}.py is absent")
    if str(tools) not in sys.path:
        sys.path.append(str(tools))
    return importlib.import_module(name)
