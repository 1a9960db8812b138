#include "engine/methods/sifting/sifter.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <utility>

#include "base/linalg/scramble.hpp"
#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "engine/methods/sifting/shortlist.hpp"

namespace circuitlp {
namespace {

/// Sifting pays with this many columns for each row, and for so many rows besides.
constexpr int wide = 16;
constexpr int rows_besides = 200;
/// For each row: the columns of the sample, those that join in a round, and those that stay.
constexpr int sampled = 8;
constexpr int joining = 4;
constexpr int staying = 3;
/// With few rows, many boxed columns may have to change sides. All can join in this many rounds.
constexpr int most_rounds = 100;

}  // namespace

bool Sifter::pays(const Model& model) {
  return model.columns() / wide > model.rows() + rows_besides;
}

Sifter::Sifter(const Model& model, std::optional<double> zero, const Guess& from)
    : model_(model),
      zero_(zero),
      is_in_set_(model.columns()),
      x_(model.columns()),
      basic_(basic_variables(from.basis)) {
  Shortlist sample(model.matrix, sampled);
  for (int j = 0; j < model.columns(); ++j) {
    const double lower = model.column_lower[j];
    const double upper = model.column_upper[j];
    const BasisStatus status = from.basis[j];
    x_[j] = resting_value(lower, upper, status,
                          from.x.empty() ? std::nullopt : std::optional(from.x[j]));
    if (status == BasisStatus::basic || (lower < x_[j] && x_[j] < upper)) {
      set_.push_back(j);
    } else if (lower < upper && !zero) {
      sample.offer(j, jitter(j, 0));
    }
  }
  sample.append_to(set_);
}

Sifter::Outcome Sifter::run(Watch& watch, const ShouldStop& should_stop) {
  while (true) {
    if (!simplex_) load(watch);
    simplex_->heed(&watch);
    const Outcome outcome = solve_part(should_stop);
    if (outcome == Outcome::stopped) return outcome;
    take_solution(outcome == Outcome::reached);
    const bool goes_on = outcome == Outcome::infeasible || (outcome == Outcome::reached && zero_);
    if (!goes_on || !renew_set(outcome == Outcome::reached)) return outcome;
    if (should_stop()) return Outcome::stopped;
  }
}

/// The dual method is the faster here. The new columns' prices are wrong for it, unless they are
/// given a second bound to start on.
Sifter::Outcome Sifter::solve_part(const ShouldStop& should_stop) {
  if (!zero_) return simplex_->find_feasible_by_primal(should_stop);
  if (stage_ == Stage::confined) {
    const Outcome outcome = simplex_->find_feasible_by_dual(should_stop);
    if (outcome == Outcome::stopped) return outcome;
    simplex_->reload(part_);
    stage_ = outcome == Outcome::reached ? Stage::vertex : Stage::dual;
  }
  if (stage_ == Stage::vertex) {
    if (simplex_->move_to_vertex(*zero_, should_stop) == Outcome::stopped) return Outcome::stopped;
    stage_ = Stage::primal;
  }
  return stage_ == Stage::dual ? simplex_->minimize_by_dual(*zero_, should_stop)
                               : simplex_->minimize_by_primal(*zero_, should_stop);
}

void Sifter::load(Watch& watch) {
  const SparseMatrix& matrix = model_.matrix;
  std::ranges::sort(set_);
  part_ = {};
  part_.sense = model_.sense;
  part_.matrix.rows = model_.rows();
  std::vector<double> x;
  std::vector<double> resting = x_;
  for (const int j : set_) {
    is_in_set_[j] = 1;
    x.push_back(std::exchange(resting[j], 0));
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      part_.matrix.index.push_back(matrix.index[k]);
      part_.matrix.value.push_back(matrix.value[k]);
    }
    part_.matrix.start.push_back(static_cast<int>(part_.matrix.index.size()));
    ++part_.matrix.columns;
    part_.cost.push_back(model_.cost[j]);
    part_.column_lower.push_back(model_.column_lower[j]);
    part_.column_upper.push_back(model_.column_upper[j]);
  }
  const std::vector<double> z = Stacked(model_).values(resting).value;
  for (int i = 0; i < model_.rows(); ++i) {
    part_.row_lower.push_back(model_.row_lower[i] - z[model_.columns() + i]);
    part_.row_upper.push_back(model_.row_upper[i] - z[model_.columns() + i]);
  }
  std::vector<int> basic;
  for (const int j : basic_) {
    basic.push_back(j >= model_.columns()
                        ? j - model_.columns() + part_.columns()
                        : static_cast<int>(std::ranges::lower_bound(set_, j) - set_.begin()));
  }
  simplex_ = std::make_unique<ModelSimplex>(
      part_, &watch, basic.empty() ? Guess() : guess_at(part_, std::move(x), basic));
  stage_ = basic.empty() ? Stage::dual : Stage::confined;
  if (zero_ && !basic.empty()) simplex_->confine_columns();
  work_ += 20 * std::ssize(part_.matrix.value) + model_.columns();
}

void Sifter::take_solution(bool is_feasible) {
  const std::vector<double> x = simplex_->x();
  for (std::size_t k = 0; k < x.size(); ++k) x_[set_[k]] = x[k];
  y_ = simplex_->y();
  basic_ = simplex_->basic();
  for (int& k : basic_) k = k < part_.columns() ? set_[k] : k - part_.columns() + model_.columns();
  pivots_ = pivots();
  work_ = work();
  simplex_.reset();
  const std::optional<double> last = std::exchange(
      objective_, is_feasible ? std::optional(objective_value(model_, x_)) : std::nullopt);
  has_gained_ = last && objective_ &&
                sense_sign(model_) * (*last - *objective_) > tolerance::progress * std::abs(*last);
  ++rounds_;
}

/// Columns leave only after a round that has gained, so no set can come back.
bool Sifter::renew_set(bool with_cost) {
  const SparseMatrix& matrix = model_.matrix;
  const double of_cost = with_cost ? sense_sign(model_) : 0;
  Shortlist best(matrix, std::max(joining, model_.columns() / most_rounds / (model_.rows() + 1)));
  std::vector<Term> members;
  bool would_gain = false;
  for (int j = 0; j < model_.columns(); ++j) {
    double d = of_cost * model_.cost[j];
    double size = std::abs(d);
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      const double term = matrix.value[k] * y_[matrix.index[k]];
      d -= term;
      size += std::abs(term);
    }
    const double gain = std::max(x_[j] < model_.column_upper[j] ? -d : -infinity,
                                 x_[j] > model_.column_lower[j] ? d : -infinity);
    if (is_in_set_[j] != 0) {
      members.push_back({j, gain});
      continue;
    }
    would_gain = would_gain || gain > zero_.value_or(tolerance::phase_one_zero) * size;
    // Columns that tie are taken at random, since neighbours tend to share their other rows too.
    best.offer(j, gain + tolerance::tie_break * size * jitter(j, rounds_));
  }
  work_ += 2 * std::ssize(matrix.value) + 4LL * model_.columns();
  if (!would_gain) return false;

  const std::size_t most = staying * (y_.size() + rows_besides);
  if (has_gained_ && members.size() > most) {
    std::ranges::sort(members, std::greater(), [](Term t) { return std::pair(t.value, t.index); });
    for (const Term& member : std::span(members).subspan(most)) is_in_set_[member.index] = 0;
    for (const int j : basic_) {
      if (j < model_.columns()) is_in_set_[j] = 1;
    }
    std::erase_if(set_, [&](int j) { return is_in_set_[j] == 0; });
  }
  best.append_to(set_);
  return true;
}

}  // namespace circuitlp
