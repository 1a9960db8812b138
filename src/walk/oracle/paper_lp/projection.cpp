#include "walk/oracle/paper_lp/projection.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "base/model/blocked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

class Projection {
 public:
  Projection(const DirectionSpace& space, std::vector<Estimate> estimates, Kernel& kernel)
      : space_(space),
        estimates_(std::move(estimates)),
        kernel_(kernel),
        basis_(kernel.basis()),
        wrong_(space.variables(), no_move),
        alpha_(space.variables()),
        solution_(space.rows()) {}

  bool run() {
    if (!factorize_support()) return false;
    const std::vector<Term> estimated = held_;
    for (int exchanges = 0; exchanges < 100 + space_.rows(); ++exchanges) {
      kernel_.complete(held_);
      if (const std::optional<Term> lost = worst_loss()) {
        restore(*lost);
      } else if (const std::optional<Term> offender = worst_offender()) {
        if (!hold_back(*offender)) return false;
      } else {
        return distance_from(estimated) <= tolerance::projection_reach;
      }
    }
    return false;
  }

 private:
  /// The largest share of the norm stays out of the basis, so that the direction keeps its length.
  bool factorize_support() {
    std::vector<int> support;
    double largest = 0;
    for (int j = 0; j < space_.variables(); ++j) {
      const double rate = estimates_[j].rate;
      if (space_.is_free(j)) wrong_[j] = 0;
      if (rate == 0) continue;
      allow(j, rate);
      held_.push_back({j, rate});
      support.push_back(j);
      const double share = space_.weight()[j] * std::abs(rate);
      if (share >= tolerance::barrier_sure) sure_.push_back({j, rate});
      if (share > largest) anchor_ = j;
      largest = std::max(largest, share);
    }
    if (anchor_ < 0) return false;
    std::erase(support, anchor_);
    basis_.factorize(support);
    return true;
  }

  void allow(int variable, double way) {
    if (!space_.is_free(variable)) wrong_[variable] = against(-way);
  }

  [[nodiscard]] std::vector<double> change_from(const std::vector<Term>& terms) const {
    std::vector<double> change(space_.variables());
    for (const auto [variable, rate] : kernel_.direction()) change[variable] = rate;
    for (const auto [variable, rate] : terms) change[variable] -= rate;
    return change;
  }

  [[nodiscard]] double distance_from(const std::vector<Term>& terms) const {
    const std::vector<double> change = change_from(terms);
    double norm = 0;
    for (int j = 0; j < space_.variables(); ++j) norm += space_.weight()[j] * std::abs(change[j]);
    return norm;
  }

  /// A sure entry that the basis has changed beyond recognition, with that change. The basis is
  /// then nearly singular, for lack of an entry that was too small to be seen.
  [[nodiscard]] std::optional<Term> worst_loss() const {
    const std::vector<double> change = change_from(sure_);
    std::optional<Term> worst;
    for (const auto [j, rate] : sure_) {
      if (!basis_.contains(j) || std::abs(change[j]) < std::abs(rate) / 2) continue;
      if (!worst || std::abs(change[j]) > std::abs(worst->value)) worst = {j, change[j]};
    }
    return worst;
  }

  [[nodiscard]] std::optional<Term> worst_offender() const {
    std::optional<Term> worst;
    for (const Term& term : kernel_.direction()) {
      if ((wrong_[term.index] & against(term.value)) == 0) continue;
      if (!worst || std::abs(term.value) > std::abs(worst->value)) worst = term;
    }
    return worst;
  }

  /// Takes the variable out of the basis, and so back to its estimate. Each gets one chance.
  void restore(Term lost) {
    std::erase_if(sure_, [&](const Term& term) { return term.index == lost.index; });
    compute_row(lost);
    const int entering = best_substitute(-1);
    if (entering >= 0) exchange(lost, entering);
  }

  /// Takes the variable out of the basis, and out of the support too, unless one of the support
  /// with more room takes its place. If its own move is the least loss, that is allowed instead.
  bool hold_back(Term offender) {
    compute_row(offender);
    const double rate = std::exchange(estimates_[offender.index].rate, 0);
    const int entering = best_substitute(offender.index);
    if (entering < 0) return false;
    if (std::abs(alpha_[entering] * estimates_[entering].rate) > 2 * std::abs(rate)) {
      estimates_[offender.index].rate = rate;
    } else {
      std::erase_if(held_, [&](const Term& term) { return term.index == offender.index; });
    }
    exchange(offender, entering);
    return true;
  }

  /// alpha_j is how much of a basic variable's excess a unit rise of j undoes.
  void compute_row(Term excess) {
    basis_.solve_leaving(excess.index, solution_);
    std::vector<double> rho(space_.rows());
    double largest = 0;
    for (const auto [row, value] : solution_) {
      rho[row] = excess.value > 0 ? value : -value;
      largest = std::max(largest, std::abs(value));
    }
    for (int j = 0; j < space_.variables(); ++j) {
      const double alpha = basis_.contains(j) ? 0 : space_.columns().dot(j, rho);
      alpha_[j] = std::abs(alpha) > tolerance::projection_pivot * largest ? alpha : 0;
    }
    alpha_[excess.index] = excess.value > 0 ? 1 : -1;
  }

  [[nodiscard]] double loss(int j) const {
    return alpha_[j] > 0 ? estimates_[j].rise_loss : estimates_[j].fall_loss;
  }

  /// How far a variable can move to undo the excess: within its own rate if it is in the support,
  /// and otherwise as far as loses no more steepness than rounding does.
  [[nodiscard]] double room(int j) const {
    if (estimates_[j].rate != 0) return std::abs(estimates_[j].rate);
    return tolerance::sum_rounding / std::max(loss(j), tolerance::harmless * space_.weight()[j]);
  }

  /// The variable that can undo most of the excess. It is nonbasic or `itself`, or -1 if none can.
  [[nodiscard]] int best_substitute(int itself) const {
    int best = -1;
    double most = 0;
    for (int j = 0; j < space_.variables(); ++j) {
      if (alpha_[j] == 0 || j == anchor_ || (basis_.contains(j) && j != itself)) continue;
      const double effect = std::abs(alpha_[j]) * room(j);
      if (effect <= most) continue;
      most = effect;
      best = j;
    }
    return best;
  }

  /// A variable from outside the support changes the prices, so that its own loss becomes 0.
  void exchange(Term excess, int entering) {
    if (estimates_[entering].rate == 0) {
      allow(entering, alpha_[entering]);
      const double step = std::max(loss(entering), 0.0) / std::abs(alpha_[entering]);
      for (int j = 0; j < space_.variables(); ++j) {
        estimates_[j].rise_loss -= step * alpha_[j];
        estimates_[j].fall_loss += step * alpha_[j];
      }
    }
    if (entering == excess.index) return;
    basis_.solve_entering(entering, solution_);
    basis_.exchange(alpha_[entering] * alpha_[excess.index]);
    if (basis_.stale()) basis_.factorize();
  }

  const DirectionSpace& space_;
  std::vector<Estimate> estimates_;
  Kernel& kernel_;
  Basis& basis_;
  std::vector<Blocked> wrong_;  ///< by variable: the ways in which it may not move while basic
  std::vector<double> alpha_;
  PackedVector solution_;
  std::vector<Term> held_;  ///< the support, at its estimates
  std::vector<Term> sure_;  ///< those of them that are too large to be noise
  int anchor_ = -1;
};

}  // namespace

bool project(const DirectionSpace& space, std::vector<Estimate> estimates, Kernel& kernel) {
  return Projection(space, std::move(estimates), kernel).run();
}

}  // namespace circuitlp
