#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "engine/methods/simplex/model_simplex.hpp"

namespace circuitlp {

/// Solves a wide model through a working set of its columns, while the others rest where they are.
///
/// A round solves the set's own small LP, and prices every column with its duals, or with its
/// Farkas multipliers. The best ones join the set, and the worst leave.
class Sifter {
 public:
  using Outcome = SimplexOutcome;

  /// Whether a set would leave out enough columns to pay for its rounds.
  [[nodiscard]] static bool pays(const Model& model);

  /// `model` must outlive it. `zero` is as for ModelSimplex::minimize_by_dual; without it, the
  /// first feasible point is the end. The guess must have a basis, which is the first set. The
  /// search for a feasible point adds a random sample to that.
  Sifter(const Model& model, std::optional<double> zero, const Guess& from);

  /// If it is stopped, the next call goes on from there. It ends when no column would gain.
  Outcome run(Watch& watch, const ShouldStop& should_stop);

  /// These are as of the last round, and in terms of the whole model, as for ModelSimplex.
  [[nodiscard]] const std::vector<double>& x() const { return x_; }
  [[nodiscard]] const std::vector<double>& y() const { return y_; }
  [[nodiscard]] const std::vector<int>& basic() const { return basic_; }
  /// In the model's own sense, once x() is feasible.
  [[nodiscard]] std::optional<double> objective() const { return objective_; }

  [[nodiscard]] std::int64_t pivots() const {
    return pivots_ + (simplex_ ? simplex_->pivots() : 0);
  }
  [[nodiscard]] std::int64_t work() const { return work_ + (simplex_ ? simplex_->work() : 0); }

 private:
  enum class Stage : std::uint8_t { dual, confined, vertex, primal };

  void load(Watch& watch);
  Outcome solve_part(const ShouldStop& should_stop);
  void take_solution(bool is_feasible);
  /// Returns false if no column would gain.
  bool renew_set(bool with_cost);

  const Model& model_;
  std::optional<double> zero_;
  std::vector<int> set_;
  std::vector<std::uint8_t> is_in_set_;
  Model part_;
  std::unique_ptr<ModelSimplex> simplex_;  ///< during a round
  Stage stage_ = Stage::dual;
  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<int> basic_;
  std::optional<double> objective_;
  bool has_gained_ = false;  ///< in the last round
  int rounds_ = 0;
  std::int64_t pivots_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace circuitlp
