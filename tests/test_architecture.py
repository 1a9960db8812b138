"""The folders of src, the command and the extension include what docs/architecture.md allows."""

import re

import pytest
from support import ROOT

SOURCE = ROOT / "src"


def levels():
    rows = re.findall(r"(?m)^\| (\d+) \| (.*?) \|", (ROOT / "docs/architecture.md").read_text())
    return {folder: int(level) for level, cell in rows for folder in re.findall("`(.*?)`", cell)}


def forbidden_includes(folder, text):
    level = levels()
    return [
        f"{used}/{name}"
        for used, name in re.findall(r'#include "(.*)/(.*)"', text)
        if used not in (folder, "circuitlp") and level[used] >= level[folder]
    ]


def sources():
    return {path: path.parent.relative_to(SOURCE).as_posix() for path in SOURCE.rglob("*.?pp")}


def test_the_table_lists_every_folder():
    assert set(sources().values()) == levels().keys()


def test_each_folder_includes_only_lower_ones():
    found = {path: forbidden_includes(name, path.read_text()) for path, name in sources().items()}
    assert {path: headers for path, headers in found.items() if headers} == {}


def private_includes(text):
    """Those of src, outside base."""
    found = re.findall(r'#include "(.*)/(.*)"', text)
    return {f"{used}/{name}" for used, name in found if used in levels() and used[:5] != "base/"}


@pytest.mark.parametrize("client", ["app", "python/src"])
def test_a_client_includes_the_private_headers_that_its_row_lists(client):
    row = re.search(rf"(?m)^\| `{client}` \|(.*)", (ROOT / "docs/architecture.md").read_text())
    texts = (path.read_text() for path in (ROOT / client).rglob("*.?pp"))
    assert private_includes("\n".join(texts)) == set(re.findall(r"`([^`]*\.hpp)`", row[1]))


def test_the_engine_knows_nothing_of_the_walk():
    engine = (SOURCE / "engine").rglob("*.?pp")
    assert [path for path in engine if '#include "walk/' in path.read_text()] == []


def test_a_higher_folder_or_a_neighbour_is_noticed():
    headers = ("jobs/solver/run.hpp", "io/lp/rows.hpp", "base/model/stacked.hpp")
    text = "\n".join(f'#include "{header}"' for header in headers)
    assert forbidden_includes("io/mps", text) == ["jobs/solver/run.hpp", "io/lp/rows.hpp"]


def test_the_public_headers_include_nothing_private():
    for path in (ROOT / "include/circuitlp").iterdir():
        assert set(re.findall(r'#include "(.*)/', path.read_text())) <= {"circuitlp"}, path


def test_the_unit_tests_mirror_the_source():
    assert {path.name for path in (ROOT / "tests/unit").iterdir()} <= {
        path.name for path in SOURCE.rglob("*")
    }
