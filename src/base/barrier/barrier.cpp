#include "base/barrier/barrier.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp::barrier {
namespace {

/// The share of the way to the boundary that a step goes: if that is near, and if it is a whole
/// step away. A short step that went all the way would make the next one shorter still.
constexpr std::array damping = {0.9, 0.9995};
/// A corrector aims at steps that are longer by this, and at products within this factor of their
/// target. Another is tried if it gains this much of a step.
constexpr double further = 0.2;
constexpr double centred = 10;
constexpr double least_gain = 0.02;
constexpr int most_correctors = 3;
/// A step this short is worth a corrector, however cheap a factorisation is.
constexpr double short_step = 0.2;
constexpr int most_refinements = 5;
/// A free variable is weighed as if it had a bound at this many times its size.
constexpr double free_reach = 10;
/// The dense kernels do this many products in the time of a unit of work.
constexpr double products_per_work = 12;

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add(std::vector<double>& to, double factor, std::span<const double> from) {
  for (std::size_t k = 0; k < to.size(); ++k) to[k] += factor * from[k];
}

/// Makes all positive, by more than the most negative one was short.
void shift_positive(std::vector<double>& values) {
  double least = 0;
  for (const double value : values) least = std::min(least, value);
  const double shift = std::max(-1.5 * least, 1e-2 * typical_magnitude(values));
  for (double& value : values) value += shift;
}

}  // namespace

double Barrier::Errors::largest() const {
  return std::isnan(primal + dual + gap) ? NAN : std::max({primal, dual, gap});
}

Barrier::Barrier(const Model& model) : columns_(load(model)), equations_(columns_) {
  const auto& ordering = equations_.ordering();
  work_ = 60.0 * columns_.nonzeros() + 12 * equations_.products() +
          (ordering ? 8.0 * static_cast<double>(ordering->entries) : 0);
}

Columns Barrier::load(const Model& model) {
  Columns columns = columns_of(model.matrix);
  scales_ = scale_entries(columns);
  const auto add_variable = [&](double cost, double lower, double upper) {
    const int j = static_cast<int>(cost_.size());
    cost_.push_back(cost);
    if (lower > -infinity) sides_.push_back({j, 1, lower});
    if (upper < infinity) sides_.push_back({j, -1, upper});
    if (lower == -infinity && upper == infinity) free_.push_back(j);
  };
  for (int j = 0; j < model.columns(); ++j) {
    const double scale = scales_.column[j];
    add_variable(model.cost[j] * scale, model.column_lower[j] / scale,
                 model.column_upper[j] / scale);
  }
  for (int i = 0; i < model.rows(); ++i) {
    const double lower = model.row_lower[i] * scales_.row[i];
    const double upper = model.row_upper[i] * scales_.row[i];
    b_.push_back(lower > -infinity ? lower : upper < infinity ? upper : 0);
    if (lower == upper) continue;
    add_variable(0, lower - b_[i], upper - b_[i]);
    slack_row_.push_back(i);
    columns.terms.push_back({i, -1});
    columns.close_column();
  }
  return columns;
}

double Barrier::factor_work() const {
  const auto& ordering = equations_.ordering();
  if (!ordering) return infinity;
  return ordering->products / products_per_work + 6.0 * static_cast<double>(ordering->entries) +
         1.5 * equations_.products() + 60.0 * columns_.rows;
}

double Barrier::solve_work() const {
  const auto& ordering = equations_.ordering();
  if (!ordering) return infinity;
  return static_cast<double>(ordering->entries) + 3.0 * columns_.nonzeros() + 20.0 * columns_.rows +
         10.0 * static_cast<double>(sides_.size());
}

double Barrier::iteration_work() const { return factor_work() + 5 * solve_work(); }

void Barrier::multiply(std::span<const double> v, double factor, std::vector<double>& sum) const {
  for (int j = 0; j < columns_.variables(); ++j) {
    const double value = factor * v[j];
    for (const Term& term : columns_[j]) sum[term.index] += term.value * value;
  }
}

