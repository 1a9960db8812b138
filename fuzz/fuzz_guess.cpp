// Feeds the reader of guesses. What it accepts must have the model's sizes, and a basis with the
// right count must come back unchanged from both writers.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "io/common/readers.hpp"
#include "io/common/writers.hpp"

namespace {

using namespace circuitlp;

Model make_model(bool has_long_name) {
  Model model;
  model.column_names = {"x", "x 1", has_long_name ? "two long words" : "é"};
  model.row_names = {"x", "cap", "a b"};
  model.matrix = SparseMatrix::from_entries(3, 3, {});
  model.column_lower = model.row_lower = {0, 0, 0};
  model.column_upper = model.row_upper = {1, 1, 1};
  return model;
}

Guess read(std::string_view text, const Model& model) {
  io::LineReader lines(io::open_memory(text), "input");
  return io::read_guess(lines, model).guess;
}

void require(bool truth) {
  if (!truth) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const Model model = make_model(size % 2 == 0);
  Guess guess;
  try {
    guess = read({reinterpret_cast<const char*>(data), size}, model);
  } catch (const InputError&) {
    return 0;
  }
  require(guess.x.empty() || guess.x.size() == 3);
  require(std::ranges::none_of(guess.x, [](double value) { return std::isinf(value); }));
  require(guess.row_duals.empty() || guess.row_duals.size() == 3);
  require(std::ranges::all_of(guess.row_duals, [](double value) { return std::isfinite(value); }));
  require(guess.basis.empty() || guess.basis.size() == 6);
  if (std::ranges::count(guess.basis, BasisStatus::basic) != 3) return 0;
  std::ranges::replace(guess.basis, BasisStatus::between, BasisStatus::lower);
  for (const auto write : {io::write_mps_basis, io::write_highs_basis}) {
    std::string text;
    write(model, guess.basis, [&](std::string_view piece) { text += piece; });
    require(read(text, model).basis == guess.basis);
  }
  return 0;
}
