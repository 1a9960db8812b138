#pragma once

#include <string>
#include <string_view>
#include <vector>

// Xpress writes a character that a format cannot hold as a mark and two hexadecimal digits, as in
// oat@20flakes. The mark and an underscore go before a name that looks like a number or a keyword.
namespace circuitlp::io {

inline constexpr char usual_escape_mark = '@';

/// The mark that a comment announces, or 0 if it is another comment.
[[nodiscard]] char escape_mark_in(std::string_view comment);

/// The name as its author gave it. It stays as it is if our own files could not hold that.
[[nodiscard]] std::string unescaped(std::string_view name, char mark = usual_escape_mark);

/// Unescapes each of the distinct names, unless that would make two of them alike.
void unescape_all(std::vector<std::string>& names, char mark);

}  // namespace circuitlp::io
