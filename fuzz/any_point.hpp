#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string_view>

#include "io/common/readers.hpp"

/// What the point reader accepts must have one finite value for each column.
inline void check_any_point(std::string_view bytes) {
  using namespace circuitlp;
  Model model;
  model.column_names = {"x",
                        "two words",
                        "é",
                        "f_a_1",
                        "f_a_2",
                        "f_b_1",
                        "f_b_2",
                        "f_1_2",
                        "f_2_1",
                        "g[a]",
                        "g[b]",
                        "h(a)",
                        "h(-1)",
                        "p(2026-01-0200:00:00,a)#3",
                        "p(2026-02-0100:00:00,a)#4"};
  model.matrix.columns = static_cast<int>(model.column_names.size());
  const PointOptions options = {.weights = bytes.size() % 2 == 0,
                                .ignore_unknown = bytes.size() % 3 == 0};
  try {
    io::LineReader lines(io::open_memory(bytes), "input");
    const std::vector<double> point = io::read_point_file(lines, model, options).values;
    const auto finite = [](double value) { return std::isfinite(value); };
    if (std::ssize(point) != model.columns() || !std::ranges::all_of(point, finite)) std::abort();
  } catch (const InputError&) {
    return;
  }
}
