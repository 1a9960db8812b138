// Feeds the point reader. What it accepts must have one finite value for each column.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "io/common/readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace circuitlp;
  Model model;
  model.column_names = {"x", "two words", "é"};
  model.matrix.columns = 3;
  try {
    io::LineReader lines(io::open_memory({reinterpret_cast<const char*>(data), size}), "input");
    const std::vector<double> point =
        io::read_point_file(lines, model, {.weights = size % 2 == 0}).values;
    const auto finite = [](double value) { return std::isfinite(value); };
    if (point.size() != 3 || !std::all_of(point.begin(), point.end(), finite)) std::abort();
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
