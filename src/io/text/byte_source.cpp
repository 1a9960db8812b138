#include "io/text/byte_source.hpp"

#define ZLIB_CONST
#include <fmt/core.h>
#include <sys/stat.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "circuitlp/error.hpp"
#include "io/text/read_limits.hpp"
#include "support/text.hpp"

namespace circuitlp::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t piece_bytes = std::size_t{1} << 16;

void check_size(std::uint64_t bytes) {
  if (bytes > limits::file_bytes) {
    throw ReadFault(fmt::format("the input is larger than the limit of {} MiB",
                                limits::file_bytes / limits::mebibyte));
  }
}

std::string system_cause() { return std::generic_category().message(errno); }

class FileSource final : public ByteSource {
 public:
  explicit FileSource(const std::string& path)
      : file_(path == "-" ? stdin : std::fopen(path.c_str(), "rb")) {
    if (file_ == nullptr) {
      const std::string cause = system_cause();
      throw InputError(fmt::format("{}: cannot open: {}", printable(path), cause));
    }
    struct stat status = {};
    if (fstat(fileno(file_), &status) == 0 && S_ISREG(status.st_mode)) size_ = status.st_size;
  }
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;
  ~FileSource() override {
    if (file_ != stdin) std::fclose(file_);
  }

  std::string_view read() override {
    check_size(size_);
    if (std::feof(file_) != 0) return {};
    const std::size_t count = std::fread(piece_.data(), 1, piece_.size(), file_);
    if (std::ferror(file_) != 0) throw ReadFault("cannot read: " + system_cause());
    return {piece_.data(), count};
  }

 private:
  std::FILE* file_;
  std::uint64_t size_ = 0;  ///< 0 if it is not known in advance
  std::array<char, piece_bytes> piece_ = {};
};

class MemorySource final : public ByteSource {
 public:
  explicit MemorySource(std::string_view bytes) : rest_(bytes) {}

  std::string_view read() override {
    const std::string_view piece = rest_.substr(0, piece_bytes);
    rest_.remove_prefix(piece.size());
    return piece;
  }

 private:
  std::string_view rest_;
};

void refuse_other_archives(std::string_view start) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> signatures = {{
      {"BZh", "bzip2"},
      {"\xFD\x37zXZ", "xz"},
      {"\x28\xB5\x2F\xFD", "zstd"},
      {"PK\x03\x04", "zip"},
      {"7z\xBC\xAF", "7z"},
  }};
  for (const auto& [signature, name] : signatures) {
    if (start.starts_with(signature)) {
      throw ReadFault(fmt::format("this is a {} file; unpack it first, or use gzip", name));
    }
  }
}

class Unpacker final : public ByteSource {
 public:
  explicit Unpacker(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  ~Unpacker() override {
    if (packed_) inflateEnd(&stream_);
  }

  std::string_view read() override {
    if (!packed_) {
      const bool first = bytes_in_ == 0;
      const std::string_view piece = read_source();
      if (!first) return piece;
      refuse_other_archives(piece);
      if (!piece.starts_with("\x1F\x8B"sv)) return piece;
      constexpr int gzip_window = 16 + MAX_WBITS;
      if (inflateInit2(&stream_, gzip_window) != Z_OK) throw std::bad_alloc();
      packed_ = true;
      feed(piece);
    }
    const std::string_view piece = inflate_piece();
    bytes_out_ += piece.size();
    check_size(bytes_out_);
    if (bytes_out_ > limits::freely_unpacked_bytes &&
        bytes_out_ > limits::packing_ratio * bytes_in_) {
      throw ReadFault(fmt::format("the gzip data unpacks past the limit of {} times its size",
                                  limits::packing_ratio));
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

  void feed(std::string_view piece) {
    stream_.next_in = reinterpret_cast<const Bytef*>(piece.data());
    stream_.avail_in = static_cast<uInt>(piece.size());
  }

  /// A gzip file is a series of members, which zeros may pad.
  std::string_view inflate_piece() {
    stream_.next_out = reinterpret_cast<Bytef*>(piece_.data());
    stream_.avail_out = piece_bytes;
    while (stream_.avail_out > 0) {
      if (stream_.avail_in == 0) feed(read_source());
      if (stream_.avail_in == 0) {
        if (inside_member_) throw ReadFault("the gzip data is truncated");
        break;
      }
      if (!inside_member_ && *stream_.next_in == 0) {
        ++stream_.next_in;
        --stream_.avail_in;
        continue;
      }
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status != Z_OK && status != Z_STREAM_END) {
        throw ReadFault(fmt::format("the gzip data is damaged ({})",
                                    stream_.msg != nullptr ? stream_.msg : zError(status)));
      }
      inside_member_ = status == Z_OK;
      if (!inside_member_) inflateReset(&stream_);
    }
    return {piece_.data(), piece_bytes - stream_.avail_out};
  }

  std::unique_ptr<ByteSource> source_;
  z_stream stream_ = {};
  bool packed_ = false;
  bool inside_member_ = false;
  std::uint64_t bytes_in_ = 0;
  std::uint64_t bytes_out_ = 0;
  std::array<char, piece_bytes> piece_ = {};
};

}  // namespace

std::unique_ptr<ByteSource> open_file(const std::string& path) {
  return std::make_unique<FileSource>(path);
}

std::unique_ptr<ByteSource> open_memory(std::string_view bytes) {
  return std::make_unique<MemorySource>(bytes);
}

std::unique_ptr<ByteSource> unpacked(std::unique_ptr<ByteSource> source) {
  return std::make_unique<Unpacker>(std::move(source));
}

}  // namespace circuitlp::io
