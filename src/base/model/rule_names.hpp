#pragma once

#include <array>
#include <string_view>

#include "circuitlp/result.hpp"

namespace circuitlp {

/// By Rule, as results spell them.
inline constexpr std::array<const char*, 5> rule_names = {"steepest", "ratio-greedy", "deepest",
                                                          "dantzig", "own"};

[[nodiscard]] inline std::string_view name_of(Rule rule) {
  return rule_names.at(static_cast<std::size_t>(rule));
}

}  // namespace circuitlp
