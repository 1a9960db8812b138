#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"
#include "base/model/blocked.hpp"
#include "base/model/norm.hpp"
#include "circuitlp/model.hpp"
#include "walk/directions/reduction.hpp"

namespace circuitlp {

/// The directions of a model as the oracles see them: the solutions g of [A -I] g = 0, reduced and
/// scaled, with slope cost'g and norm sum_j weight_j |g_j|.
///
/// Each variable here stands for its members, the variables of z = (x, Mx) that move in proportion
/// to it. The slope and the norm are those of the model's own direction, so the steepest circuit is
/// the model's too. A logical with no members is fixed; a structural with weight 0 is free.
class DirectionSpace {
 public:
  /// `blocked` is by variable of z, at any feasible point. If the variables are `kept_apart`, each
  /// has one member, and none counts as free.
  DirectionSpace(const Model& model, std::span<const Blocked> blocked, const Norm& norm,
                 bool kept_apart = false);

  [[nodiscard]] const Columns& columns() const { return columns_; }
  [[nodiscard]] int rows() const { return columns_.rows; }
  [[nodiscard]] int variables() const { return columns_.variables(); }
  /// To be minimised.
  [[nodiscard]] std::span<const double> cost() const { return cost_; }
  [[nodiscard]] std::span<const double> weight() const { return weight_; }
  /// Near the geometric mean of the nonzero costs.
  [[nodiscard]] double typical_cost() const { return typical_cost_; }
  /// The slope of a direction over its norm.
  [[nodiscard]] double steepness(std::span<const Term> direction) const;

  /// z_index moves by `value` times the variable's move.
  [[nodiscard]] std::span<const Term> members(int variable) const {
    return {members_.data() + member_start_[variable],
            members_.data() + member_start_[variable + 1]};
  }
  [[nodiscard]] bool is_fixed(int variable) const { return members(variable).empty(); }
  [[nodiscard]] bool is_free(int variable) const {
    return !kept_apart_ && weight_[variable] == 0 && !is_fixed(variable);
  }
  /// How the variable is blocked when the variables of z are blocked like this.
  [[nodiscard]] Blocked blocked(int variable, std::span<const Blocked> of_z) const {
    Blocked joint = is_fixed(variable) ? no_move : 0;
    for (const Term& member : members(variable)) joint |= times(of_z[member.index], member.value);
    return joint;
  }

  /// A set of variables as variables of z, which outlast this space, and back. On the way back,
  /// those that have no counterpart are left out.
  [[nodiscard]] std::vector<int> to_model(std::span<const int> variables) const;
  [[nodiscard]] std::vector<int> from_model(std::span<const int> of_z) const;

  /// The model's row duals, for minimising, from the prices of the rows here.
  [[nodiscard]] std::vector<double> row_duals(std::span<const double> prices,
                                              std::span<const Blocked> of_z) const;
  /// By variable of z, whether it is basic, given the basis here and its prices.
  [[nodiscard]] std::vector<std::uint8_t> whole_basis(std::span<const int> basis,
                                                      std::span<const double> prices,
                                                      std::span<const Blocked> of_z) const;

 private:
  [[nodiscard]] std::vector<double> lift(std::span<const double> prices,
                                         std::span<const Blocked> of_z,
                                         std::span<std::uint8_t> is_basic) const;
  [[nodiscard]] std::vector<Reduction::Image> reduce(const Model& model,
                                                     std::span<const Blocked> blocked,
                                                     const Norm& norm);
  void gather_members(const Norm& norm, std::span<const Reduction::Image> images,
                      std::span<const double> scale);

  ReductionLog log_;
  int model_columns_;
  bool kept_apart_;
  Columns columns_;
  std::vector<double> cost_;
  std::vector<double> weight_;
  double typical_cost_ = 1;
  std::vector<double> row_scale_;
  std::vector<int> origin_;       ///< by variable: the variable of z whose column it has
  std::vector<int> variable_of_;  ///< by variable of z; -1 if it is fixed
  std::vector<int> member_start_;
  Buffer<Term> members_;
};

}  // namespace circuitlp
