"""The vector code under Clang, which assumes more of its alignment than GCC does."""

import shutil
import subprocess

import pytest
from support import ROOT

CLANG = shutil.which("clang++") or shutil.which("clang++-14")
PROGRAM = """
#include "base/linalg/simd.hpp"
namespace simd = circuitlp::simd;

[[gnu::noinline]] void add_next(double* values) {
  simd::run_vectorised([=] { simd::at(values).lanes += simd::at(values + simd::width).lanes; });
}

int main() {
  alignas(64) double values[] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
  add_next(values + 1);
  return static_cast<int>(values[4]);
}
"""


@pytest.mark.skipif(CLANG is None, reason="Clang is not installed")
def test_lanes_may_begin_at_any_double(tmp_path):
    program = tmp_path / "lanes"
    build = [CLANG, "-std=c++20", "-O2", f"-I{ROOT / 'src'}", "-xc++", "-", "-o", program]
    subprocess.run(build, input=PROGRAM, text=True, check=True)
    assert subprocess.run([program], check=False).returncode == 4 + 8
