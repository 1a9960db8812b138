#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/point/builder.hpp"
#include "io/point/grid.hpp"

namespace circuitlp::io {

/// A number as a spreadsheet shows it, such as "($1,250.50)" or "12,5 %", as a plain decimal.
/// Nothing if it is no number with this decimal mark, a point or a comma.
[[nodiscard]] std::optional<std::string> plain_decimal(std::string_view text, char mark);

/// A fraction of whole numbers, such as "-43/22", as the nearest double. Other text stays as it is.
[[nodiscard]] std::string without_fraction(std::string_view text);

/// Whether the text is two whole numbers with a slash between them.
[[nodiscard]] bool is_fraction(std::string_view text);
[[nodiscard]] bool is_year(std::string_view text);
/// Whether it is a fraction such as 03/04, 12/2026 or 2025/26.
[[nodiscard]] bool may_be_date(std::string_view text);

/// Whether the text is what a spreadsheet has in place of a value: an error such as #REF!, or a
/// formula that was never calculated.
[[nodiscard]] bool is_spreadsheet_fault(std::string_view text);
[[nodiscard]] bool is_dash(std::string_view text);
/// Why the text is no number, with what to do about a date, an error or a formula.
[[nodiscard]] std::string why_no_value(std::string_view text);

/// Whether the text is a number with either decimal mark.
[[nodiscard]] bool is_amount(std::string_view text);

/// The decimal mark of a table's values, which the values tell if they can, and otherwise the
/// table's separator. Warns if a value may be a thousand times what it is taken for, and throws
/// InputError if the values need both marks.
[[nodiscard]] char decimal_mark(std::span<const Cell* const> values, char separator,
                                PointBuilder& point);

/// A cell's number for PointBuilder::set. Text that is no number stays as it is, for the message.
[[nodiscard]] std::string decimal_of(const Cell& cell, char mark, char separator);

}  // namespace circuitlp::io
