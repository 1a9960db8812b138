"""Runs every code sample in README.md and docs/. One that is indented or has no language fails.

A page's blocks run in order, in a scratch folder with `examples`, `bench`, `build` and `.venv`, and
with `circuitlp` on the path. Its Python blocks share their variables. Each command must exit with
0, or with 3 for a limit. `make` is only dry-run. A comment `# prints TEXT` is checked against the
output. Notes on the lines before a block change how it is run:

    <!-- test: OLD => NEW -->  replace text first, to give a long command a cheap stand-in
    <!-- test: file PATH -->   save the block, for a later one to use
    <!-- test: packaging -->   run it in `make test-packaging` instead, in a fresh clone
"""

import contextlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from support import COMMAND, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RUN = {"sh", "python", "cpp"}
NOT_CODE = {"text", "json", "jsonl", "csv", "math", "mps", "lp", "dimacs"}
BUILD = COMMAND.parents[1]

# Exit status 3 is a solve that was stopped by a limit. A real `make test` would never end.
SHELL_SETUP = f"""set -uo pipefail
trap 'status=$?; [ $status = 3 ] || exit $status' ERR
make() {{ MAKEFLAGS= command make --dry-run -C {shlex.quote(str(ROOT))} "$@" >/dev/null; }}
"""


@dataclass
class Sample:
    place: str
    language: str
    code: str = ""
    packaging: bool = False
    file: str | None = None

    def obey(self, note):
        if note == "packaging":
            self.packaging = True
        elif note.startswith("file "):
            self.file = note.removeprefix("file ")
        else:
            assert " =>" in note, f"{self.place}: the note {note!r} means nothing"
            old, new = note.split(" =>", 1)
            assert old in self.code, f"{self.place}: there is no {old!r} to replace"
            self.code = self.code.replace(old, new.strip())


def samples(name, text):
    """Refuses whatever looks like code but would not be run."""
    found, notes, previous, in_list = [], [], "", False
    lines = enumerate(text.splitlines(), 1)
    for number, line in lines:
        place = f"{name}:{number}"
        if note := re.fullmatch(r"\s*<!-- test: (.*) -->", line):
            notes.append(note[1])
        elif fence := re.fullmatch(r"(\s*)(```|~~~)(.*)", line):
            sample = Sample(place, fence[3].strip())
            for _, inner in lines:
                if inner.strip() == fence[2]:
                    break
                sample.code += inner.removeprefix(fence[1]) + "\n"
            while notes:
                sample.obey(notes.pop(0))
            known = sample.file or sample.language in RUN | NOT_CODE
            assert known, f"{place}: give the block one of the languages {sorted(RUN | NOT_CODE)}"
            found.append(sample)
        elif line.strip():
            assert not notes, f"{place}: a test note must come just before its block"
            is_indented = line.startswith(("    ", "\t")) and not previous.strip()
            assert in_list or not is_indented, f"{place}: fence the block, and name its language"
            if not line[0].isspace():
                in_list = bool(re.match(r"[-*] |\d+\. ", line))
        previous = line
    return found


def run_shell(sample, script):
    command = ["bash", "-c", f"{SHELL_SETUP}{script}\ntrue"]
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=3000
    )
    assert done.returncode == 0, f"{sample.place}\n{script}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def run_python(sample, namespace):
    name, line = sample.place.split(":")
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(compile("\n" * int(line) + sample.code, str(ROOT / name), "exec"), namespace)
    return output.getvalue()


def run_cpp(sample):
    Path("sample.cpp").write_text(sample.code)
    include, library = (shlex.quote(str(p)) for p in (ROOT / "include", BUILD / "libcircuitlp.a"))
    needed = "$(pkg-config --libs clp gmpxx fmt zlib liblzma minizip expat) -lbz2"
    flags = f"-std=c++20 -I{include} {library} {needed}"
    return run_shell(sample, f"${{CXX:-c++}} sample.cpp -o sample {flags}\n./sample")


def run(chosen):
    namespace = {"__name__": "__main__"}
    for sample in chosen:
        output = ""
        if sample.file:
            Path(sample.file).parent.mkdir(parents=True, exist_ok=True)
            Path(sample.file).write_text(sample.code)
            continue
        if sample.language == "sh":
            output = run_shell(sample, sample.code)
        elif sample.language == "python":
            output = run_python(sample, namespace)
        elif sample.language == "cpp":
            output = run_cpp(sample)
        for claim in re.findall(r"(?:#|//) prints (.+)", sample.code):
            assert claim in output, f"{sample.place} does not print {claim!r}, but:\n{output}"


def samples_of(page):
    return samples(page.relative_to(ROOT), page.read_text())


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A scratch folder that looks like a built checkout."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for name, target in (("bench", ROOT / "bench"), ("build", BUILD), (".venv", sys.prefix)):
        (tmp_path / name).symlink_to(target)
    folders = (COMMAND.parent, Path(sys.executable).parent, os.environ["PATH"])
    monkeypatch.setenv("PATH", os.pathsep.join(map(str, folders)))
    monkeypatch.setenv("MPLBACKEND", "Agg")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_samples_run(page, checkout):
    run(sample for sample in samples_of(page) if not sample.packaging)


@pytest.mark.packaging
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if "\n<!-- test: packaging -->" in page.read_text()],
    ids=lambda page: page.name,
)
def test_the_samples_that_install_run(page, clone, new_environment, monkeypatch):
    monkeypatch.setenv("PATH", f"{new_environment.parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir(clone)
    run(sample for sample in samples_of(page) if sample.packaging)


@pytest.mark.parametrize(
    "text",
    [
        "```sh\nfalse\ntrue\n```",
        "```sh\nmake no-such-target\n```",
        "```python\nprint(1)  # prints 2\n```",
        "```cpp\nint main() { return 1; }\n```",
        "```bash\ntrue\n```",
        "```\ntrue\n```",
        "Text.\n\n    true\n",
        "<!-- test: absent => present -->\n```sh\ntrue\n```",
    ],
)
def test_a_bad_sample_is_caught(text, checkout):
    with pytest.raises(AssertionError, match=r"page\.md:\d"):
        run(samples("page.md", text))
