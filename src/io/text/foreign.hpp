#pragma once

#include <string_view>

/// Files that users bring and we do not read. These throw ReadFault with what the file is and what
/// to do, and return if they do not know it.
namespace circuitlp::io {

/// By the first bytes of a file.
void refuse_foreign_start(std::string_view start);

/// By the name of a member of a zip archive, which is what a workbook or a document is.
void refuse_foreign_member(std::string_view name);

}  // namespace circuitlp::io
