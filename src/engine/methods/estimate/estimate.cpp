#include "engine/methods/estimate/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "base/linalg/simd.hpp"
#include "base/support/crew.hpp"

namespace circuitlp::estimate {
namespace {

constexpr double step_size = 0.998;
constexpr int steps_per_check = 40;
/// A restart is due once the error has fallen to the first share of what it was at the last one, or
/// to the second and has begun to rise, or the iterations since then are the third share of all.
constexpr double sufficient_fall = 0.2;
constexpr double necessary_fall = 0.5;
constexpr double longest_stretch = 0.36;
/// The weight follows its latest error, and for this share the fading sum of the earlier ones.
constexpr double drift_share = 0.01;
constexpr double drift_memory = 0.3;
/// A finish minds the gap less than the residuals.
constexpr double gap_weight = 0.2;
/// It streams through its entries, so this many take the time of one in a simplex method.
constexpr double entries_per_work = 3.3;

/// Rounds what is far below any tolerance to 0, since subnormal numbers are slow.
[[gnu::always_inline]] inline void flush(Lanes& values) { values = (values + 1e-18F) - 1e-18F; }

[[gnu::always_inline]] inline void clamp(Lanes& values, const Lanes& least, const Lanes& most) {
  values = values > least ? values : least;
  values = values < most ? values : most;
}

double squared(const Aligned<float>& values) {
  double sum = 0;
  for (const double value : values) sum += value * value;
  return sum;
}

}  // namespace

Estimate::Iterates::Iterates(const Columns& lines) : matrix(lines), anchor(lines.variables()) {
  for (Aligned<float>* values : {&now, &stepped, &fall, &lower, &upper, &given}) {
    values->resize(static_cast<std::size_t>(std::max(matrix.slices(), 1)) * width);
  }
}

Estimate::Estimate(const Model& model, std::span<const double> x)
    : lp_(model), x_(lp_.columns.lines), y_(lp_.rows.lines), reflected_(x_.now) {
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double value = x[lp_.columns.origin[j]] / lp_.columns.unit[j];
    if (std::isfinite(value)) x_.anchor[j] = value;
  }
  work_ = 100 * (x_.matrix.size() + std::ssize(x_.now));
  anchor();
}

Estimate Estimate::without_cost() const {
  Estimate copy = *this;
  std::ranges::fill(copy.lp_.cost, 0);
  copy.has_cost_ = false;
  copy.iterations_ = copy.work_ = 0;
  copy.anchor();
  return copy;
}

std::int64_t Estimate::work() const {
  return static_cast<std::int64_t>(static_cast<double>(work_) / entries_per_work);
}

template <bool checks>
inline void Estimate::step_columns(int first, int end, float halpern) {
  const auto tau = static_cast<float>(step_size / weight_);
  const float* y = y_.now.data();
  for (int slice = first; slice < end; ++slice) {
    const int j = slice * width;
    Lanes product, now, cost, lower, upper;  // NOLINT(readability-isolate-declaration)
    x_.matrix.multiply(slice, y, product);
    load(now, &x_.now[j]);
    load(cost, &x_.given[j]);
    load(lower, &x_.lower[j]);
    load(upper, &x_.upper[j]);
    Lanes stepped = now - tau * (cost - product);
    clamp(stepped, lower, upper);
    Lanes reflected = stepped + stepped - now;
    flush(reflected);
    store(&reflected_[j], reflected);
    store(&x_.now[j], halpern * reflected);
    if constexpr (checks) {
      store(&x_.stepped[j], stepped);
      store(&x_.fall[j], stepped - now);
    }
  }
}

