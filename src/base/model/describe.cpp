#include "base/model/describe.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/support/text.hpp"

namespace circuitlp {

std::string describe(const Model& model, Bound bound) {
  return fmt::format(
      "the {} bound of {} {}", bound.is_upper ? "upper" : "lower", bound.is_row ? "row" : "column",
      printable(bound.is_row ? model.row_name(bound.index) : model.column_name(bound.index)));
}

std::string describe_violations(const Model& model, std::span<const double> x, double allowed) {
  const Stacked stacked(model);
  const Sums z = stacked.values(x);
  Violation largest = worst_violation(model, x);
  int rows = 0;
  int columns = 0;
  for (int j = 0; j < stacked.size(); ++j) {
    const double above = z.value[j] - stacked.upper(j);
    const double amount = std::max(stacked.lower(j) - z.value[j], above);
    if (!(amount > allowed * (1 + z.size[j]))) continue;
    ++(j < model.columns() ? columns : rows);
    if (amount > largest.absolute)
      largest = {.absolute = amount, .bound = stacked.bound(j, above > 0)};
  }
  std::string text = rows == 0 ? "" : fmt::format("{} row{}", rows, rows == 1 ? "" : "s");
  if (columns > 0) {
    text += fmt::format("{}the bounds of {} column{}", rows == 0 ? "" : " and ", columns,
                        columns == 1 ? "" : "s");
  }
  return fmt::format("{}{} by {:.6g}", rows + columns > 1 ? text + ", most of all " : "",
                     describe(model, largest.bound), largest.absolute);
}

}  // namespace circuitlp
