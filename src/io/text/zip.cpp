#include "io/text/zip.hpp"

#include <fmt/core.h>
#include <unzip.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "io/text/foreign.hpp"
#include "io/text/words.hpp"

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

/// Whether a system or an editor left this member, and not the user.
bool is_litter(std::string_view path) {
  for (bool is_folder = true; is_folder;) {
    const std::size_t end = path.find_first_of("/\\");
    const std::string_view part = path.substr(0, end);
    if (part.starts_with("._") || part.starts_with(".~lock.") || part.starts_with("~$") ||
        is_one_of(part,
                  {"__MACOSX", ".DS_Store", "Icon\r", ".localized", "desktop.ini", "Thumbs.db",
                   "ehthumbs.db", ".directory", ".git", ".svn", ".ipynb_checkpoints"}) ||
        part.ends_with(":Zone.Identifier")) {
      return true;
    }
    is_folder = end != std::string_view::npos;
    if (is_folder) path.remove_prefix(end + 1);
  }
  return false;
}

/// A hidden file or a backup, which is read only if there is nothing else.
bool is_aside(std::string_view path) {
  return path.substr(path.find_last_of("/\\") + 1).starts_with('.') || path.ends_with('~');
}

/// Debian's minizip overlooks the sizes and the place of a zip64 member, which stand in an extra
/// field. Any within our limit fit the ordinary fields of the directory's `entry`, so they go
/// there.
void narrow_zip64(std::string& archive, std::size_t entry) {
  const auto number = [&](std::size_t at, std::size_t bytes) {
    require_sound(at <= archive.size() && bytes <= archive.size() - at);
    std::uint64_t value = 0;
    while (bytes-- > 0) value = value << 8U | static_cast<unsigned char>(archive[at + bytes]);
    return value;
  };
  enum : std::size_t { packed = 20, size = 24, name = 28, extra = 30, place = 42, fixed_part = 46 };
  constexpr std::uint64_t zip64_tag = 1;
  std::size_t at = entry + fixed_part + number(entry + name, 2);
  const std::size_t end = at + number(entry + extra, 2);
  while (at + 4 <= end && number(at, 2) != zip64_tag) at += 4 + number(at + 2, 2);
  at += 4;
  for (const std::size_t field : {size, packed, place}) {
    if (at + 8 > end || number(entry + field, 4) != UINT32_MAX) continue;
    check_size(number(at, 8));
    std::copy_n(&archive[at], 4, &archive[entry + field]);
    at += 8;
  }
}

class ZipSource final : public ZipArchive {
 public:
  explicit ZipSource(std::string archive) : file_{std::move(archive)} {
    zlib_filefunc64_def functions = file_.functions();
    zip_.reset(unzOpen2_64("", &functions));
    require_sound(zip_ != nullptr);
  }

  bool open(std::string_view name) override {
    if (!by_name_) {
      by_name_.emplace();
      visit_members([&](std::string_view path) { by_name_->emplace(plain_path(path), place()); });
    }
    const auto found = by_name_->find(plain_path(name));
    if (found != by_name_->end()) open_at(found->second);
    return found != by_name_->end();
  }

  void open_only_member() override {
    using Members = std::vector<std::pair<std::string, unz64_file_pos>>;
    Members plain;
    Members aside;
    visit_members([&](std::string_view name) {
      refuse_foreign_member(name);
      Members& members = is_aside(name) ? aside : plain;
      if (!name.ends_with('/') && !name.ends_with('\\') && !is_litter(name) && members.size() < 2)
        members.emplace_back(name, place());
    });
    const Members& found = plain.empty() ? aside : plain;
    if (found.empty()) throw ReadFault("the zip archive holds no file");
    if (found.size() > 1) {
      throw ReadFault(fmt::format(
          "the zip archive holds several files, such as {} and {}; unpack the one to read",
          quote(found[0].first), quote(found[1].first)));
    }
    open_at(found[0].second);
  }

  std::string_view read() override {
    if (ended_) return {};
    const int count = unzReadCurrentFile(zip_.get(), piece_.data(), piece_bytes);
    ended_ = count <= 0;
    require_sound(count > 0 ||
                  (count == 0 && unzeof(zip_.get()) == 1 && unzCloseCurrentFile(zip_.get()) == 0));
    check_unpacked("zip", file_.bytes.size(), unpacked_bytes_ += count);
    return {piece_.data(), static_cast<std::size_t>(count)};
  }

 private:
  static std::string plain_path(std::string_view path) {
    std::string plain = lowered(path);
    std::ranges::replace(plain, '\\', '/');
    return plain;
  }

  /// Valid until the next call.
  std::string_view current_name(unz_file_info64& info) {
    require_sound(unzGetCurrentFileInfo64(zip_.get(), &info, piece_.data(), piece_bytes, nullptr, 0,
                                          nullptr, 0) == UNZ_OK);
    return {piece_.data(), info.size_filename};
  }

  unz64_file_pos place() {
    unz64_file_pos member = {};
    require_sound(unzGetFilePos64(zip_.get(), &member) == UNZ_OK);
    return member;
  }

  template <class Visit>
  void visit_members(Visit visit) {
    int status = unzGoToFirstFile(zip_.get());
    for (; status == UNZ_OK; status = unzGoToNextFile(zip_.get())) {
      unz_file_info64 info = {};
      visit(current_name(info));
    }
    require_sound(status == UNZ_END_OF_LIST_OF_FILE);
  }

  void open_at(const unz64_file_pos& member) {
    narrow_zip64(file_.bytes, member.pos_in_zip_directory);
    unz_file_info64 info = {};
    require_sound(unzGoToFilePos64(zip_.get(), &member) == UNZ_OK);
    current_name(info);
    if ((info.flag & 1) != 0) throw ReadFault("the zip archive is encrypted; unpack it first");
    if (info.compression_method != 0 && info.compression_method != Z_DEFLATED) {
      throw ReadFault("the zip archive uses a method other than deflate; unpack it first");
    }
    require_sound(unzOpenCurrentFile(zip_.get()) == UNZ_OK);
    ended_ = false;
  }

  MemoryFile file_;
  std::unique_ptr<void, int (*)(unzFile)> zip_{nullptr, unzClose};
  std::optional<std::map<std::string, unz64_file_pos>> by_name_;  ///< once it is needed
  bool ended_ = true;
  std::uint64_t unpacked_bytes_ = 0;
  std::array<char, piece_bytes> piece_ = {};
};

}  // namespace

std::unique_ptr<ZipArchive> open_zip(std::string archive) {
  return std::make_unique<ZipSource>(std::move(archive));
}

}  // namespace circuitlp::io
