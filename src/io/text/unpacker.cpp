#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/text/byte_source.hpp"
#include "io/text/decoder.hpp"
#include "io/text/foreign.hpp"
#include "io/text/read_limits.hpp"
#include "io/text/zip.hpp"

namespace circuitlp::io {
namespace {

struct Packing {
  std::string_view signature;
  std::string_view name;
  std::unique_ptr<Decoder> (*make_decoder)() = nullptr;
};

constexpr std::array<Packing, 5> packings = {{
    {"\x1F\x8B", "gzip", gzip_decoder},
    {"BZh", "bzip2", bzip2_decoder},
    {"\xFD\x37zXZ", "xz", xz_decoder},
    {"PK\x03\x04", "zip"},
    {"PK\x05\x06", "zip"},
}};

/// Null if the file is not packed.
const Packing* packing_of(std::string_view start) {
  const auto* found = std::ranges::find_if(
      packings, [&](const Packing& packing) { return start.starts_with(packing.signature); });
  return found == packings.end() ? nullptr : found;
}

class Unpacker final : public ByteSource {
 public:
  explicit Unpacker(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}

  std::string_view read() override {
    if (packing_ == nullptr) {
      const bool first = bytes_in_ == 0;
      const std::string_view piece = read_source();
      if (!first) return piece;
      if (!begin_unpacking(piece)) {
        refuse_foreign_start(piece);
        return piece;
      }
    }
    const std::string_view piece = member_ ? member_->read() : decode_piece();
    if (bytes_out_ == 0) check_content(piece);
    bytes_out_ += piece.size();
    check_size(bytes_out_);
    if (bytes_out_ > limits::freely_unpacked_bytes &&
        bytes_out_ > limits::packing_ratio * bytes_in_) {
      throw ReadFault(fmt::format("the {} data unpacks past the limit of {} times its size",
                                  packing_->name, limits::packing_ratio));
    }
    return piece;
  }

 private:
  std::string_view read_source() {
    const std::string_view piece = source_->read();
    bytes_in_ += piece.size();
    check_size(bytes_in_);
    return piece;
  }

  void check_content(std::string_view start) const {
    refuse_foreign_start(start);
    if (const Packing* inner = packing_of(start)) {
      throw ReadFault(fmt::format("the {} data holds a {} file; unpack the outer one first",
                                  packing_->name, inner->name));
    }
  }

  /// Returns false if the file is not packed.
  bool begin_unpacking(std::string_view start) {
    const Packing* found = packing_of(start);
    if (found == nullptr) return false;
    if (found->make_decoder != nullptr) {
      unread_ = start;
    } else {
      std::string archive;
      for (std::string_view piece = start; !piece.empty(); piece = read_source()) archive += piece;
      member_ = open_zip(std::move(archive));
    }
    packing_ = found;
    return true;
  }

  /// A packed file is a series of streams, which zeros may pad.
  std::string_view decode_piece() {
    std::span<char> room = piece_;
    while (!room.empty()) {
      if (unread_.empty()) unread_ = read_source();
      const bool is_drained = unread_.empty();
      if (!decoder_) {
        if (is_drained) break;
        unread_.remove_prefix(std::min(unread_.find_first_not_of('\0'), unread_.size()));
        if (unread_.empty()) continue;
        decoder_ = packing_->make_decoder();
      }
      const std::size_t before = room.size();
      if (decoder_->decode(unread_, room)) {
        decoder_.reset();
      } else if (is_drained && room.size() == before) {
        throw ReadFault(fmt::format("the {} data is truncated", packing_->name));
      }
    }
    return {piece_.data(), piece_bytes - room.size()};
  }

  std::unique_ptr<ByteSource> source_;
  const Packing* packing_ = nullptr;
  std::unique_ptr<Decoder> decoder_;    ///< inside a stream
  std::unique_ptr<ByteSource> member_;  ///< of a zip archive
  std::string_view unread_;
  std::uint64_t bytes_in_ = 0;
  std::uint64_t bytes_out_ = 0;
  std::array<char, piece_bytes> piece_ = {};
};

}  // namespace

std::unique_ptr<ByteSource> unpacked(std::unique_ptr<ByteSource> source) {
  return std::make_unique<Unpacker>(std::move(source));
}

}  // namespace circuitlp::io
