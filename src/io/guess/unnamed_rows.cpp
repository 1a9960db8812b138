#include "io/guess/unnamed_rows.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

namespace circuitlp::io {
namespace {

/// A prefix, and then a number that counts all the rows, those with labels too.
struct Naming {
  std::string_view prefix;
  std::int64_t first = 0;
};

std::optional<int> number_after(std::string_view prefix, std::string_view name) {
  if (!name.starts_with(prefix)) return std::nullopt;
  int number = 0;
  const auto [end, error] = std::from_chars(name.begin() + prefix.size(), name.end(), number);
  if (error != std::errc() || end != name.end() || number < 0) return std::nullopt;
  return number;
}

/// Whether the row has the name that we make up, which gains a suffix if a label took it.
bool is_unnamed(const Model& model, int row) {
  const std::string name = model.row_name(row);
  const std::string ours = "r" + std::to_string(row + 1);
  return name == ours || number_after(ours + '_', name);
}

/// CPLEX counts on from the highest label that looks like one of its own names.
std::int64_t first_of_cplex(const Model& model) {
  std::int64_t highest = 0;
  for (const std::string& name : model.row_names) {
    highest = std::max<std::int64_t>(highest, number_after("c", name).value_or(0));
  }
  return highest + 1;
}

}  // namespace

std::vector<int> find_unnamed_rows(const Model& model, std::span<const std::string> names,
                                   bool likely_from_one) {
  const std::array namings = {
      Naming{"HiGHS_R", 0},
      Naming{"cons", 0},  // Clp
      Naming{"c", first_of_cplex(model)},
      Naming{"C", 1},                        // SoPlex, and Xpress, which pads with zeros
      Naming{"R", likely_from_one ? 1 : 0},  // Gurobi counts from 0, and lp_solve from 1
      Naming{"R", likely_from_one ? 0 : 1},
  };
  std::vector<int> best(names.size(), -1);
  for (const auto& [prefix, first] : namings) {
    std::vector<int> rows;
    rows.reserve(names.size());
    for (const std::string& name : names) {
      const std::int64_t row = number_after(prefix, name).value_or(-1) - first;
      const bool fits = row >= 0 && row < model.rows() && is_unnamed(model, static_cast<int>(row));
      rows.push_back(fits ? static_cast<int>(row) : -1);
    }
    if (std::ranges::count(rows, -1) < std::ranges::count(best, -1)) best = std::move(rows);
  }
  return best;
}

}  // namespace circuitlp::io
