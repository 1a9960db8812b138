#pragma once

#include <memory>
#include <span>
#include <string_view>

namespace circuitlp::io {

/// Unpacks one compressed stream, by its library.
class Decoder {
 public:
  Decoder() = default;
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  virtual ~Decoder() = default;

  /// Takes from the front of `in`, fills the front of `out`, and shortens both by as much. Returns
  /// true at the end of the stream. Throws ReadFault if the data is damaged.
  virtual bool decode(std::string_view& in, std::span<char>& out) = 0;
};

[[nodiscard]] std::unique_ptr<Decoder> gzip_decoder();
[[nodiscard]] std::unique_ptr<Decoder> bzip2_decoder();
[[nodiscard]] std::unique_ptr<Decoder> xz_decoder();

}  // namespace circuitlp::io
