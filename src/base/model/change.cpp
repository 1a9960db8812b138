#include "base/model/change.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/support/text.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

Change::Change(const Model& model, std::span<const double> plan, std::vector<double> weights,
               std::vector<double> weights_down)
    : up(std::move(weights)),
      down(std::move(weights_down)),
      anchor(Stacked(model).values(plan).value) {
  if (down.empty()) down = up;
  const Stacked stacked(model);
  for (int j = 0; j < stacked.size(); ++j) {
    weight.push_back(std::max(up[j], down[j]));
    const double within = std::clamp(anchor[j], stacked.lower(j), stacked.upper(j));
    unavoidable += of(j, within - std::exchange(anchor[j], within));
  }
}

Change::Change(const Model& model, const Frontier& frontier)
    : Change(model, frontier.plan, frontier.weights, frontier.weights_down) {}

double Change::of(std::span<const double> z) const {
  double sum = unavoidable;
  for (int j = 0; j < std::ssize(z); ++j) sum += of(j, z[j] - anchor[j]);
  return sum;
}

double Change::size() const {
  double sum = unavoidable;
  for (std::size_t j = 0; j < anchor.size(); ++j) sum += weight[j] * std::abs(anchor[j]);
  return sum;
}

std::vector<double> column_weights(const Model& model) {
  std::vector<double> weights(model.columns(), 1);
  weights.resize(model.columns() + model.rows());
  return weights;
}

std::vector<int> moved_columns(std::span<const double> from, std::span<const double> to,
                               std::span<const double> weights) {
  std::vector<int> moved;
  for (int j = 0; j < std::ssize(from); ++j) {
    const double size = std::abs(from[j]) + std::abs(to[j]);
    if (std::abs(to[j] - from[j]) > tolerance::tight * size) moved.push_back(j);
  }
  std::ranges::stable_sort(moved, std::greater(), [&](int j) {
    const double distance = std::abs(to[j] - from[j]);
    return std::pair(weights.empty() ? 0 : weights[j] * distance, distance);
  });
  return moved;
}

std::string largest_moves(const Model& model, std::span<const double> from,
                          std::span<const double> to, int most) {
  const std::vector<int> moved = moved_columns(from, to);
  std::string text;
  for (int k = 0; k < std::ssize(moved); ++k) {
    if (k == most) return text + fmt::format(" and {} more", std::ssize(moved) - most);
    const int j = moved[k];
    text += fmt::format("{}{} {:.6g} -> {:.6g}", k == 0 ? "" : ", ",
                        printable(model.column_name(j)), from[j] + 0.0, to[j] + 0.0);
  }
  return text;
}

}  // namespace circuitlp
