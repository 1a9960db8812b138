// Feeds the reader of workbooks. A change to a zip archive would only break its checksum, so the
// input is the XML of its parts, with a form feed between them, and is packed here.

#include <zlib.h>

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "any_point.hpp"

namespace {

constexpr auto parts = std::to_array<std::string_view>(
    {"xl/a.xml", "xl/b.xml", "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml",
     "xl/_rels/workbook.xml.rels"});

std::string bytes_of(std::size_t number, int count) {
  std::string bytes;
  for (; count > 0; --count, number >>= 8U) bytes += static_cast<char>(number);
  return bytes;
}

std::string archive_of(std::string_view input) {
  std::string members;
  std::string directory;
  for (const std::string_view name : parts) {
    const std::string_view part = input.substr(0, input.find('\f'));
    input.remove_prefix(std::min(part.size() + 1, input.size()));
    const std::string facts =
        bytes_of(0, 10) +
        bytes_of(crc32_z(0, reinterpret_cast<const Bytef*>(part.data()), part.size()), 4) +
        bytes_of(part.size(), 4) + bytes_of(part.size(), 4) + bytes_of(name.size(), 4);
    directory
        .append("PK\1\2" + bytes_of(0, 2) + facts + bytes_of(0, 10) + bytes_of(members.size(), 4))
        .append(name);
    members.append("PK\3\4" + facts).append(name).append(part);
  }
  return members + directory + "PK\5\6" + bytes_of(0, 4) + bytes_of(parts.size(), 2) +
         bytes_of(parts.size(), 2) + bytes_of(directory.size(), 4) + bytes_of(members.size(), 6);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  check_any_point(archive_of({reinterpret_cast<const char*>(data), size}));
  return 0;
}
