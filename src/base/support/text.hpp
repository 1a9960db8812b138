#pragma once

#include <string>
#include <string_view>

namespace circuitlp {

/// A name as it may be shown on a terminal or in a message: valid UTF-8, in which each byte of a
/// control character or of an invalid sequence is written as \xNN.
[[nodiscard]] std::string printable(std::string_view name);

}  // namespace circuitlp
