#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "walk/oracle/parametric/parametric.hpp"
#include "walk/oracle/parametric/screen.hpp"

namespace circuitlp {

/// The rule of steepest descent, in which -lambda is the steepest slope. Any large lambda is a
/// valid place to be, so its way out of numerical trouble is to raise lambda, at last to infinity.
///
/// On a wide model it pivots on the columns that are near their limits. It gives no answer until a
/// Screen has proved the prices feasible for the others as well.
class SteepestOracle final : public ParametricOracle {
 public:
  /// Any `basis` will do. The nearer its prices are to an optimum's, the lower lambda begins.
  SteepestOracle(const DirectionSpace& space, std::span<const Blocked> blocked, Watch& watch,
                 std::vector<int> basis = {});

  bool settle_for(double share) override;
  void set_blocked(int variable, Blocked blocked) override;
  [[nodiscard]] double steepest_possible() const override { return share_ < 1 ? lambda_ : 0; }

 private:
  struct Totals {
    std::int64_t work = 0;
    std::int64_t row_work = 0;
    std::int64_t directions = 0;
    std::int64_t row_nonzeros = 0;
  };
  /// A basis whose prices are feasible for all the columns. Steps leave them so.
  struct Proved {
    struct State {
      double signed_weight;
      double edge_weight;
    };
    std::vector<int> basic;
    std::vector<State> states;
    double lambda = infinity;
    std::int64_t work = 0;
  };

  void start_again() override;
  void price_again() override { start_again(); }
  void mend_prices() override;
  [[nodiscard]] bool turn_all() override;
  [[nodiscard]] bool give_way() override;
  void review() override;
  [[nodiscard]] bool holds_for_all(double lambda) override;

  [[nodiscard]] Totals totals() const { return {work(), set_.work(), directions_, row_nonzeros_}; }
  [[nodiscard]] std::int64_t least_count() const;
  void narrow();
  void widen();
  void save_proved();
  [[nodiscard]] bool go_back();

  std::optional<Screen> screen_;  ///< while the set is not whole
  Proved proved_;
  /// The next sweep must not drop the columns that were missed, or it could all happen again.
  bool has_gone_back_ = false;
  std::vector<int> needed_;
  double count_ = 0;             ///< of the structurals that the next set is to have
  std::int64_t sweep_work_ = 0;  ///< of the last sweep
  std::int64_t row_work_at_sweep_ = 0;
  Totals judged_;  ///< when the worth of a set was last judged
  /// The work for each nonzero in the rows of B^-1, just before the set was narrowed.
  double whole_work_ = 0;
  std::int64_t next_trial_ = 0;  ///< in work
};

}  // namespace circuitlp
