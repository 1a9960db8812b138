#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// A model whose integer columns are fixed at a plan's values, which makes it an LP.
struct Held {
  /// Throws InputError, with a message that begins with `name`, for a value that is not whole or
  /// not within its column's bounds.
  Held(const Model& given, std::span<const double> plan, std::string_view name);

  /// The plan with those values exactly whole.
  [[nodiscard]] std::vector<double> rounded(std::vector<double> plan) const;
  /// A result of `model` as one of the given model. A warning says what was not searched.
  [[nodiscard]] Result marked(Result result) const;

  Model model;
  std::vector<int> columns;
};

[[nodiscard]] std::vector<int> integer_columns(const Model& model);
/// Whether x is whole on these columns, but for rounding.
[[nodiscard]] bool is_whole(std::span<const double> x, std::span<const int> columns);

}  // namespace circuitlp
