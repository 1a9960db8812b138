#pragma once

#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/model/norm.hpp"
#include "base/rational/rational_model.hpp"
#include "circuitlp/circuits.hpp"

// The sign-compatible circuits that lead from one point to another, checked and steepest first.
// The polyhedron has no line, and the points agree on its equalities.
namespace circuitlp::exact {

/// The result of a decomposition has failed its check.
class FailedCheck : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Such as "row R09", for a variable of z.
[[nodiscard]] std::string variable_name(const Model& model, int j);

/// For points by column. Throws FailedCheck, as `check_further` may if it is set.
[[nodiscard]] std::vector<Decomposition::Term> rounded_terms(
    const Model& model, std::span<const double> from, std::span<const double> to,
    const std::function<void(const std::vector<Decomposition::Term>&)>& check_further,
    Watch& watch);

/// For the change of z between the points. Throws FailedCheck.
[[nodiscard]] std::vector<Decomposition::Term> exact_terms(const RationalModel& model,
                                                           std::span<const Rational> change,
                                                           Watch& watch);

/// A multiple of a circuit, which is by column and in coprime integers. It is measured in the
/// paper's norm, unless another is given.
[[nodiscard]] Decomposition::Term term_of(const RationalModel& model,
                                          const Sparse<Integer>& circuit, const Rational& multiple,
                                          const Norm* other_norm = nullptr);

}  // namespace circuitlp::exact
