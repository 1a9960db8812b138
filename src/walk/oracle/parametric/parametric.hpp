#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "base/linalg/basis.hpp"
#include "base/linalg/pivot_row.hpp"
#include "base/linalg/sparse.hpp"
#include "walk/directions/direction_oracle.hpp"
#include "walk/directions/direction_space.hpp"
#include "walk/oracle/parametric/breakpoints.hpp"
#include "walk/oracle/parametric/candidate.hpp"
#include "walk/oracle/parametric/edge_weights.hpp"
#include "walk/oracle/parametric/working_set.hpp"

namespace circuitlp {

/// The dual simplex method for the direction LP, run on an m x m basis of [A -I] alone.
///
/// It keeps prices that prove that no feasible direction is steeper than -lambda. Each basic
/// variable has a side s: +1 or -1, with its reduced cost at the limit -lambda s w, or 0 for a
/// placeholder with reduced cost 0. One iteration:
///  1. Lower lambda to the largest breakpoint, that of the nonbasic variable q.
///  2. Form q's circuit. If each basic variable in it moves to its side and is not blocked, its
///     slope is -lambda, so it is a steepest circuit.
///  3. Otherwise exchange q for an offender.
///
/// A variable that merely moves to its wrong side leaves the circuit feasible, and makes its norm
/// larger than its denominator. While their ratio is at least the share, only blocked ones offend.
///
/// A step changes only which sides are blocked, and the prices stay feasible, so one run serves the
/// whole walk. With every side 0, any basis that holds the free variables is feasible for a large
/// lambda, so the start needs no Phase I.
///
/// SteepestOracle and AnchoredOracle are the two rules that run on it.
class ParametricOracle : public DirectionOracle {
 public:
  Answer find(Watch& watch) override;
  void heed(Watch& watch) override { basis_.heed(&watch); }
  void limit_work(std::int64_t work) override {
    work_limit_ = work;
    next_poll_ = std::min(next_poll_, work);
  }
  [[nodiscard]] std::span<const Term> direction() const override { return direction_; }
  /// By row: the y of the reduced costs at lambda, with the weights as they are or as perturbed.
  [[nodiscard]] std::vector<double> prices_at(double lambda, bool as_perturbed = false);

  [[nodiscard]] std::vector<double> prices() override { return prices_at(0); }
  [[nodiscard]] std::vector<double> latest_prices() override {
    const Basis::Aside aside(basis_);
    return prices_at(lambda_ < infinity ? lambda_ : 0);
  }
  void set_blocked(int variable, Blocked blocked) override;
  bool insist_on(int variable) override;
  bool sharpen() override;
  [[nodiscard]] std::int64_t pivots() const override { return pivots_; }
  [[nodiscard]] std::vector<int> basis() const override;
  [[nodiscard]] std::int64_t work() const override {
    return basis_.work() + set_.work() + edges_.work() + work_;
  }

  [[nodiscard]] double lambda() const { return lambda_; }

 protected:
  /// `blocked` is by variable of `space`, which must outlive the oracle. `hint` is a set of
  /// variables to start the basis from.
  ParametricOracle(const DirectionSpace& space, std::span<const Blocked> blocked,
                   std::span<const int> hint, Watch& watch);

  // ---- What a rule decides ----

  /// The basis is lost, or the pivots cycle.
  virtual void start_again() = 0;
  /// Rounding has carried the candidate's price past its limit.
  virtual void mend_prices() = 0;
  /// The factors are fresh, and the tolerance on the prices is tighter.
  virtual void price_again() = 0;
  /// Whether the candidate, with this gain, is taken whatever its breakpoint.
  [[nodiscard]] virtual bool comes_first(double /*gain*/) const { return false; }
  /// What counts as none: the gain of the candidate's circuit, its price's excess over its limit,
  /// and an entry of it.
  [[nodiscard]] virtual double gain_noise() const { return 0; }
  [[nodiscard]] virtual double price_noise() const { return 0; }
  [[nodiscard]] virtual double entry_noise() const { return 0; }
  /// A candidate's gain has turned out to be little more than this error in its prices.
  virtual void note_noise(double /*error*/) {}
  /// After one offender has changed sides: whether the rule has been rid of the rest with no pivot.
  [[nodiscard]] virtual bool turn_all() { return false; }
  /// Lambda has stopped falling, and the candidate is past its limit: whether the rule has moved
  /// that limit out of the way, and dropped the candidate.
  [[nodiscard]] virtual bool give_way() { return false; }
  /// Every so often, between pivots: the rule may change the working set.
  virtual void review() {}
  /// Before each answer: whether the prices at this lambda are feasible for the variables outside
  /// the working set. If not, the rule has gone back to prices that are.
  [[nodiscard]] virtual bool holds_for_all(double /*lambda*/) { return true; }

