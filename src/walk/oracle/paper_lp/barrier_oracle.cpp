#include "walk/oracle/paper_lp/barrier_oracle.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/barrier/barrier.hpp"
#include "base/barrier/pace.hpp"
#include "base/model/tolerances.hpp"
#include "circuitlp/error.hpp"
#include "walk/oracle/paper_lp/projection.hpp"

namespace circuitlp {
namespace {

/// One of several equivalent ways to put the LP to the barrier, which fails on few LPs in all.
struct Form {
  double length = 1;   ///< multiplies the right side of the norm
  bool split = false;  ///< a free column becomes two, each of a negligible weight
  /// The costs are the reduced costs of the best prices so far, in units of their limit on the
  /// slope. That is the same objective on the kernel, and resolves slopes far below the costs.
  bool refine = false;
  double shortfall = 0;  ///< that is accepted after this form
};

constexpr auto shortfall = tolerance::barrier_shortfall;
constexpr std::array<Form, 8> forms = {{{32, false, false, shortfall[0]},
                                        {32, true, true, shortfall[1]},
                                        {1024, true, false, shortfall[1]},
                                        {1024, false, true, shortfall[1]},
                                        {1, true, false, shortfall[2]},
                                        {1, true, true, shortfall[2]},
                                        {32768, false, false, shortfall[2]},
                                        {32768, true, true, shortfall[2]}}};

/// The barrier's best iterate. It may be far from optimal; x is empty if it found no point at all.
struct InteriorPoint {
  std::vector<double> x;
  std::vector<double> prices;  ///< by row
  int iterations = 0;
  std::int64_t work = 0;
};

InteriorPoint interior_point(const Model& model, Watch& watch) {
  barrier::Barrier barrier(model);
  if (barrier.iteration_work() == infinity) {
    throw InputError(
        "the interior oracle declines this model: its rows are so closely linked that a "
        "factorisation would take too much memory or time; choose another oracle");
  }
  InteriorPoint point;
  for (barrier::Pace pace; !pace.is_over() && !watch.should_stop();) {
    barrier.iterate(1, watch);
    watch.progress.pivots += barrier.iterations() - point.iterations;
    point.iterations = barrier.iterations();
    if (!pace.record(barrier.errors().largest(), barrier.iterations())) continue;
    point.x = barrier.x();
    point.prices = barrier.y();
  }
  point.work = barrier.work();
  return point;
}

/// Prices by row of the space, and the slope, negated, that they prove no direction to exceed.
struct Proof {
  std::vector<double> prices;
  double limit = infinity;
};

/// The LP in one form, without the columns whose upper bound is 0 and the rows that are then empty.
/// The barrier takes no warm start, so it would only carry them through every factorisation.
class Round {
 public:
  Round(const DirectionSpace& space, const DirectionLp& lp, std::span<const Blocked> blocked,
        const Form& form, const Proof& proof)
      : space_(space),
        lp_(lp),
        refines_(form.refine && std::isfinite(proof.limit)),
        shift_(refines_ ? proof.prices : std::vector<double>(space.rows())),
        cost_scale_(refines_ ? lp.weight_scale() / proof.limit : 1 / space.typical_cost()) {
    for (int column = 0; column < lp.model().columns(); ++column) {
      const auto [variable, sign] = lp.move(column);
      if (lp.upper(column, blocked[variable]) == 0) continue;
      if (form.split && space.is_free(variable)) {
        add_column({variable, 1}, tolerance::split_weight);
        add_column({variable, -1}, tolerance::split_weight);
      } else {
        add_column({variable, sign}, lp.weight_scale() * space.weight()[variable]);
      }
    }
    add_rows(form.length * lp.model().row_upper.back());
  }

  [[nodiscard]] const Model& model() const { return model_; }

  /// By row of the space.
  [[nodiscard]] std::vector<double> prices(const InteriorPoint& point) const {
    std::vector<double> y = shift_;
    for (int k = 0; k < std::ssize(rows_); ++k) y[rows_[k]] += point.prices[k] / cost_scale_;
    return y;
  }

  /// On the central path the product of a column's share of the norm and its relative loss goes to
  /// 0. The column is in the support if it is the loss that does.
  [[nodiscard]] std::vector<Estimate> estimates(const InteriorPoint& point) const {
    const SparseMatrix& matrix = model_.matrix;
    const double slope = std::abs(point.prices.back()) * lp_.weight_scale();
    std::vector<Estimate> estimates(space_.variables());
    for (int k = 0; k < matrix.columns && slope > 0; ++k) {
      const auto [variable, sign] = moves_[k];
      Estimate& estimate = estimates[variable];
      const double rate = point.x[k] * lp_.weight_scale() / model_.row_upper.back();
      if (space_.is_free(variable)) {
        estimate.rate += sign * rate;
        continue;
      }
      double reduced = model_.cost[k];
      for (int entry = matrix.start[k]; entry < matrix.start[k + 1]; ++entry) {
        reduced -= matrix.value[entry] * point.prices[matrix.index[entry]];
      }
      (sign > 0 ? estimate.rise_loss : estimate.fall_loss) = reduced / slope;
      const double share = rate * space_.weight()[variable];
      const double loss = reduced / (slope * space_.weight()[variable]);
      if (share > std::max(loss, tolerance::barrier_noise)) estimate.rate += sign * rate;
    }
    return estimates;
  }

