#pragma once

#include <memory>
#include <string>

#include "io/text/byte_source.hpp"

namespace circuitlp::io {

/// The one file in a zip archive, which is given whole because its directory is at its end.
/// Folders, and what systems and editors leave in them, do not count. Throws ReadFault.
[[nodiscard]] std::unique_ptr<ByteSource> open_zip(std::string archive);

}  // namespace circuitlp::io