// The new dual is the value nearest to 0 between those that the row's two bounds would give it.
template <bool checks>
inline void Estimate::step_rows(int first, int end, float halpern) {
  const auto sigma = static_cast<float>(step_size * weight_);
  const float* x = reflected_.data();
  for (int slice = first; slice < end; ++slice) {
    const int i = slice * width;
    Lanes product, now, stepped, lower, upper;  // NOLINT(readability-isolate-declaration)
    y_.matrix.multiply(slice, x, product);
    load(now, &y_.now[i]);
    load(stepped, &y_.given[i]);
    load(lower, &y_.lower[i]);
    load(upper, &y_.upper[i]);
    clamp(stepped, now + sigma * (lower - product), now + sigma * (upper - product));
    Lanes reflected = stepped + stepped - now;
    flush(reflected);
    store(&y_.now[i], halpern * reflected);
    if constexpr (checks) {
      store(&y_.stepped[i], stepped);
      store(&y_.fall[i], stepped - now);
    }
  }
}

bool Estimate::iterate(int threads) {
  const auto run = [&](int steps) {
    run_crew(threads, [&](const CrewMember& member) {
      const auto part = [&](const SlicedMatrix& matrix) {
        return std::pair(matrix.first_of_part(member.number, member.size),
                         matrix.first_of_part(member.number + 1, member.size));
      };
      const std::pair columns = part(x_.matrix);
      const std::pair rows = part(y_.matrix);
      for (std::int64_t k = since_restart_, last = k + steps - 1; k <= last; ++k) {
        const auto halpern = static_cast<float>(k + 1) / static_cast<float>(k + 2);
        simd::run_vectorised([&] {
          k == last ? step_columns<true>(columns.first, columns.second, halpern)
                    : step_columns<false>(columns.first, columns.second, halpern);
        });
        member.wait_for_all();
        simd::run_vectorised([&] {
          k == last ? step_rows<true>(rows.first, rows.second, halpern)
                    : step_rows<false>(rows.first, rows.second, halpern);
        });
        member.wait_for_all();
      }
    });
    since_restart_ += steps;
    iterations_ += steps;
    work_ += (steps + 2) * (x_.matrix.size() + y_.matrix.size() + 2 * std::ssize(x_.now) +
                            2 * std::ssize(y_.now));
    return fixed_point_error();
  };
  if (since_restart_ == 0) first_error_ = last_error_ = run(1);
  const double error = run(steps_per_check);
  const bool is_due =
      !(error > sufficient_fall * first_error_) ||
      (error <= necessary_fall * first_error_ && error > last_error_) ||
      static_cast<double>(since_restart_) >= longest_stretch * static_cast<double>(iterations_);
  last_error_ = error;
  if (is_due) restart();
  return is_due;
}

/// The length of the last plain step, in the norm in which the steps never lengthen.
double Estimate::fixed_point_error() const {
  double mixed = 0;
  simd::run_vectorised([&] {
    for (int slice = 0; slice < y_.matrix.slices(); ++slice) {
      Lanes product;
      y_.matrix.multiply(slice, x_.fall.data(), product);
      for (int lane = 0; lane < width; ++lane)
        mixed += double{product[lane]} * y_.fall[slice * width + lane];
    }
  });
  return std::sqrt(std::max(
      weight_ * squared(x_.fall) + squared(y_.fall) / weight_ + 2 * step_size * mixed, 0.0));
}

/// The weight moves toward that at which both sides would have gone equally far.
void Estimate::restart() {
  const double primal = squared(x_.stepped);
  const double dual = squared(y_.stepped);
  if (primal > 1e-32 && dual > 1e-32) {
    const double excess = std::log(weight_ * std::sqrt(primal / dual));
    drift_ = drift_memory * drift_ + excess;
    weight_ *= std::exp(-((1 - drift_share) * excess + drift_share * drift_));
    weight_ = std::clamp(weight_, 1e-9, 1e9);
  }
  for (std::size_t j = 0; j < x_.anchor.size(); ++j) {
    const float move = x_.stepped[j];
    x_.anchor[j] = move == x_.lower[j]   ? lp_.columns.lower[j]
                   : move == x_.upper[j] ? lp_.columns.upper[j]
                                         : x_.anchor[j] + move;
  }
  for (std::size_t i = 0; i < y_.anchor.size(); ++i) {
    y_.anchor[i] = y_.stepped[i] == y_.given[i] ? 0 : y_.anchor[i] + y_.stepped[i];
  }
  anchor();
}