/// Mehrotra's start: the least solutions of both sides' equations, moved well within their bounds.
bool Barrier::begin(int threads, Watch& watch) {
  const int size = columns_.variables();
  weight_.assign(size, 1);
  if (!equations_.factorize(weight_, row_shift_, threads, watch)) return false;
  at_.v.assign(size, 0);
  for (const auto [j, sign, bound] : sides_) {
    if (sign * bound > 0) at_.v[j] = bound;
  }
  std::vector<double> missing = b_;
  multiply(at_.v, -1, missing);
  equations_.solve(missing);
  for (int j = 0; j < size; ++j) at_.v[j] += columns_.dot(j, missing);
  at_.y.assign(columns_.rows, 0);
  multiply(cost_, 1, at_.y);
  equations_.solve(at_.y);

  std::vector<int> count(size);
  for (const Side& side : sides_) ++count[side.variable];
  for (const auto [j, sign, bound] : sides_) {
    at_.w.push_back(sign * (at_.v[j] - bound));
    at_.z.push_back(sign * (cost_[j] - columns_.dot(j, at_.y)) / count[j]);
  }
  shift_positive(at_.w);
  const double least_z = 1e-2 * typical_magnitude(cost_);
  shift_positive(at_.z);
  for (double& z : at_.z) z = std::max(z, least_z);
  const double product = dot(at_.w, at_.z) / 2;
  const double of_w = product / std::accumulate(at_.z.begin(), at_.z.end(), 0.0);
  const double of_z = product / std::accumulate(at_.w.begin(), at_.w.end(), 0.0);
  for (double& w : at_.w) w += of_w;
  for (double& z : at_.z) z += of_z;
  move_ = trial_ = {at_};
  aim_ = side_residual_ = at_.w;
  scratch_ = at_.v;
  work_ += factor_work() + 2 * solve_work();
  return true;
}

void Barrier::measure() {
  row_residual_ = b_;
  multiply(at_.v, -1, row_residual_);
  cost_residual_ = cost_;
  for (int j = 0; j < columns_.variables(); ++j) cost_residual_[j] -= columns_.dot(j, at_.y);
  double proved = dot(b_, at_.y);
  for (std::size_t k = 0; k < sides_.size(); ++k) {
    const auto [j, sign, bound] = sides_[k];
    cost_residual_[j] -= sign * at_.z[k];
    side_residual_[k] = at_.w[k] - sign * (at_.v[j] - bound);
    proved += sign * bound * at_.z[k];
  }
  const double objective = dot(cost_, at_.v);
  const double products = dot(at_.w, at_.z);
  mu_ = products / std::max<double>(1, static_cast<double>(sides_.size()));
  const auto mean = [](std::span<const double> values) {
    return std::sqrt(dot(values, values) / static_cast<double>(values.size() + 1)) + 1e-12;
  };
  value_scale_ = mean(at_.v);
  price_scale_ = mean(at_.y) + mean(at_.z);
  errors_ = {std::max(largest_size(row_residual_), largest_size(side_residual_)) / value_scale_,
             largest_size(cost_residual_) / price_scale_,
             std::max(std::abs(objective - proved), products) /
                 (std::abs(objective) + tolerance::barrier_least_objective)};
  if (std::isnan(mu_)) errors_.gap = NAN;
}

void Barrier::weigh() {
  std::ranges::fill(weight_, tolerance::barrier_column_shift * price_scale_ / value_scale_);
  for (std::size_t k = 0; k < sides_.size(); ++k)
    weight_[sides_[k].variable] += at_.z[k] / at_.w[k];
  for (const int j : free_) {
    weight_[j] += mu_ / std::pow(free_reach * std::max(value_scale_, std::abs(at_.v[j])), 2);
  }
  for (double& weight : weight_) weight = 1 / weight;
}

