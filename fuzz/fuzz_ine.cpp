// Feeds read_model, since an .ine file may begin as any format does. What it accepts must be a
// valid model, and once it has been written as .ine, reading and writing must change nothing.

#include <cstdint>
#include <cstdlib>
#include <string>

#include "io/common/readers.hpp"
#include "io/common/writers.hpp"

namespace {

using namespace circuitlp;

ModelFile read(std::string_view bytes) {
  io::LineReader lines(io::open_memory(bytes), "input");
  return io::read_model(lines, {});
}

std::string written(const Model& model) {
  std::string text;
  io::write_ine(model, [&](std::string_view piece) { text += piece; });
  return text;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  Model model;
  try {
    model = read({reinterpret_cast<const char*>(data), size}).model;
  } catch (const InputError&) {
    return 0;
  }
  model.validate();
  constexpr int largest_worth_writing = 100;
  if (model.rows() + model.columns() > largest_worth_writing) return 0;
  model.integer.clear();
  const std::string text = written(model);
  if (written(read(text).model) != text) std::abort();
  return 0;
}
