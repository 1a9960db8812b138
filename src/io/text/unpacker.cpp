#include "io/text/unpacker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/text/decoder.hpp"
#include "io/text/foreign.hpp"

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

class Unpacker final : public UnpackedSource {
 public:
  explicit Unpacker(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}

  ZipArchive* workbook() override {
    begin();
    return archive_ && archive_->open("xl/workbook.xml") ? archive_.get() : nullptr;
  }

  std::string_view read() override {
    begin();
    if (packing_ == nullptr) return unread_.empty() ? read_source() : std::exchange(unread_, {});
    if (archive_ && !std::exchange(has_opened_, true)) archive_->open_only_member();
    const std::string_view piece = archive_ ? archive_->read() : decode_piece();
    if (bytes_out_ == 0) check_content(piece);
    check_unpacked(packing_->name, bytes_in_, bytes_out_ += piece.size());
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

  /// Finds the packing by the first piece.
  void begin() {
    if (std::exchange(has_begun_, true)) return;
    unread_ = read_source();
    packing_ = packing_of(unread_);
    if (packing_ == nullptr) {
      refuse_foreign_start(unread_);
    } else if (packing_->make_decoder == nullptr) {
      std::string bytes;
      for (; !unread_.empty(); unread_ = read_source()) bytes += unread_;
      archive_ = open_zip(std::move(bytes));
    }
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
  bool has_begun_ = false;
  const Packing* packing_ = nullptr;
  std::unique_ptr<Decoder> decoder_;  ///< inside a stream
  std::unique_ptr<ZipArchive> archive_;
  bool has_opened_ = false;  ///< its one member
  std::string_view unread_;
  std::uint64_t bytes_in_ = 0;
  std::uint64_t bytes_out_ = 0;
  std::array<char, piece_bytes> piece_ = {};
};

}  // namespace

std::unique_ptr<UnpackedSource> unpacked(std::unique_ptr<ByteSource> source) {
  return std::make_unique<Unpacker>(std::move(source));
}

}  // namespace circuitlp::io
