#pragma once

#include <string>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// Rows, or columns, whose names differ only in their indices: numbers, and what is in brackets.
struct NameGroup {
  std::string pattern;       ///< the name, with * for each index that varies, such as "flow(*)"
  std::vector<int> members;  ///< those whose shape is rarest in the group first
};

/// The rows of a conflict_model(), or its columns that have a bound, the smallest groups first.
/// A large conflict's cause is usually the one constraint that is not like the others.
[[nodiscard]] std::vector<NameGroup> name_groups(const Model& system, bool of_rows);

}  // namespace circuitlp
