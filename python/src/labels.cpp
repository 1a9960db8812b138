#include <fmt/core.h>

#include "binding.hpp"
#include "io/point/frames.hpp"
#include "unlocked.hpp"

namespace circuitlp::python {
namespace {

/// A frame is its name, its rows of text and floats, and its number of keys.
io::Frame to_frame(nb::handle parts) {
  io::Frame frame = {to_text(parts[0]), {}, nb::cast<std::size_t>(parts[2])};
  for (nb::handle row : nb::object(parts[1])) {
    std::vector<io::FrameCell>& cells = frame.rows.emplace_back();
    for (nb::handle cell : row) {
      if (!nb::isinstance<nb::float_>(cell)) {
        cells.push_back({to_text(cell)});
      } else {
        cells.push_back({fmt::format("{}", nb::cast<double>(cell)), true});
      }
    }
  }
  return frame;
}

nb::object match_frames(const Model& model, nb::handle argument, const nb::list& given,
                        bool lenient, bool weights, bool rows, bool ignore_unknown) {
  std::vector<io::Frame> frames;
  for (nb::handle parts : given) frames.push_back(to_frame(parts));
  const std::string name = to_text(argument);
  const std::optional<io::FramedPoint> point = Unlocked().run([&] {
    return io::read_frames(frames, name, model, {lenient, weights, rows, ignore_unknown});
  });
  if (!point) return nb::none();
  nb::list found;
  for (std::size_t k = 0; k < point->columns.size(); ++k) {
    const io::CellPlace& cell = point->cells[k];
    found.append(nb::make_tuple(point->columns[k], cell.sheet, cell.row, cell.column));
  }
  return nb::make_tuple(found, to_strs(point->warnings));
}

}  // namespace

void bind_labels(nb::module_& core) {
  core.def("match_frames", match_frames);
  core.def("warning_of_a_gap", [](const Model& model, const Array<bool>& named) -> nb::object {
    if (std::ssize(named) != model.columns()) throw InputError("named must have each column");
    const std::vector<bool> marks(named.data(), named.data() + named.size());
    const std::optional<std::string> warning = io::warning_of_a_gap(model, marks);
    return warning ? to_str(*warning) : nb::none();
  });
}

}  // namespace circuitlp::python
