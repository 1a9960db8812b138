#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/rational/modular.hpp"
#include "base/rational/numbers.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp::exact {

/// A model in exact numbers, seen through z = (x, Mx) like Stacked. The equations [M -I] z = 0 are
/// kept with each row multiplied up to integers. The model must outlive it.
class RationalModel {
 public:
  /// The model must be valid. Throws InputError for an invalid literal.
  explicit RationalModel(const Model& model);

  [[nodiscard]] const Model& rounded() const { return model_; }
  [[nodiscard]] int columns() const { return model_.columns(); }
  [[nodiscard]] int rows() const { return model_.rows(); }
  [[nodiscard]] int size() const { return columns() + rows(); }

  [[nodiscard]] const Sparse<Integer>& column(int j) const { return equations_[j]; }
  /// The bound that z_j meets when it moves to this side, if there is one.
  [[nodiscard]] const std::optional<Rational>& bound(int j, int side) const {
    return side > 0 ? upper_[j] : lower_[j];
  }
  /// By variable of z, in the model's own sense.
  [[nodiscard]] const std::vector<Rational>& cost() const { return cost_; }
  [[nodiscard]] Rational objective(std::span<const Rational> z) const;

  [[nodiscard]] bool is_free(int j) const { return !lower_[j] && !upper_[j]; }
  [[nodiscard]] bool is_fixed(int j) const { return lower_[j] && lower_[j] == upper_[j]; }
  /// How many rows of B the bounds of z_j make.
  [[nodiscard]] int weight(int j) const { return weight_[j]; }
  [[nodiscard]] bool is_at(int j, int side, const Rational& value) const {
    return bound(j, side) && *bound(j, side) == value;
  }
  /// The side on which the value is beyond the bounds of z_j, or 0.
  [[nodiscard]] int excess(int j, const Rational& value) const;

  /// z = (x, Mx).
  [[nodiscard]] std::vector<Rational> values(std::span<const Rational> x) const;
  /// The nonzeros of z = (g, Mg) in ascending order, for a g in ascending order.
  [[nodiscard]] Sparse<Rational> change(const Sparse<Integer>& g) const;
  /// ||Bg||_1 and cost'g, of a change(g).
  [[nodiscard]] Rational norm(const Sparse<Rational>& change) const;
  [[nodiscard]] Rational gain(const Sparse<Rational>& change) const;

  /// The x on the given columns that leave the given rows unchanged, both in ascending order:
  /// `most` independent ones, or a whole basis if that is fewer.
  [[nodiscard]] std::vector<Sparse<Integer>> kernel(std::span<const int> of_columns,
                                                    std::span<const int> of_rows, int most,
                                                    Watch& watch) const;
  /// A sentence that names a line of the polyhedron, if it has one.
  [[nodiscard]] std::optional<std::string> line(Watch& watch) const;

  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void apply(const Literal& literal, std::vector<Sparse<Rational>>& matrix);
  void clear_denominators(const std::vector<Sparse<Rational>>& matrix);

  const Model& model_;
  std::vector<Sparse<Integer>> equations_;  ///< by variable
  std::vector<Integer> multiplier_;         ///< by row
  std::vector<std::optional<Rational>> lower_;
  std::vector<std::optional<Rational>> upper_;
  std::vector<int> weight_;
  std::vector<Rational> cost_;
  Rational offset_;
  std::vector<std::string> warnings_;
};

}  // namespace circuitlp::exact
