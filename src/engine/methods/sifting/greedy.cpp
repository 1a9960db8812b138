#include "engine/methods/sifting/greedy.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <utility>

#include "base/linalg/sparse.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "engine/methods/simplex/model_simplex.hpp"

namespace circuitlp {
namespace {

class Greedy {
 public:
  explicit Greedy(const Model& model)
      : model_(model), columns_(columns_of(model.matrix)), is_tried_(model.columns()) {
    for (int j = 0; j < model.columns(); ++j) {
      x_.push_back(
          resting_value(model.column_lower[j], model.column_upper[j], BasisStatus::between, {}));
    }
    activity_ = Stacked(model).values(x_).value;
    activity_.erase(activity_.begin(), activity_.begin() + model.columns());
  }

  std::vector<double> run() && {
    const Columns rows = transposed(columns_);
    for (int row = 0; row < model_.rows(); ++row) {
      if (need(row) != 0) serve(row, rows[row]);
    }
    return std::move(x_);
  }

 private:
  struct Offer {
    double price;  ///< for a unit of the row's need
    int column;
    double rate;  ///< the column's move for that unit
  };

  [[nodiscard]] double need(int row) const {
    return std::clamp(activity_[row], model_.row_lower[row], model_.row_upper[row]) -
           activity_[row];
  }

  void serve(int row, std::span<const Term> entries) {
    const double side = need(row) > 0 ? 1 : -1;
    offers_.clear();
    for (const auto [j, entry] : entries) {
      const double rate = side / entry;
      if (is_tried_[j] || !std::isfinite(rate)) continue;
      offers_.push_back({sense_sign(model_) * model_.cost[j] * rate, j, rate});
    }
    std::ranges::make_heap(offers_, std::greater(), &Offer::price);
    while (!offers_.empty() && side * need(row) > 0) {
      std::ranges::pop_heap(offers_, std::greater(), &Offer::price);
      move(offers_.back().column, offers_.back().rate * side * need(row));
      offers_.pop_back();
    }
  }

  /// By as much of `wanted` as there is room for.
  void move(int j, double wanted) {
    double change =
        std::clamp(wanted, model_.column_lower[j] - x_[j], model_.column_upper[j] - x_[j]);
    is_tried_[j] = true;
    for (const auto [row, entry] : columns_[j]) {
      const double rise = std::max(0.0, model_.row_upper[row] - activity_[row]);
      const double fall = std::min(0.0, model_.row_lower[row] - activity_[row]);
      if (entry * change > rise) change = rise / entry;
      if (entry * change < fall) change = fall / entry;
    }
    if (!(std::abs(change) <= tolerance::correction_horizon)) return;
    x_[j] += change;
    for (const auto [row, entry] : columns_[j]) activity_[row] += entry * change;
  }

  const Model& model_;
  Columns columns_;
  std::vector<bool> is_tried_;
  std::vector<double> x_;
  std::vector<double> activity_;
  std::vector<Offer> offers_;
};

}  // namespace

std::vector<double> greedy_point(const Model& model) { return Greedy(model).run(); }

}  // namespace circuitlp
