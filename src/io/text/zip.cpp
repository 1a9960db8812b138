#include "io/text/zip.hpp"

#include <unzip.h>

#include <array>
#include <optional>
#include <utility>

namespace circuitlp::io {
namespace {

/// The archive as minizip's file.
struct MemoryFile {
  std::string bytes;
  std::size_t place = 0;

  zlib_filefunc64_def functions() {
    zlib_filefunc64_def calls = {};
    calls.opaque = this;
    calls.zopen64_file = [](voidpf self, const void*, int) { return self; };
    calls.zclose_file = calls.zerror_file = [](voidpf, voidpf) { return 0; };
    calls.ztell64_file = [](voidpf self, voidpf) -> ZPOS64_T { return of(self).place; };
    calls.zread_file = [](voidpf self, voidpf, void* buffer, uLong size) -> uLong {
      MemoryFile& file = of(self);
      const std::size_t count = file.bytes.copy(static_cast<char*>(buffer), size, file.place);
      file.place += count;
      return count;
    };
    calls.zseek64_file = [](voidpf self, voidpf, ZPOS64_T offset, int origin) -> long {
      MemoryFile& file = of(self);
      std::size_t from = origin == ZLIB_FILEFUNC_SEEK_CUR ? file.place : 0;
      if (origin == ZLIB_FILEFUNC_SEEK_END) from = file.bytes.size();
      if (offset > file.bytes.size() - from) return -1;
      file.place = from + offset;
      return 0;
    };
    return calls;
  }

  static MemoryFile& of(voidpf self) { return *static_cast<MemoryFile*>(self); }
};

void require_sound(bool is_sound) {
  if (!is_sound) throw ReadFault("the zip data is damaged or truncated");
}

class ZipSource final : public ByteSource {
 public:
  explicit ZipSource(std::string archive) : file_{std::move(archive)} {
    zlib_filefunc64_def functions = file_.functions();
    zip_.reset(unzOpen2_64("", &functions));
    require_sound(zip_ != nullptr);
    const unz64_file_pos member = only_member();
    require_sound(unzGoToFilePos64(zip_.get(), &member) == UNZ_OK &&
                  unzOpenCurrentFile(zip_.get()) == UNZ_OK);
  }

  std::string_view read() override {
    if (ended_) return {};
    const int count = unzReadCurrentFile(zip_.get(), piece_.data(), piece_bytes);
    ended_ = count <= 0;
    require_sound(count > 0 ||
                  (count == 0 && unzeof(zip_.get()) == 1 && unzCloseCurrentFile(zip_.get()) == 0));
    return {piece_.data(), static_cast<std::size_t>(count)};
  }

 private:
  unz64_file_pos only_member() {
    std::optional<unz64_file_pos> found;
    int status = unzGoToFirstFile(zip_.get());
    for (; status == UNZ_OK; status = unzGoToNextFile(zip_.get())) {
      unz_file_info64 info = {};
      require_sound(unzGetCurrentFileInfo64(zip_.get(), &info, piece_.data(), piece_bytes, nullptr,
                                            0, nullptr, 0) == UNZ_OK);
      const std::string_view name(piece_.data(), info.size_filename);
      if (name.ends_with('/') || name.starts_with("__MACOSX/")) continue;
      if (found) throw ReadFault("the zip archive holds several files; unpack the one to read");
      if ((info.flag & 1) != 0) throw ReadFault("the zip archive is encrypted; unpack it first");
      if (info.compression_method != 0 && info.compression_method != Z_DEFLATED) {
        throw ReadFault("the zip archive uses a method other than deflate; unpack it first");
      }
      require_sound(unzGetFilePos64(zip_.get(), &found.emplace()) == UNZ_OK);
    }
    require_sound(status == UNZ_END_OF_LIST_OF_FILE);
    if (!found) throw ReadFault("the zip archive holds no file");
    return *found;
  }

  MemoryFile file_;
  std::unique_ptr<void, int (*)(unzFile)> zip_{nullptr, unzClose};
  bool ended_ = false;
  std::array<char, piece_bytes> piece_ = {};
};

}  // namespace

std::unique_ptr<ByteSource> open_zip(std::string archive) {
  return std::make_unique<ZipSource>(std::move(archive));
}

}  // namespace circuitlp::io
