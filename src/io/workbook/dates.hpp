#pragma once

#include <optional>
#include <string>
#include <string_view>

/// A workbook stores a date as a count of days, which only the cell's format tells from a number.
namespace circuitlp::io {

/// What a format shows of a count of days.
enum class Shown { number, date, time_of_day };

[[nodiscard]] Shown shown_by_built_in(int format);
/// For a format such as "dd/mm/yyyy" or "#,##0.00".
[[nodiscard]] Shown shown_by(std::string_view format);

/// Nothing if the count is outside the calendar.
[[nodiscard]] std::optional<std::string> date_text(double days, Shown shown, bool counts_from_1904);

}  // namespace circuitlp::io