/// Newton's direction toward the equations and `aim_`. Returns false if it is to be refined, and
/// would still spoil the rows.
bool Barrier::solve(bool is_refined, Direction& direction) {
  std::vector<double>& h = scratch_;
  h = cost_residual_;
  for (std::size_t k = 0; k < sides_.size(); ++k) {
    h[sides_[k].variable] -= sides_[k].sign * (aim_[k] + at_.z[k] * side_residual_[k]) / at_.w[k];
  }
  direction.y = row_residual_;
  for (int j = 0; j < columns_.variables(); ++j) {
    const double value = weight_[j] * h[j];
    for (const Term& term : columns_[j]) direction.y[term.index] += term.value * value;
  }
  equations_.solve(direction.y);
  for (int j = 0; j < columns_.variables(); ++j) {
    direction.v[j] = weight_[j] * (columns_.dot(j, direction.y) - h[j]);
  }
  work_ += solve_work();
  const auto [of_residual, of_gap, most] = tolerance::barrier_residual;
  const double residual = largest_size(row_residual_);
  const double harmless =
      value_scale_ * std::min(of_gap * std::max(errors_.gap, tolerance::barrier_final), most);
  const double left =
      is_refined ? refine(std::max(of_residual * residual, harmless), direction) : 0;

  direction.primal = direction.dual = 1 / damping[1];
  for (std::size_t k = 0; k < sides_.size(); ++k) {
    const double w = direction.w[k] =
        sides_[k].sign * direction.v[sides_[k].variable] - side_residual_[k];
    const double z = direction.z[k] = (aim_[k] - at_.z[k] * w) / at_.w[k];
    if (-w * direction.primal > at_.w[k]) direction.primal = -at_.w[k] / w;
    if (-z * direction.dual > at_.z[k]) direction.dual = -at_.z[k] / z;
  }
  for (double* step : {&direction.primal, &direction.dual}) {
    *step *= std::lerp(damping[0], damping[1], std::min(*step, 1.0));
  }
  return left <= std::max(2 * residual, value_scale_ * errors_.gap / 10);
}

/// Conjugate gradients on what the direction leaves of the rows' residual, with the factor as
/// their preconditioner. The direction takes the best of their iterates, whose residual is
/// returned.
double Barrier::refine(double allowed, Direction& direction) {
  std::vector<double> left = row_residual_;
  multiply(direction.v, -1, left);
  double least = largest_size(left);
  if (least <= allowed) return least;
  std::vector<double> y = direction.y;
  std::vector<double> v = direction.v;
  std::vector<double> search(columns_.rows);
  std::vector<double> image(columns_.rows);
  double last = infinity;
  for (int round = 0, misses = 0; round < most_refinements && misses < 2 && least > allowed;
       ++round) {
    image = left;
    equations_.solve(image);
    const double size = dot(left, image);
    for (int i = 0; i < columns_.rows; ++i) search[i] = image[i] + size / last * search[i];
    last = size;
    for (int j = 0; j < columns_.variables(); ++j)
      scratch_[j] = weight_[j] * columns_.dot(j, search);
    std::ranges::fill(image, 0);
    multiply(scratch_, 1, image);
    const double length = size / dot(search, image);
    work_ += solve_work();
    if (!(length > 0 && length < infinity)) break;
    add(y, length, search);
    add(v, length, scratch_);
    add(left, -length, image);
    const double reached = largest_size(left);
    misses += reached < least / 2 ? 0 : 1;
    if (reached >= least) continue;
    least = reached;
    direction.y = y;
    direction.v = v;
  }
  return least;
}

