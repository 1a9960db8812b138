#pragma once

#include <span>
#include <string_view>

#include "io/labels/match.hpp"

namespace circuitlp::io {

/// How surely one of several tables is wanted, from least to most. The costs have the labels of the
/// plan, so only the words around a table can tell.
enum class Claim {
  other_thing,  ///< they speak of costs, capacities or the like
  unsaid,
  mentioned,    ///< they have the family's name, or a word such as "plan", among others
  headed,       ///< a heading or a title is the family's name
  sheet_named,  ///< the sheet has the family's name, or is called "plan"
  weights,      ///< they speak of weights, and those are wanted
};

/// `example` is the key of a name that the table gives.
[[nodiscard]] Claim claim_by(std::span<const Caption> captions, Naming naming,
                             std::string_view example, bool for_weights);

}  // namespace circuitlp::io
