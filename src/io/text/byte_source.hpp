#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace circuitlp::io {

/// Why input cannot be read, thrown by code that does not know the place. read_model and
/// read_point add the file and the current line.
class ReadFault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr std::size_t piece_bytes = std::size_t{1} << 16;

/// Throws ReadFault if a file of this size is past the limit.
void check_size(std::uint64_t bytes);
/// The same for what a packed file has given so far, which has a limit in proportion as well.
void check_unpacked(std::string_view packing, std::uint64_t packed, std::uint64_t bytes);

/// A stream of bytes, delivered in pieces so that memory does not grow with the file.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// The next piece, valid until the next call; empty at the end. Only the last piece can be too
  /// short to hold a file's signature. Throws ReadFault.
  virtual std::string_view read() = 0;
};

/// "-" is standard input. Throws InputError if the file cannot be opened.
std::unique_ptr<ByteSource> open_file(const std::string& path);

/// `bytes` must outlive the source.
std::unique_ptr<ByteSource> open_memory(std::string_view bytes);

}  // namespace circuitlp::io
