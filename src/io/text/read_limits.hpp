#pragma once

#include <cstddef>
#include <cstdint>

/// Limits on input, far above real models. docs/formats.md states them.
namespace circuitlp::io::limits {

inline constexpr std::uint64_t mebibyte = std::uint64_t{1} << 20;

/// Of a file, after unpacking. It also keeps the number of nonzeros within an int.
inline constexpr std::uint64_t file_bytes = 2048 * mebibyte;
/// Real models pack by 5 to 50 times. The ratio is tested only past `freely_unpacked_bytes`.
inline constexpr std::uint64_t packing_ratio = 250;
inline constexpr std::uint64_t freely_unpacked_bytes = 256 * mebibyte;
/// `xz -9` needs 65 MiB to unpack.
inline constexpr std::uint64_t xz_memory = 256 * mebibyte;
/// An LP file may hold its whole objective on one line, and JSON a whole point.
inline constexpr std::size_t line_bytes = 64 * mebibyte;
inline constexpr std::size_t name_bytes = 65536;
/// Any double, and the difference of any two, can be written out in full in this many.
inline constexpr std::size_t number_characters = 2000;
/// An exact optimum of a large model has fractions with thousands of digits.
inline constexpr std::size_t fraction_characters = 1'000'000;
/// A table of values is held whole. It may have so many cells for each of the model's columns, and
/// the spare ones.
inline constexpr std::size_t cells_a_column = 20;
inline constexpr std::size_t spare_cells = 2'000'000;
/// A workbook's cells may share one long text, so their text has a limit too, for each cell
/// allowed.
inline constexpr std::size_t bytes_a_cell = 128;
inline constexpr std::size_t sheets = 4096;
/// Of JSON's objects and arrays, and of XML's elements.
inline constexpr int nesting = 100;
/// Of rows, and of columns.
inline constexpr int dimension = 50'000'000;

}  // namespace circuitlp::io::limits
