#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

// A basis as a status for each variable of z, and as the list of those that are basic.
namespace circuitlp {

/// By BasisStatus, as results spell them.
inline constexpr std::array<std::string_view, 4> basis_status_names = {"basic", "lower", "upper",
                                                                       "between"};

[[nodiscard]] constexpr BasisStatus status_of(bool is_basic, bool at_lower, bool at_upper) {
  using enum BasisStatus;
  constexpr std::array table = {between, upper, lower, lower, basic, basic, basic, basic};
  return table[4 * unsigned{is_basic} + 2 * unsigned{at_lower} + unsigned{at_upper}];
}

[[nodiscard]] std::vector<int> basic_variables(std::span<const BasisStatus> statuses);

/// Whether every nonbasic variable is on a bound, if it has one.
[[nodiscard]] bool is_of_a_vertex(const Model& model, std::span<const BasisStatus> statuses);

/// With these variables basic, and each other one as it stands at the point x.
[[nodiscard]] std::vector<BasisStatus> statuses_at(const Model& model, std::span<const double> x,
                                                   std::span<const int> basic);

/// The basis of all rows, with no point.
[[nodiscard]] Guess basis_of_rows(const Model& model);
/// The point x with these variables basic, and the others wherever x has them.
[[nodiscard]] Guess guess_at(const Model& model, std::vector<double> x, std::span<const int> basic);

}  // namespace circuitlp