/// Gondzio's correctors, as many as are cheap beside a factorisation and lengthen the step.
void Barrier::correct(double target) {
  const double cheap = std::log2(factor_work() / solve_work()) - 1;
  for (int round = 1; round <= most_correctors; ++round) {
    const double step = std::min(move_.primal, move_.dual);
    if (step > (round <= cheap ? 1 - further / 2 : short_step)) return;
    const double primal = std::min(1.0, move_.primal + further);
    const double dual = std::min(1.0, move_.dual + further);
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      const double product = (at_.w[k] + primal * move_.w[k]) * (at_.z[k] + dual * move_.z[k]);
      const double wanted = std::clamp(product, target / centred, target * centred);
      aim_[k] += std::max(wanted - product, -target * centred);
    }
    if (!solve(/*is_refined=*/true, trial_)) return;
    const double gain = trial_.primal + trial_.dual - move_.primal - move_.dual;
    if (gain > 0) std::swap(move_, trial_);
    if (!(gain > least_gain)) return;
  }
}

void Barrier::iterate(int threads, Watch& watch) {
  if (at_.y.empty() && at_.v.empty()) {
    if (begin(threads, watch)) measure();
    return;
  }
  weigh();
  if (!equations_.factorize(weight_, row_shift_ * value_scale_ / price_scale_, threads, watch))
    return;
  work_ += factor_work() + solve_work();
  for (std::size_t k = 0; k < sides_.size(); ++k) aim_[k] = -at_.w[k] * at_.z[k];
  solve(/*is_refined=*/false, move_);
  double reached = 0;
  for (std::size_t k = 0; k < sides_.size(); ++k) {
    reached += (at_.w[k] + move_.primal * move_.w[k]) * (at_.z[k] + move_.dual * move_.z[k]);
  }
  const double share = sides_.empty() ? 0 : reached / (mu_ * static_cast<double>(sides_.size()));
  const double target = std::min(1.0, share * share * share) * mu_;
  for (std::size_t k = 0; k < sides_.size(); ++k) aim_[k] += target - move_.w[k] * move_.z[k];
  ++iterations_;
  if (!solve(/*is_refined=*/true, move_) && row_shift_ < tolerance::barrier_row_shift[1]) {
    row_shift_ *= 100;
    return;
  }
  correct(target);

  add(at_.v, move_.primal, move_.v);
  add(at_.w, move_.primal, move_.w);
  add(at_.y, move_.dual, move_.y);
  add(at_.z, move_.dual, move_.z);
  measure();
}

std::vector<double> Barrier::x() const {
  std::vector<double> x(scales_.column.size());
  for (std::size_t j = 0; j < x.size(); ++j) x[j] = at_.v[j] * scales_.column[j];
  return x;
}

std::vector<double> Barrier::y() const {
  std::vector<double> y = at_.y;
  for (std::size_t i = 0; i < y.size(); ++i) y[i] *= scales_.row[i];
  return y;
}

Guess Barrier::limit() const {
  Guess guess(x());
  guess.row_duals = y();
  const int columns = static_cast<int>(guess.x.size());
  const auto place = [&](int j) { return j < columns ? j : columns + slack_row_[j - columns]; };
  guess.basis.assign(columns, BasisStatus::between);
  guess.basis.resize(columns + b_.size(), BasisStatus::lower);
  for (const int i : slack_row_) guess.basis[columns + i] = BasisStatus::between;
  std::vector<double> looseness(cost_.size(), infinity);
  for (std::size_t k = 0; k < sides_.size(); ++k) {
    const auto [j, sign, bound] = sides_[k];
    if (at_.w[k] >= looseness[j] * at_.z[k]) continue;
    looseness[j] = at_.w[k] / at_.z[k];
    if (looseness[j] > value_scale_ / price_scale_) continue;
    guess.basis[place(j)] = sign > 0 ? BasisStatus::lower : BasisStatus::upper;
    if (j < columns) guess.x[j] = bound * scales_.column[j];
  }
  std::vector<int> order(cost_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int j) { return looseness[j]; });
  for (int rank = 0; rank < std::ssize(order); ++rank) {
    const int j = place(order[rank]);
    if (j >= columns && guess.basis[j] == BasisStatus::between) guess.row_duals[j - columns] = 0;
    if (rank < columns_.rows) guess.basis[j] = BasisStatus::basic;
  }
  return guess;
}

}  // namespace circuitlp::barrier
