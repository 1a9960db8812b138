#pragma once

#include <algorithm>
#include <initializer_list>
#include <string>
#include <string_view>

/// Small operations on text that no locale affects.
namespace circuitlp::io {

[[nodiscard]] inline bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
[[nodiscard]] inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
[[nodiscard]] inline char to_lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

[[nodiscard]] inline std::string lowered(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), to_lower);
  return lower;
}

[[nodiscard]] inline bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

[[nodiscard]] inline std::string_view trim_left(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  return text;
}

[[nodiscard]] inline std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return trim_left(text);
}

/// Removes the first word from `text` and returns it; empty if there is none.
inline std::string_view take_word(std::string_view& text) {
  text = trim_left(text);
  std::size_t length = 0;
  while (length < text.size() && !is_space(text[length])) ++length;
  const std::string_view word = text.substr(0, length);
  text.remove_prefix(length);
  return word;
}

[[nodiscard]] inline std::string_view first_word(std::string_view text) { return take_word(text); }

/// Whether `text` is `keyword`, in any letter case.
[[nodiscard]] inline bool is_keyword(std::string_view text, std::string_view keyword) {
  return text.size() == keyword.size() &&
         std::equal(text.begin(), text.end(), keyword.begin(),
                    [](char a, char b) { return to_lower(a) == to_lower(b); });
}

[[nodiscard]] inline bool is_one_of(std::string_view text,
                                    std::initializer_list<std::string_view> keywords) {
  return std::any_of(keywords.begin(), keywords.end(),
                     [&](std::string_view keyword) { return is_keyword(text, keyword); });
}

/// Removes `prefix`, in any letter case, and the space around it, if `text` begins with it.
inline bool take_prefix(std::string_view& text, std::string_view prefix) {
  const std::string_view rest = trim_left(text);
  if (!is_keyword(rest.substr(0, prefix.size()), prefix)) return false;
  text = trim_left(rest.substr(prefix.size()));
  return true;
}

[[nodiscard]] inline bool contains(std::string_view text, char c) {
  return text.find(c) != std::string_view::npos;
}

/// `text` for a message: in quotes, cut short if it is long, with control characters escaped.
[[nodiscard]] std::string quote(std::string_view text);

}  // namespace circuitlp::io
