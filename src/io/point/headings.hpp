#pragma once

#include <string_view>

namespace circuitlp::io {

/// What the words in a table's margin say of the cells that they head.
enum class Label {
  unknown,
  name,
  index,
  value,
  amount,  ///< a usual word for a plan's values
  weight,
  other,  ///< a number that goes with a value, such as a bound or a price
  total,
  note,
};

[[nodiscard]] inline bool heads_values(Label label) {
  return label == Label::value || label == Label::amount || label == Label::weight;
}

/// Ignores letter case, and a unit in brackets.
[[nodiscard]] Label label_of(std::string_view text);

}  // namespace circuitlp::io
