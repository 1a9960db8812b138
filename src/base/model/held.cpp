#include "base/model/held.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/model/sizes.hpp"
#include "base/model/tolerances.hpp"
#include "base/support/text.hpp"

namespace circuitlp {

Held::Held(const Model& given, std::span<const double> plan, std::string_view name)
    : model(given), columns(integer_columns(given)) {
  require_columns(given, plan.size(), name);
  for (const int j : columns) {
    const double value = std::round(plan[j]) + 0.0;
    const auto refuse = [&](std::string_view fault) {
      throw InputError(fmt::format("{} gives the integer column {} the value {}, which is {}", name,
                                   printable(given.column_name(j)), plan[j], fault));
    };
    if (!(std::abs(plan[j] - value) <= tolerance::whole_in_plan)) refuse("not whole");
    if (value < given.column_lower[j] || value > given.column_upper[j]) {
      refuse(fmt::format("outside its bounds, {} to {}", given.column_lower[j],
                         given.column_upper[j]));
    }
    model.column_lower[j] = model.column_upper[j] = value;
  }
  std::erase_if(model.literals, [&](const Literal& literal) {
    return (literal.field == Literal::Field::column_lower ||
            literal.field == Literal::Field::column_upper) &&
           given.is_integer(literal.column);
  });
  model.integer.clear();
}

std::vector<double> Held::rounded(std::vector<double> plan) const {
  for (const int j : columns) plan[j] = model.column_lower[j];
  return plan;
}

Result Held::marked(Result result) const {
  result.held = rounded(std::vector<double>(model.columns()));
  result.warnings.insert(
      result.warnings.begin(),
      columns.empty()
          ? "the model has no integer columns to hold"
          : fmt::format("{} integer column{} held as in the plan: no other whole values were tried",
                        columns.size(), columns.size() == 1 ? " is" : "s are"));
  return result;
}

std::vector<int> integer_columns(const Model& model) {
  std::vector<int> columns;
  for (int j = 0; j < model.columns() && !model.integer.empty(); ++j) {
    if (model.is_integer(j)) columns.push_back(j);
  }
  return columns;
}

bool is_whole(std::span<const double> x, std::span<const int> columns) {
  return std::ranges::all_of(
      columns, [&](int j) { return std::abs(x[j] - std::round(x[j])) <= tolerance::whole; });
}

}  // namespace circuitlp
