#include "base/model/describe.hpp"

#include <fmt/core.h>

#include "base/support/text.hpp"

namespace circuitlp {

std::string describe(const Model& model, Bound bound) {
  return fmt::format(
      "the {} bound of {} {}", bound.is_upper ? "upper" : "lower", bound.is_row ? "row" : "column",
      printable(bound.is_row ? model.row_name(bound.index) : model.column_name(bound.index)));
}

}  // namespace circuitlp
