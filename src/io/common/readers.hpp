#pragma once

#include <optional>
#include <vector>

#include "circuitlp/io.hpp"
#include "io/text/line_reader.hpp"

namespace circuitlp::io {

/// read_model, read_point_file, read_point and read_guess on any source. They throw InputError
/// alone.
[[nodiscard]] ModelFile read_model(LineReader& lines, const ReadOptions& options);
[[nodiscard]] PointFile read_point_file(LineReader& lines, const Model& model,
                                        const PointOptions& options);
[[nodiscard]] std::vector<double> read_point(LineReader& lines, const Model& model);
[[nodiscard]] GuessFile read_guess(LineReader& lines, const Model& model);

/// One format each. They also throw ReadFault.
[[nodiscard]] ModelFile read_mps(LineReader& lines, const ReadOptions& options);
[[nodiscard]] ModelFile read_lp(LineReader& lines, const ReadOptions& options);
[[nodiscard]] ModelFile read_dimacs(LineReader& lines, const ReadOptions& options);

/// An .ine file may begin with any text. This looks for one from the current line on, and if there
/// is none it stops at some later line.
[[nodiscard]] std::optional<ModelFile> read_if_ine(LineReader& lines);

}  // namespace circuitlp::io
