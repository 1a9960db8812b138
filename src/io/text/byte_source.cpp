#include "io/text/byte_source.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "base/support/text.hpp"
#include "circuitlp/error.hpp"
#include "io/text/read_limits.hpp"

namespace circuitlp::io {
namespace {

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

}  // namespace

void check_size(std::uint64_t bytes) {
  if (bytes > limits::file_bytes) {
    throw ReadFault(fmt::format("the input is larger than the limit of {} MiB",
                                limits::file_bytes / limits::mebibyte));
  }
}

void check_unpacked(std::string_view packing, std::uint64_t packed, std::uint64_t bytes) {
  check_size(bytes);
  if (bytes > limits::freely_unpacked_bytes && bytes > limits::packing_ratio * packed) {
    throw ReadFault(fmt::format("the {} data unpacks past the limit of {} times its size", packing,
                                limits::packing_ratio));
  }
}

std::unique_ptr<ByteSource> open_file(const std::string& path) {
  return std::make_unique<FileSource>(path);
}

std::unique_ptr<ByteSource> open_memory(std::string_view bytes) {
  return std::make_unique<MemorySource>(bytes);
}

}  // namespace circuitlp::io
