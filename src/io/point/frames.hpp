#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "circuitlp/io.hpp"
#include "io/point/builder.hpp"
#include "io/point/cell_place.hpp"

/// Labelled values that a program holds, such as a DataFrame, read by the rules for files.
namespace circuitlp::io {

struct FrameCell {
  std::string text;
  bool is_number = false;
};

struct Frame {
  std::string name;  ///< counts as that of a sheet
  std::vector<std::vector<FrameCell>> rows;
  /// If it is not 0, each row is so many labels and a value, and there is no heading.
  std::size_t keys = 0;
};

struct FramedPoint {
  std::vector<int> columns;      ///< those that have a value
  std::vector<CellPlace> cells;  ///< where it is, with the frame as the sheet
  std::vector<std::string> warnings;
};

/// Takes frames that all have keys, or else one frame. Nothing if it has none of the model's
/// labels. Throws InputError, whose message begins with `argument`, as each warning does.
[[nodiscard]] std::optional<FramedPoint> read_frames(const std::vector<Frame>& frames,
                                                     const std::string& argument,
                                                     const Model& model,
                                                     const PointOptions& options);

}  // namespace circuitlp::io
