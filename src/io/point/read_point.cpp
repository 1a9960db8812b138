#include <utility>

#include "circuitlp/error.hpp"
#include "io/common/readers.hpp"
#include "io/point/builder.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {

void read_by_content(LineReader& lines, PointBuilder& point, ResultListener* listener) {
  if (read_if_workbook(lines, point)) return;
  if (!lines.next()) {
    if (point.model().columns() > 0) lines.fail("the file is empty; for the point 0, write {}");
    return;
  }
  const std::string_view first = trim(lines.line());
  const bool is_json = first.starts_with('{') && !point.knows(split_last_word(first).name);
  lines.put_back();
  if (const SolutionReader read = find_solution_reader(lines, point)) {
    read(lines, point);
  } else if (is_json) {
    read_json_point(lines, point, listener);
  } else {
    read_table(lines, point);
  }
  while (lines.next()) {  // a packed file's checksum is at its end
  }
}

PointFile read_point_file(LineReader& lines, const Model& model, const PointOptions& options) {
  return lines.locating_faults([&] {
    PointBuilder point(lines, model, options);
    read_by_content(lines, point);
    return std::move(point).finish();
  });
}

std::vector<double> read_point(LineReader& lines, const Model& model) {
  return lines.locating_faults([&] {
    PointBuilder point(lines, model, {});
    read_by_content(lines, point);
    if (!point.first_doubt().empty()) {
      throw InputError(point.first_doubt() + " (read_point_file makes this a warning)");
    }
    return std::move(point).finish().values;
  });
}

}  // namespace circuitlp::io

circuitlp::PointFile circuitlp::read_point_file(const std::string& path, const Model& model,
                                                const PointOptions& options) {
  io::LineReader lines(path);
  return io::read_point_file(lines, model, options);
}

std::vector<double> circuitlp::read_point(const std::string& path, const Model& model) {
  io::LineReader lines(path);
  return io::read_point(lines, model);
}
