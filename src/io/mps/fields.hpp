#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace circuitlp::io {

/// The six fields of an MPS data line. An absent field is empty.
struct MpsFields {
  struct Pair {
    std::string_view name;
    std::string_view number;
  };

  std::string_view type;
  std::string_view name;  ///< of a row in ROWS, a column in COLUMNS, and elsewhere a set
  std::array<Pair, 2> pairs;
};

/// The first words of a line: one more than any data line has.
struct MpsWords {
  explicit MpsWords(std::string_view line);

  /// Drops the comment that a later word beginning with '$' opens; false if there is none.
  bool drop_comment();

  std::array<std::string_view, 7> word;
  std::size_t count = 0;
};

/// Cuts a line at the columns of fixed MPS; nothing if it has text between the fields.
[[nodiscard]] std::optional<MpsFields> fixed_fields(std::string_view line);

/// A quick test that is true of every line that fixed_fields accepts.
[[nodiscard]] bool may_be_fixed(std::string_view line);

/// Like other solvers we add a range to its right-hand side in double precision. But some pairs of
/// doubles are no double apart, so a range with more digits than this is added exactly.
inline constexpr int rounded_range_digits = 17;

}  // namespace circuitlp::io
