#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/labels/match.hpp"

/// A plan that has most of a family, and none of the columns with some label, may have lost a line.
namespace circuitlp::io {

struct LeftOut {
  std::string label;  ///< as the names spell it
  std::string example;
  std::size_t columns = 0;
  std::size_t other_labels = 0;  ///< that are left out as well

  [[nodiscard]] std::string warning() const;
};

/// For a table, whose labels say where each one ends in a name. `missing` numbers the names that
/// the plan lacks.
[[nodiscard]] std::optional<LeftOut> label_left_out(const NameIndex& names, const Match& match,
                                                    std::span<const int> missing);

/// For a list of whole names, where a label is told by a word that only the missing names have.
/// It must be in two of them, since a list may well leave out one column that is 0.
[[nodiscard]] std::optional<LeftOut> word_left_out(std::span<const std::string> names,
                                                   const std::vector<bool>& is_missing);

}  // namespace circuitlp::io
