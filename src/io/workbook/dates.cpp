#include "io/workbook/dates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "io/text/words.hpp"

namespace circuitlp::io {

Shown shown_by_built_in(int format) {
  const auto is_in = [&](int first, int last) { return first <= format && format <= last; };
  if (is_in(18, 21) || is_in(45, 47)) return Shown::time_of_day;
  return is_in(14, 22) || is_in(27, 36) || is_in(50, 58) ? Shown::date : Shown::number;
}

Shown shown_by(std::string_view format) {
  std::string codes;
  for (std::size_t at = 0; at < format.size(); ++at) {
    const char c = format[at];
    if (c == '"' || c == '[') {
      at = std::min(format.find(c == '[' ? ']' : c, at + 1), format.size());
    } else if (contains("\\_*", c)) {
      ++at;
    } else {
      codes += to_lower(c);
    }
  }
  const auto has = [&](const char* any) { return codes.find_first_of(any) != std::string::npos; };
  if (codes.find("general") != std::string::npos || has("#?") || (has("0") && !has(":"))) {
    return Shown::number;
  }
  if (has("dy")) return Shown::date;
  if (has("hs:")) return Shown::time_of_day;
  return has("m") ? Shown::date : Shown::number;
}

std::optional<std::string> date_text(double days, Shown shown, bool counts_from_1904) {
  constexpr double days_to_year_10000 = 2'958'466;
  constexpr long day = 24L * 60 * 60;
  if (shown == Shown::number || days < 0 || days >= days_to_year_10000) return std::nullopt;
  const long seconds = std::lround(days * day);
  const long of_day = shown == Shown::date ? seconds % day : seconds;
  const std::string time =
      fmt::format("{:02}:{:02}:{:02}", of_day / 3600, of_day / 60 % 60, of_day % 60);
  if (shown == Shown::time_of_day) return time;
  using std::chrono::year;
  const std::chrono::sys_days first = counts_from_1904 ? year(1904) / 1 / 1 : year(1899) / 12 / 30;
  const std::chrono::year_month_day date = first + std::chrono::days(seconds / day);
  return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     of_day == 0 ? "" : ' ' + time);
}

}  // namespace circuitlp::io
