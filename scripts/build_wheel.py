#!/usr/bin/env python3
"""Build a wheel in dist/ that carries its libraries, and their licence notices. It needs Debian."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMON_LICENCES = Path("/usr/share/common-licenses")
HEADER_ONLY = ("libeigen3-dev", "nlohmann-json3-dev")
# By the start of a Debian package's name: the licence of the library in it, as SPDX spells it.
LICENCES = {
    "coinor-lib": "EPL-1.0",
    "libblas": "BSD-3-Clause",
    "libbz2": "bzip2-1.0.6",
    "libeigen": "MPL-2.0",
    "libexpat": "MIT",
    "libfmt": "MIT",
    "libgfortran": "GPL-3.0-or-later WITH GCC-exception-3.1",
    "libgmp": "(LGPL-3.0-or-later OR GPL-2.0-or-later)",
    "liblapack": "BSD-3-Clause",
    "liblzma": "LicenseRef-Public-Domain",
    "libminizip": "Zlib",
    "libopenblas": "BSD-3-Clause",
    "libquadmath": "LGPL-2.1-or-later",
    "nlohmann-json": "MIT",
    "zlib": "Zlib",
}
NANOBIND_LICENCE = "BSD-3-Clause"


def run(*command: str | Path) -> str:
    # auditwheel looks for patchelf, which pip put beside this Python.
    path = os.pathsep.join((str(Path(sys.executable).parent), os.environ["PATH"]))
    environment = {**os.environ, "PATH": path}
    done = subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE, env=environment)
    return done.stdout


def tool(*arguments: str | Path) -> None:
    run(sys.executable, "-m", *arguments)


def unpack(wheels: Path) -> Path:
    tool("wheel", "unpack", next(wheels.glob("*.whl")), "--dest", wheels / "tree")
    return next((wheels / "tree").iterdir())


def package_of(library: Path) -> str:
    """Debian records some libraries under /lib, and others under /usr/lib."""
    owners = run("dpkg-query", "--search", f"*/{library.parent.name}/{library.name}")
    return owners.partition(":")[0]


def carried_packages(plain: Path, repaired: Path) -> set[str]:
    linked = re.findall(r"=> (/\S+)", run("ldd", next(plain.glob("circuitlp/_core*.so"))))
    carried = {re.sub(r"-[0-9a-f]{8}(?=\.)", "", path.name) for path in repaired.glob("*.libs/*")}
    sources = {path.name: path for path in (Path(name).resolve() for name in linked)}
    return {package_of(sources[name]) for name in carried}


def add_notices(tree: Path, packages: set[str]) -> None:
    folder = next(tree.glob("*.dist-info")) / "licenses" / "bundled"
    folder.mkdir(parents=True)
    for package in sorted(packages):
        version = run("dpkg-query", "--show", "--showformat=${Version}", package)
        notice = Path("/usr/share/doc", package, "copyright").read_text()
        source = f"Debian's {package} {version}. Its source is at https://sources.debian.org/."
        (folder / f"{package}.txt").write_text(f"{source}\n\n{notice}")
        for licence in COMMON_LICENCES.iterdir():
            if str(licence) in notice:
                shutil.copy(licence, folder)
    metadata = run(sys.executable, "-m", "pip", "show", "--files", "nanobind")
    site = Path(re.findall(r"Location: (.*)", metadata)[0])
    shutil.copy(next(site.glob("nanobind-*.dist-info/**/LICENSE")), folder / "nanobind.txt")


def licence_of(package: str) -> str:
    for start, licence in LICENCES.items():
        if package.startswith(start):
            return licence
    sys.exit(f"the wheel would carry {package}: add its licence to LICENCES in {__file__}")


def list_licences(tree: Path, packages: set[str]) -> None:
    """Adds the bundled libraries' licences, and the files of their notices, to the metadata."""
    info = next(tree.glob("*.dist-info"))
    notices = sorted((info / "licenses" / "bundled").iterdir())
    files = "".join(f"\nLicense-File: bundled/{notice.name}" for notice in notices)
    licences = {NANOBIND_LICENCE, *map(licence_of, packages)}
    before, key, after = (info / "METADATA").read_text().partition("\nLicense-Expression: ")
    if not key:
        sys.exit("the wheel's metadata has no License-Expression")
    own, _, after = after.partition("\n")
    expression = " AND ".join([own, *sorted(licences - {own})])
    (info / "METADATA").write_text(f"{before}{key}{expression}{files}\n{after}")


def main() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        plain, repaired = Path(temporary, "plain"), Path(temporary, "repaired")
        tool("build", "--wheel", "--outdir", plain, ROOT)
        tool("auditwheel", "repair", "--wheel-dir", repaired, next(plain.glob("*.whl")))
        tree = unpack(repaired)
        packages = carried_packages(unpack(plain), tree) | set(HEADER_ONLY)
        add_notices(tree, packages)
        list_licences(tree, packages)
        (ROOT / "dist").mkdir(exist_ok=True)
        tool("wheel", "pack", tree, "--dest-dir", ROOT / "dist")
    print(*(ROOT / "dist").glob("*.whl"), sep="\n")


if __name__ == "__main__":
    main()
