#include "io/text/decoder.hpp"

#define ZLIB_CONST
#include <bzlib.h>
#include <fmt/core.h>
#include <lzma.h>
#include <zlib.h>

#include <new>

#include "io/text/byte_source.hpp"
#include "io/text/read_limits.hpp"

namespace circuitlp::io {
namespace {

/// The three libraries name their buffers alike. Returns what `call` does.
template <class Stream, class Call>
auto advance(Stream& stream, std::string_view& in, std::span<char>& out, Call call) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(in.data()));
  stream.avail_in = static_cast<unsigned>(in.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = static_cast<unsigned>(out.size());
  const auto status = call();
  in.remove_prefix(in.size() - stream.avail_in);
  out = out.last(stream.avail_out);
  return status;
}

class Gzip final : public Decoder {
 public:
  Gzip() {
    constexpr int gzip_window = 16 + MAX_WBITS;
    if (inflateInit2(&stream_, gzip_window) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() override { inflateEnd(&stream_); }

  bool decode(std::string_view& in, std::span<char>& out) override {
    const int status = advance(stream_, in, out, [&] { return inflate(&stream_, Z_NO_FLUSH); });
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status == Z_OK || status == Z_BUF_ERROR || status == Z_STREAM_END) {
      return status == Z_STREAM_END;
    }
    throw ReadFault(fmt::format("the gzip data is damaged ({})",
                                stream_.msg != nullptr ? stream_.msg : zError(status)));
  }

 private:
  z_stream stream_ = {};
};

class Bzip2 final : public Decoder {
 public:
  Bzip2() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

  bool decode(std::string_view& in, std::span<char>& out) override {
    const int status = advance(stream_, in, out, [&] { return BZ2_bzDecompress(&stream_); });
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    if (status != BZ_OK && status != BZ_STREAM_END) throw ReadFault("the bzip2 data is damaged");
    return status == BZ_STREAM_END;
  }

 private:
  bz_stream stream_ = {};
};

class Xz final : public Decoder {
 public:
  Xz() {
    if (lzma_stream_decoder(&stream_, limits::xz_memory, 0) != LZMA_OK) throw std::bad_alloc();
  }
  ~Xz() override { lzma_end(&stream_); }

  bool decode(std::string_view& in, std::span<char>& out) override {
    const auto status = advance(stream_, in, out, [&] { return lzma_code(&stream_, LZMA_RUN); });
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (status == LZMA_MEMLIMIT_ERROR) {
      throw ReadFault(fmt::format("the xz data needs more than the limit of {} MiB to unpack",
                                  limits::xz_memory / limits::mebibyte));
    }
    if (status == LZMA_OK || status == LZMA_BUF_ERROR || status == LZMA_STREAM_END) {
      return status == LZMA_STREAM_END;
    }
    throw ReadFault("the xz data is damaged");
  }

 private:
  lzma_stream stream_ = {};
};

}  // namespace

std::unique_ptr<Decoder> gzip_decoder() { return std::make_unique<Gzip>(); }
std::unique_ptr<Decoder> bzip2_decoder() { return std::make_unique<Bzip2>(); }
std::unique_ptr<Decoder> xz_decoder() { return std::make_unique<Xz>(); }

}  // namespace circuitlp::io
