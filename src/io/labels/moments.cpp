#include "io/labels/moments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <optional>

#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

constexpr int no_part = -1;

int part_of(std::string_view word) {
  return word.size() <= 4 && is_digits(word) ? std::stoi(std::string(word)) : no_part;
}

int month_of(std::string_view word) {
  constexpr auto months = std::to_array<std::string_view>(
      {"january", "february", "march", "april", "may", "june", "july", "august", "september",
       "october", "november", "december"});
  const auto* found = std::ranges::find_if(months, [&](std::string_view month) {
    return word.size() >= 3 && is_keyword(word, month.substr(0, word.size()));
  });
  return found == months.end() ? no_part : static_cast<int>(found - months.begin()) + 1;
}

struct TimeOfDay {
  int hour = 0;
  int minute = 0;
  int second = 0;
};

std::optional<TimeOfDay> time_of(std::string_view text) {
  const Words words(text);
  std::size_t parts = words.size();
  const bool has_half = parts > 0 && is_one_of(words[parts - 1], {"am", "pm"});
  parts -= has_half ? 1 : 0;
  if (parts != 2 && parts != 3) return std::nullopt;
  TimeOfDay time = {part_of(words[0]), part_of(words[1]), parts == 3 ? part_of(words[2]) : 0};
  if (std::min({time.hour, time.minute, time.second}) < 0) return std::nullopt;
  if (has_half) time.hour = time.hour % 12 + (is_keyword(words[parts], "pm") ? 12 : 0);
  return time;
}

/// Each as 2026-01-05.
std::vector<Spelling> dates_of(std::string_view text) {
  const Words words(text);
  std::vector<Spelling> dates;
  // A cell that has lost its format shows a count of days, which is taken from 1982 to 2064.
  if (text.size() == 5 && is_digits(text) && text >= "30000" && text < "60000") {
    const std::chrono::year_month_day date =
        std::chrono::sys_days(std::chrono::year(1899) / 12 / 30) +
        std::chrono::days(std::stoi(std::string(text)));
    dates.push_back(
        {fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()))});
  }
  if (words.size() != 3) return dates;
  const auto add = [&](std::string_view year, int month, int day, DateOrder order) {
    if (month < 1 || month > 12 || day < 1 || day > 31 || !is_digits(year)) return;
    if (year.size() != 2 && year.size() != 4) return;
    dates.push_back(
        {fmt::format("{}{}-{:02}-{:02}", year.size() == 2 ? "20" : "", year, month, day),
         month == day ? DateOrder::either : order});
  };
  const int first = part_of(words[0]);
  const int second = part_of(words[1]);
  if (first == no_part) {
    add(words[2], month_of(words[0]), second, DateOrder::either);
  } else if (second == no_part) {
    add(words[2], month_of(words[1]), first, DateOrder::either);
  } else if (words[0].size() == 4) {
    add(words[0], second, part_of(words[2]), DateOrder::either);
  } else if (words.gap(1) == words.gap(2) && is_one_of(words.gap(1), {"/", "-", "."})) {
    add(words[2], second, first, DateOrder::day_first);
    if (words.gap(1) != "." && first != second)
      add(words[2], first, second, DateOrder::month_first);
  }
  return dates;
}

}  // namespace

std::vector<Spelling> spellings_of_moment(std::string_view label) {
  std::vector<Spelling> all;
  const auto add = [&](std::string text, DateOrder order) {
    if (text != label) all.push_back({std::move(text), order});
  };
  const std::size_t colon = label.find(':');
  const bool has_time = colon != std::string_view::npos;
  const std::size_t start = has_time ? label.find_last_of(" T", colon) + 1 : label.size();
  const std::optional<TimeOfDay> time = has_time ? time_of(label.substr(start)) : TimeOfDay();
  if (!time) return all;
  const std::string minutes = fmt::format("{:02}:{:02}", time->hour, time->minute);
  const std::string seconds = fmt::format("{}:{:02}", minutes, time->second);
  if (has_time && start == 0) {
    add(seconds, DateOrder::either);
    if (time->second == 0) add(minutes, DateOrder::either);
    if (time->second == 0 && minutes[0] == '0') add(minutes.substr(1), DateOrder::either);
    return all;
  }
  for (const Spelling& date : dates_of(label.substr(0, has_time ? start - 1 : start))) {
    if (seconds == "00:00:00") add(date.text, date.order);
    add(date.text + ' ' + seconds, date.order);
    add(date.text + 'T' + seconds, date.order);
    if (time->second == 0) add(date.text + ' ' + minutes, date.order);
  }
  return all;
}

}  // namespace circuitlp::io
