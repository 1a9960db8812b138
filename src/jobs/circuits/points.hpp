#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/rational/rational_model.hpp"

// The caller's points and directions: checked, and made exact.
namespace circuitlp::exact {

/// A vector by column, as the caller gave it.
struct Given {
  /// `called` is its name in messages. These throw InputError for anything but finite numbers.
  Given(const Model& model, std::span<const double> numbers, std::string called);
  Given(const Model& model, std::span<const std::string> numbers, std::string called);

  std::string name;
  std::vector<double> rounded;
  std::vector<Rational> values;
  bool from_doubles = false;  ///< so that a long decimal may have been rounded
};

/// The point itself, or a repair if it is infeasible by rounding alone. Throws InputError for any
/// other, naming the worst constraint.
[[nodiscard]] std::vector<double> rounded_point(const Model& model, const Given& point,
                                                std::vector<std::string>& warnings, Watch& watch);

/// z = (x, Mx) for the same point, exactly feasible. One that rounding has moved off its face is
/// put back on it, with a warning.
[[nodiscard]] std::vector<Rational> exact_point(const RationalModel& model, const Given& point,
                                                std::vector<std::string>& warnings, Watch& watch);

}  // namespace circuitlp::exact
