#pragma once

#include <string_view>

namespace circuitlp::io {

/// What the words in a table's margin say of the cells that they head.
enum class Heading {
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

[[nodiscard]] inline bool heads_values(Heading heading) {
  return heading == Heading::value || heading == Heading::amount || heading == Heading::weight;
}

/// Ignores letter case, and a unit in brackets.
[[nodiscard]] Heading heading_of(std::string_view text);

/// Whether a label such as "Total" or "Leeds total" marks a row or a column that holds no values.
[[nodiscard]] bool is_margin(std::string_view text);

/// What a title or the name of a sheet says that a table is of.
enum class Topic { unsaid, plan, weights, other };

[[nodiscard]] Topic topic_of(std::string_view text);

}  // namespace circuitlp::io
