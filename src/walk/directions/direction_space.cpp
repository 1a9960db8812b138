#include "walk/directions/direction_space.hpp"

#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include "base/linalg/scaling.hpp"

namespace circuitlp {
DirectionSpace::DirectionSpace(const Model& model, std::span<const Blocked> blocked,
                               const Norm& norm, bool kept_apart)
    : model_columns_(model.columns()), kept_apart_(kept_apart) {
  const std::vector<Reduction::Image> images = reduce(model, blocked, norm);
  Scales scales = scale_entries(columns_);
  columns_.append_logicals();
  row_scale_ = std::move(scales.row);
  std::vector<double> scale = std::move(scales.column);
  for (const double of_row : row_scale_) scale.push_back(1 / of_row);

  cost_.resize(variables());
  for (int k = 0; k < columns_.structurals(); ++k) cost_[k] *= scale[k];
  typical_cost_ = typical_magnitude(cost_);
  gather_members(norm, images, scale);
}

/// Takes the surviving columns and costs. The reduction's memory is then free for the oracle, which
/// matters on a small model, where first touching a page costs as much as the work done in it.
std::vector<Reduction::Image> DirectionSpace::reduce(const Model& model,
                                                     std::span<const Blocked> blocked,
                                                     const Norm& norm) {
  Reduction reduction(model, blocked, norm, !kept_apart_);
  std::vector<int> row_here(model.rows(), -1);
  for (int row = 0; row < model.rows(); ++row) {
    if (reduction.has_row(row)) row_here[row] = columns_.rows++;
  }
  origin_.reserve(blocked.size());
  cost_.reserve(blocked.size());
  columns_.start.reserve(blocked.size() + 1);
  columns_.terms.reserve(model.matrix.value.size() + model.rows());
  for (int j = 0; j < model_columns_; ++j) {
    if (!reduction.has_variable(j)) continue;
    origin_.push_back(j);
    cost_.push_back(reduction.cost(j));
    for (const auto [row, value] : reduction.column(j)) {
      if (row_here[row] >= 0) columns_.terms.push_back({row_here[row], value});
    }
    columns_.close_column();
  }
  for (int row = 0; row < model.rows(); ++row) {
    if (row_here[row] >= 0) origin_.push_back(model_columns_ + row);
  }
  std::vector<Reduction::Image> images = reduction.images();
  log_ = std::move(reduction).log();
  return images;
}

void DirectionSpace::gather_members(const Norm& norm, std::span<const Reduction::Image> images,
                                    std::span<const double> scale) {
  variable_of_.assign(images.size(), -1);
  for (int k = 0; k < variables(); ++k) variable_of_[origin_[k]] = k;

  // member_start_[k + 1] is first where variable k's members begin, and ends up where they end.
  member_start_.assign(variables() + 2, 0);
  for (const Reduction::Image& image : images) {
    if (image.into >= 0) ++member_start_[variable_of_[image.into] + 2];
  }
  std::partial_sum(member_start_.begin(), member_start_.end(), member_start_.begin());
  members_.resize(member_start_.back());
  weight_.resize(variables());
  for (int j = 0; j < std::ssize(images); ++j) {
    if (images[j].into < 0) continue;
    const int k = variable_of_[j] = variable_of_[images[j].into];
    const double factor = images[j].factor * scale[k];
    members_[member_start_[k + 1]++] = {j, factor};
    weight_[k] += norm.weight(j) * std::abs(factor);
  }
}

double DirectionSpace::steepness(std::span<const Term> direction) const {
  double slope = 0;
  double norm = 0;
  for (const auto [variable, rate] : direction) {
    slope += cost_[variable] * rate;
    norm += weight_[variable] * std::abs(rate);
  }
  return slope / norm;
}

std::vector<int> DirectionSpace::to_model(std::span<const int> variables) const {
  std::vector<int> of_z;
  of_z.reserve(variables.size());
  for (const int k : variables) of_z.push_back(origin_[k]);
  return of_z;
}

std::vector<int> DirectionSpace::from_model(std::span<const int> of_z) const {
  std::vector<int> chosen;
  std::vector<bool> taken(variables());
  for (const int j : of_z) {
    const int k = variable_of_[j];
    if (k < 0 || taken[k]) continue;
    taken[k] = true;
    chosen.push_back(k);
  }
  return chosen;
}

std::vector<double> DirectionSpace::row_duals(std::span<const double> prices,
                                              std::span<const Blocked> of_z) const {
  std::vector<std::uint8_t> is_basic(of_z.size());
  return lift(prices, of_z, is_basic);
}

std::vector<std::uint8_t> DirectionSpace::whole_basis(std::span<const int> basis,
                                                      std::span<const double> prices,
                                                      std::span<const Blocked> of_z) const {
  std::vector<std::uint8_t> is_basic(of_z.size());
  std::fill(is_basic.begin() + model_columns_, is_basic.end(), 1);
  for (int row = 0; row < rows(); ++row) is_basic[origin_[columns_.structurals() + row]] = 0;
  for (const int k : basis) is_basic[origin_[k]] = 1;
  (void)lift(prices, of_z, is_basic);
  return is_basic;
}

std::vector<double> DirectionSpace::lift(std::span<const double> prices,
                                         std::span<const Blocked> of_z,
                                         std::span<std::uint8_t> is_basic) const {
  std::vector<double> y(of_z.size() - model_columns_);
  for (int row = 0; row < rows(); ++row) {
    y[origin_[columns_.structurals() + row] - model_columns_] = prices[row] * row_scale_[row];
  }
  log_.complete(y, is_basic, of_z);
  return y;
}

}  // namespace circuitlp