  /// Restarts without a step after which the oracle gives up.
  static constexpr int most_troubles = 20;
  static constexpr int few_pivots = 10;

  [[nodiscard]] PivotRow& row() { return set_.row(); }
  /// While nonbasic. A fixed logical never enters, but its prices are its row's, which prove a set.
  [[nodiscard]] bool keeps_prices(int variable) const {
    return !space_.is_fixed(variable) || !set_.is_whole();
  }
  void make_placeholders();
  void fill_set();
  void admit_free_variables();
  [[nodiscard]] bool admit(int q, bool may_swap);
  void compute_prices();
  /// y += B^-T b, for b given by basic variable.
  template <class Entry>
  void add_prices(std::vector<double>& y, Entry entry_of) {
    right_side_.clear();
    basis_.for_each([&](int j) {
      const double entry = entry_of(j);
      right_side_.push_if(entry != 0, j, entry);
    });
    add_solution(y);
  }
  void add_solution(std::vector<double>& y);
  /// What a unit move to this side adds to the norm, or to the change.
  [[nodiscard]] double weight_of(int variable, double side) const {
    const std::int8_t away = variables_[variable].away;
    double weight = weight_[variable];
    if (!side_shares_.empty())
      weight *= side_shares_[variable][(away != 0 ? away : side) > 0 ? 1 : 0];
    return side * away < 0 ? -weight : weight;
  }
  void open_sides(int variable);
  void close_sides(int variable) { breakpoints_.set_weights(variable, infinity, infinity); }
  void set_side(int variable, double signed_weight);
  void refactorize();
  void break_stall();

  bool choose_candidate();
  [[nodiscard]] bool may_be_greedy() const;
  void drop_candidate();
  void scan_column();
  [[nodiscard]] bool accept_candidate();
  void find_offender();
  [[nodiscard]] int worst_significant_offender() const;
  void pivot();
  void turn_around(Term offender, double r_step, double h_step);
  [[nodiscard]] bool pivot_is_sound(Term& entry);
  [[nodiscard]] bool confirm_gain();
  void write_direction();
  [[nodiscard]] bool refine_column();

  const DirectionSpace& space_;
  const Columns& columns_;
  std::vector<int> free_;
  Basis basis_;
  WorkingSet set_;
  Breakpoints breakpoints_;
  Aligned<VariableState> variables_;
  EdgeWeights edges_;
  std::vector<double> weight_;  ///< the space's weights, perturbed to break ties
  /// By variable, the shares of its weight that count below and above its anchor. Empty if all
  /// are 1.
  std::vector<std::array<double, 2>> side_shares_;

  double share_ = 1;  ///< of the best steepness, which a circuit needs
  /// The share of its weight that a variable may lack and still have a side.
  double side_slack_ = tolerance::tie_break;
  double lambda_ = infinity;
  Candidate candidate_;  ///< whose B^-1 a_q is in column_
  int line_ = -1;        ///< a free variable whose circuit is a line along which the cost changes
  int insisted_ = -1;    ///< an offender that may not be excused
  PackedVector column_;
  Buffer<int> offenders_;  ///< places in column_
  PackedVector rho_;
  PackedVector direction_;
  PackedVector right_side_;
  PackedVector solution_;
  std::vector<double> by_row_;  ///< zero between uses
  Buffer<double> by_variable_;
  std::vector<double> cost_prices_;
  std::vector<double> weight_prices_;

  std::int64_t pivots_ = 0;
  std::int64_t directions_ = 0;
  std::int64_t row_nonzeros_ = 0;  ///< of the rows of B^-1, over all pivots
  std::int64_t pivots_at_prices_ = 0;
  std::int64_t pivots_at_progress_ = 0;
  std::int64_t pivots_at_fall_ = 0;  ///< of lambda
  std::int64_t work_ = 0;
  std::int64_t work_limit_ = std::numeric_limits<std::int64_t>::max();
  std::int64_t next_poll_ = 0;  ///< in work
  int wrong_side_pivots_ = 0;   ///< since the last direction
  int troubles_ = 0;            ///< restarts since the last step
};

}  // namespace circuitlp