 private:
  void add_column(Term move, double weight) {
    const auto [variable, sign] = move;
    append_column(model_.matrix, space_, move, weight);
    moves_.push_back(move);
    const double reduced = space_.cost()[variable] - space_.columns().dot(variable, shift_);
    const double ceiling = refines_ ? tolerance::refined_cost * std::max(weight, 1.0) : infinity;
    model_.cost.push_back(std::min(sign * cost_scale_ * reduced, ceiling));
    model_.column_lower.push_back(weight > 0 ? 0 : -infinity);
    model_.column_upper.push_back(infinity);
  }

  void add_rows(double norm) {
    std::vector<int> row_here(space_.rows() + 1, -1);
    for (const int row : model_.matrix.index) row_here[row] = 0;
    for (int row = 0; row < space_.rows(); ++row) {
      if (row_here[row] < 0) continue;
      row_here[row] = static_cast<int>(rows_.size());
      rows_.push_back(row);
    }
    row_here.back() = static_cast<int>(rows_.size());
    for (int& row : model_.matrix.index) row = row_here[row];
    close_rows(model_, row_here.back(), norm);
  }

  const DirectionSpace& space_;
  const DirectionLp& lp_;
  bool refines_;
  std::vector<double> shift_;  ///< the prices that the costs are reduced by
  double cost_scale_;
  Model model_;
  std::vector<Term> moves_;  ///< by column
  std::vector<int> rows_;    ///< of the space, for each row here but the norm
};

}  // namespace

BarrierOracle::BarrierOracle(const DirectionSpace& space, std::span<const Blocked> blocked)
    : space_(space),
      kernel_(space, tolerance::noise),
      lp_(space, kernel_),
      blocked_(blocked.begin(), blocked.end()),
      direction_(lp_.line()),
      zero_(tolerance::reduced_cost * space.typical_cost()) {}

DirectionOracle::Answer BarrierOracle::find(Watch& watch) {
  if (!lp_.line().empty()) return Answer::direction;
  Proof proof{std::vector<double>(space_.rows())};
  if (slope_limit(proof.prices) == 0) return find_final_prices(watch);
  double gain = 0;  // the slope of direction_, negated
  for (const Form& form : forms) {
    const Round round(space_, lp_, blocked_, form, proof);
    watch.progress.pivots = pivots();
    const InteriorPoint point = interior_point(round.model(), watch);
    iterations_ += point.iterations;
    work_ += point.work;
    if (watch.reason()) return Answer::stopped;
    if (point.x.empty()) continue;

    std::vector<double> y = round.prices(point);
    const double limit = slope_limit(y);
    if (limit == 0) return find_final_prices(watch);
    if (limit < proof.limit) proof = {std::move(y), limit};
    if (project(space_, round.estimates(point), kernel_) && kernel_.improves(zero_) &&
        -space_.steepness(kernel_.direction()) > gain) {
      direction_.assign(kernel_.direction().begin(), kernel_.direction().end());
      gain = -space_.steepness(direction_);
    }
    if (gain >= proof.limit * (1 - form.shortfall)) return Answer::direction;
  }
  return gain > 0 ? Answer::failed : find_final_prices(watch);
}

/// The least lambda for which the prices are feasible in the dual of the direction LP.
double BarrierOracle::slope_limit(std::span<const double> prices) const {
  double limit = 0;
  double free_error = 0;
  for (int j = 0; j < space_.variables(); ++j) {
    double reduced = space_.cost()[j];
    double size = std::abs(reduced);
    for (const auto [row, value] : space_.columns()[j]) {
      reduced -= value * prices[row];
      size += std::abs(value * prices[row]);
    }
    if (!std::isfinite(size)) return infinity;
    if (space_.is_free(j)) {
      free_error = std::max(free_error, std::abs(reduced) - tolerance::free_price * size);
    } else if ((blocked_[j] & against(-reduced)) == 0) {
      const double gain = std::abs(reduced) - zero_ - tolerance::sum_rounding * size;
      limit = std::max(limit, gain / space_.weight()[j]);
    }
  }
  const double typical_price = space_.typical_cost() + limit / lp_.weight_scale();
  return free_error <= tolerance::free_price * typical_price ? limit : infinity;
}

/// If the simplex method finds a direction after all, it is not taken: the prices then fail their
/// certificate, and the barrier gets another try.
DirectionOracle::Answer BarrierOracle::find_final_prices(Watch& watch) {
  if (!clean_up_) clean_up_.emplace(Oracle::dual, space_, blocked_);
  const Answer answer = clean_up_->find(watch);
  return answer == Answer::direction ? Answer::optimal : answer;
}

std::vector<double> BarrierOracle::prices() {
  return clean_up_ ? clean_up_->prices() : std::vector<double>(space_.rows());
}

void BarrierOracle::set_blocked(int variable, Blocked blocked) {
  blocked_[variable] = blocked;
  if (clean_up_) clean_up_->set_blocked(variable, blocked);
}

bool BarrierOracle::sharpen() {
  if (clean_up_) clean_up_->sharpen();
  return sharpen_zero(zero_, space_);
}

std::int64_t BarrierOracle::pivots() const {
  return iterations_ + (clean_up_ ? clean_up_->pivots() : 0);
}

std::int64_t BarrierOracle::work() const {
  return work_ + kernel_.basis().work() + (clean_up_ ? clean_up_->work() : 0);
}

}  // namespace circuitlp
