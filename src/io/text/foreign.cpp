#include "io/text/foreign.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/text/byte_source.hpp"

namespace circuitlp::io {
namespace {

using namespace std::string_view_literals;

struct Foreign {
  std::string_view sign;
  std::string_view kind;
  std::string_view advice;
  std::size_t offset = 0;  ///< of the sign
};

constexpr std::string_view unpack = "unpack it first, or use gzip, bzip2, xz or zip";
constexpr std::string_view untar = "unpack it with tar -xf, and give the file that it holds";
constexpr std::string_view save_sheet = "save it as .xlsx, or its sheet as CSV";
constexpr std::string_view save_text = "save its content as plain text or CSV";
constexpr std::size_t tar_sign_offset = 257;

constexpr auto starts = std::to_array<Foreign>({
    {"ustar\0"sv, "a tar archive", untar, tar_sign_offset},
    {"ustar  \0"sv, "a tar archive", untar, tar_sign_offset},
    {"\x28\xB5\x2F\xFD", "a zstd file", unpack},
    {"7z\xBC\xAF", "a 7z file", unpack},
    {"Rar!\x1A\x07", "a RAR archive", unpack},
    {"\x04\x22\x4D\x18", "an LZ4 file", unpack},
    {"\x1F\x9D", "a .Z file of compress", unpack},
    {"\xD0\xCF\x11\xE0", "an .xls workbook, or another old or encrypted Office file", save_sheet},
    {"%PDF-", "a PDF document", save_text},
    {"{\\rtf1", "an RTF document", save_text},
    {"PAR1\x15", "a Parquet file", save_text},
    {"ARROW1\0"sv, "an Arrow or Feather file", save_text},
    {"\x93NUMPY", "a NumPy array", save_text},
    {"\x89HDF", "an HDF5 file", save_text},
    {"MATLAB 5.0 MAT-file", "a MATLAB file", save_text},
    {"SQLite format 3\0"sv, "an SQLite database", save_text},
});

constexpr auto foreign_members = std::to_array<Foreign>({
    {"xl/workbook.xml", "an Excel workbook (.xlsx)", "it can hold a plan or weights, but no model"},
    {"xl/workbook.bin", "an Excel workbook (.xlsb)", save_sheet},
    {"META-INF/manifest.xml", "an OpenDocument workbook (.ods) or document", save_sheet},
    {"Index/Document.iwa", "a Numbers workbook or Pages document", save_sheet},
    {"word/document.xml", "a Word document", save_text},
});

[[noreturn]] void refuse(const Foreign& foreign) {
  throw ReadFault(fmt::format("this is {}; {}", foreign.kind, foreign.advice));
}

}  // namespace

void refuse_foreign_start(std::string_view start) {
  for (const Foreign& foreign : starts) {
    if (start.substr(std::min(foreign.offset, start.size())).starts_with(foreign.sign)) {
      refuse(foreign);
    }
  }
}

void refuse_foreign_member(std::string_view name) {
  for (const Foreign& foreign : foreign_members) {
    if (name == foreign.sign) refuse(foreign);
  }
}

}  // namespace circuitlp::io