/// Takes the anchors' residuals as the data of the moves from them, and measures their error.
void Estimate::anchor() {
  if (!has_cost_) {  // prices of 0 are then optimal, and the weight makes no difference from there
    std::ranges::fill(y_.anchor, 0);
    weight_ = 1;
  }
  const BalancedLp::Side& columns = lp_.columns;
  const BalancedLp::Side& rows = lp_.rows;
  double objective = 0;
  double proved = 0;
  double primal = 0;
  double dual = 0;
  double sums = 0;
  double prices = 0;  // and not the costs, whose largest are often penalties that are never paid
  const auto price = [&](double multiplier, double lower, double value, double upper) {
    const double bound = multiplier > 0 ? lower : upper;
    // A price on a bound that is far from the point is an error in the price, and not in the gap.
    const bool is_near = std::abs(value - bound) <= std::abs(value);
    if (!is_near) dual += multiplier * multiplier;
    proved += multiplier * (is_near ? bound : value);
  };
  for (std::size_t j = 0; j < x_.anchor.size(); ++j) {
    const double x = x_.anchor[j] = std::clamp(x_.anchor[j], columns.lower[j], columns.upper[j]);
    const double reduced = lp_.cost[j] - columns.lines.dot(static_cast<int>(j), y_.anchor);
    x_.given[j] = static_cast<float>(reduced);
    x_.lower[j] = static_cast<float>(columns.lower[j] - x);
    x_.upper[j] = static_cast<float>(columns.upper[j] - x);
    objective += lp_.cost[j] * x;
    prices += (lp_.cost[j] - reduced) * (lp_.cost[j] - reduced);
    price(reduced, columns.lower[j], x, columns.upper[j]);
  }
  for (std::size_t i = 0; i < y_.anchor.size(); ++i) {
    const double sum = rows.lines.dot(static_cast<int>(i), x_.anchor);
    y_.given[i] = static_cast<float>(-y_.anchor[i]);
    y_.lower[i] = static_cast<float>(rows.lower[i] - sum);
    y_.upper[i] = static_cast<float>(rows.upper[i] - sum);
    const double within = std::clamp(sum, rows.lower[i], rows.upper[i]);
    primal += (sum - within) * (sum - within);
    sums += within * within;
    const double bound = y_.anchor[i] > 0 ? rows.lower[i] : rows.upper[i];
    if (std::isfinite(bound)) proved += y_.anchor[i] * bound;
  }
  const double gap =
      std::abs(objective - proved) / (std::abs(objective) + std::abs(proved) + 1e-24);
  error_ = std::isnan(gap) ? gap
                           : std::max({std::sqrt(primal / (sums + 1e-12)),
                                       std::sqrt(dual / (prices + 1e-24)), gap * gap_weight});
  std::ranges::fill(x_.now, 0);
  std::ranges::fill(y_.now, 0);
  since_restart_ = 0;
  work_ += 10 * (x_.matrix.size() + 2 * std::ssize(x_.now) + 2 * std::ssize(y_.now));
}

Guess Estimate::guess() const {
  Guess guess(std::vector<double>(x_.anchor.size()));
  guess.row_duals.resize(y_.anchor.size());
  for (std::size_t j = 0; j < x_.anchor.size(); ++j) {
    guess.x[lp_.columns.origin[j]] = x_.anchor[j] * lp_.columns.unit[j];
  }
  for (std::size_t i = 0; i < y_.anchor.size(); ++i) {
    guess.row_duals[lp_.rows.origin[i]] = y_.anchor[i] * lp_.rows.unit[i];
  }
  return guess;
}

}  // namespace circuitlp::estimate
