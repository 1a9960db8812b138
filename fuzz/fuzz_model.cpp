// Feeds one model reader, chosen by -DREADER. What it accepts must be a valid model, the same with
// exact numbers as without, and must come back from both writers with the same numbers.

#include <cstdint>
#include <cstdlib>
#include <optional>

#include "io/common/readers.hpp"
#include "io/common/writers.hpp"
#include "unit/io/model_numbers.hpp"

namespace {

using namespace circuitlp;

void require(bool condition) {
  if (!condition) std::abort();
}

std::optional<Model> try_to_read(std::string_view bytes, bool exact) {
  try {
    io::LineReader lines(io::open_memory(bytes), "input");
    return lines.locating_faults([&] { return io::READER(lines, {exact}); }).model;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void check_round_trip(const Model& model, decltype(io::write_lp) write) {
  std::string text;
  try {
    write(model, [&](std::string_view piece) { text += piece; });
  } catch (const InputError&) {
    return;
  }
  io::LineReader lines(io::open_memory(text), "written");
  require(numbers_of(io::read_model(lines, {}).model) == numbers_of(model));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const std::optional<Model> model = try_to_read(bytes, false);
  if (!model) return 0;
  model->validate();

  std::optional<Model> exact = try_to_read(bytes, true);
  require(exact.has_value());
  exact->literals.clear();
  require(exact == model);

  constexpr int largest_worth_writing = 1000;
  if (model->rows() > largest_worth_writing) return 0;
  check_round_trip(*model, io::write_mps);
  check_round_trip(*model, io::write_lp);
  return 0;
}
