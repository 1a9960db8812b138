#include "report/explanation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>

#include "base/model/stacked.hpp"
#include "base/support/text.hpp"

namespace circuitlp::app {
namespace {

constexpr int most_names = 5;

std::string range_text(const std::optional<Ranging::Range>& range) {
  return range ? number(range->lowest) + " to " + number(range->highest) : "";
}

/// Positions in descending order of size.
template <class Size>
std::vector<int> largest_first(int count, Size size) {
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), size);
  return order;
}

/// Fills the table with the rows that `cells` gives, in the model's order.
template <class Cells>
void fill(Table& table, const std::vector<double>& prices, int most, Cells cells) {
  const int count = static_cast<int>(prices.size());
  std::vector<int> shown = largest_first(count, [&](int k) { return std::abs(prices[k]); });
  shown.resize(std::min(count, most));
  std::ranges::sort(shown);
  for (const int k : shown) table.rows.push_back(cells(k));
  if (count <= most) return;
  table.notes.push_back(
      fmt::format("The {} of {} with the largest prices. --json writes them all.", most, count));
}

}  // namespace

std::string leading_names(const Model& model, const Result& result) {
  const bool of_rows = result.ray.empty();
  const std::vector<double>& values = of_rows ? result.farkas : result.ray;
  // A multiplier counts by the size of its row, so that scaling a row changes nothing.
  std::vector<double> scale = of_rows ? std::vector<double>(model.rows()) : model.cost;
  for (std::size_t k = 0; of_rows && k < model.matrix.value.size(); ++k) {
    double& largest = scale[model.matrix.index[k]];
    largest = std::max(largest, std::abs(model.matrix.value[k]));
  }
  const std::vector<int> order = largest_first(static_cast<int>(values.size()), [&](int k) {
    return std::pair(std::abs(values[k] * scale[k]), std::abs(values[k]));
  });
  const auto count = std::ranges::count_if(values, [](double value) { return value != 0; });
  std::string text;
  for (int k = 0; k < count; ++k) {
    if (k == most_names) return text + fmt::format(" and {} more", count - k);
    text += (k == 0 ? "" : ", ") +
            printable(of_rows ? model.row_name(order[k]) : model.column_name(order[k]));
  }
  return text;
}

std::vector<std::string> next_objectives(const Model& model, const Result& result) {
  std::vector<std::string> outcomes;
  if (!result.feasible) return outcomes;
  for (const NextObjective& next : result.then) {
    const double value = Stacked(model).values(result.x).value[model.columns() + next.row];
    outcomes.push_back(
        fmt::format("{} = {:.10g}, {} among {}", printable(model.row_name(next.row)), value + 0.0,
                    next.status == Status::optimal ? "proved the least" : "and can fall for ever",
                    outcomes.empty() ? "the optima" : "those"));
  }
  return outcomes;
}

std::vector<Table> ranging_tables(const Model& model, const Result& result, int most) {
  if (!result.ranging) return {};
  const Ranging& ranging = *result.ranging;
  const std::vector<double> z = Stacked(model).values(result.x).value;
  Table rows{"Rows", {{"Row", "Value", "Price", "The price holds for a bound of"}}, {}};
  fill(rows, result.row_duals, most, [&](int i) {
    return std::vector{printable(model.row_name(i)), number(z[model.columns() + i]),
                       number(result.row_duals[i]), range_text(ranging.rows[i])};
  });
  Table columns{"Columns",
                {{"Column", "Value", "Cost", "Optimal for a cost of", "Price",
                  "The price holds for a bound of"}},
                {}};
  fill(columns, result.reduced_costs, most, [&](int j) {
    return std::vector{printable(model.column_name(j)),
                       number(z[j]),
                       number(model.cost[j]),
                       range_text(ranging.cost[j]),
                       ranging.columns[j] ? number(result.reduced_costs[j]) : "0",
                       range_text(ranging.columns[j])};
  });
  if (model.rows() == 0) return {columns};
  return {rows, columns};
}

}  // namespace circuitlp::app
