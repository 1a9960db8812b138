#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <filesystem>
#include <system_error>
#include <utility>

#include "base/support/text.hpp"
#include "circuitlp/output.hpp"

namespace circuitlp {
namespace {

namespace fs = std::filesystem;
using FileStatus = struct stat;

constexpr int most_links = 40;

std::string identity_of(const FileStatus& status) {
  return fmt::format("{}:{}", status.st_dev, status.st_ino);
}

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : fs::path(".");
}

/// N for /dev/fd/N under any of its names, and -1 for any other path.
int descriptor_named(const fs::path& path) {
  std::error_code error;
  const fs::path folder = fs::canonical(folder_of(path), error);
  if (error || folder != fs::canonical("/dev/fd", error)) return -1;
  const std::string name = path.filename().string();
  int number = -1;
  const char* end = name.data() + name.size();
  return std::from_chars(name.data(), end, number).ptr == end ? number : -1;
}

/// Where the links lead, even if nothing is there yet. Stops at the name of an open descriptor.
fs::path follow_links(fs::path path) {
  for (int links = 0; links < most_links && descriptor_named(path) < 0; ++links) {
    std::error_code error;
    const fs::path next = fs::read_symlink(path, error);
    if (error) break;
    path = folder_of(path) / next;
  }
  return path;
}

/// Keeps the lines, and shows as escapes what a terminal would obey.
std::string for_a_terminal(std::string_view text) {
  std::string shown;
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos;) {
    shown += printable(text.substr(0, end)) + '\n';
    text.remove_prefix(end + 1);
  }
  return shown + printable(text);
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (path_.empty()) throw InputError("the path of an output is empty");
  const fs::path target = follow_links(path_);
  inherited_ = path_ == "-" ? STDOUT_FILENO : descriptor_named(target);

  FileStatus status{};
  const bool exists =
      (inherited_ >= 0 ? ::fstat(inherited_, &status) : ::stat(target.c_str(), &status)) == 0;
  if (!exists && (inherited_ >= 0 || errno != ENOENT)) fail(errno);
  if (exists && !S_ISCHR(status.st_mode)) identity_ = identity_of(status);

  if (inherited_ >= 0) {
    // A copy of the descriptor shares its position, so that the shell's > and >> both work.
    if ((::fcntl(inherited_, F_GETFL) & O_ACCMODE) == O_RDONLY) fail("it is open for reading");
    descriptor_ = ::fcntl(inherited_, F_DUPFD_CLOEXEC, 3);
    if (descriptor_ < 0) fail(errno);
  } else if (exists && !S_ISREG(status.st_mode)) {
    descriptor_ = ::open(target.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
    if (descriptor_ < 0) fail(errno);
  } else {
    if (exists && ::access(target.c_str(), W_OK) != 0) fail(errno);
    if (!exists) {
      if (::stat(folder_of(target).c_str(), &status) != 0) fail("its folder does not exist");
      identity_ = identity_of(status) + "/" + target.filename().string();
    }
    target_ = target.string();
    // Removed again at once, so that a process killed during a long solve leaves nothing behind.
    open_temporary();
    discard_temporary();
  }
}

OutputFile::~OutputFile() {
  discard_temporary();
  if (descriptor_ >= 0) ::close(descriptor_);
}

void OutputFile::write(std::string_view text) {
  if (descriptor_ < 0) open_temporary();
  std::string shown;
  if (target_.empty() && ::isatty(descriptor_) == 1) text = shown = for_a_terminal(text);
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(written);
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
}

void OutputFile::commit() {
  if (descriptor_ < 0) open_temporary();
  if (temporary_.empty()) return;
  // Some file systems report a full disk only here.
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
  const std::string finished = std::exchange(temporary_, {});
  if (::rename(finished.c_str(), target_.c_str()) != 0) {
    const std::string cause = std::generic_category().message(errno);
    fail(fmt::format("{}; the new content is in {}", cause, printable(finished)));
  }
}

void OutputFile::refuse_to_overwrite(const OutputFile& other, std::string_view role) const {
  if ((!identity_.empty() && identity_ == other.identity_) ||
      (inherited_ >= 0 && inherited_ == other.inherited_)) {
    fail(fmt::format("it is also {}", role));
  }
}

void OutputFile::refuse_to_overwrite(const std::string& input_path, std::string_view role) const {
  FileStatus status{};
  const int error =
      input_path == "-" ? ::fstat(STDIN_FILENO, &status) : ::stat(input_path.c_str(), &status);
  if (error == 0 && S_ISREG(status.st_mode) && identity_of(status) == identity_) {
    fail(fmt::format("it is also {}", role));
  }
}

void OutputFile::open_temporary() {
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    const fs::path name = folder_of(target_) / fmt::format(".circuitlp-{}-{}", ::getpid(), attempt);
    descriptor_ = ::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ >= 0) {
      temporary_ = name.string();
    } else if (errno != EEXIST) {
      fail("no file can be made in its folder: " + std::generic_category().message(errno));
    }
  }
  // The new file stands in for the old one, as far as this user is allowed to make it so.
  if (FileStatus old{}; ::stat(target_.c_str(), &old) == 0) {
    [[maybe_unused]] const int ignored = ::fchown(descriptor_, old.st_uid, old.st_gid);
    ::fchmod(descriptor_, old.st_mode & 0777);
  }
}

void OutputFile::discard_temporary() {
  if (temporary_.empty()) return;
  ::close(std::exchange(descriptor_, -1));
  ::unlink(temporary_.c_str());
  temporary_.clear();
}

void OutputFile::fail(std::string_view cause) const {
  throw InputError(fmt::format("cannot write {}: {}",
                               path_ == "-" ? "standard output" : printable(path_), cause));
}

void OutputFile::fail(int error) const { fail(std::generic_category().message(error)); }

}  // namespace circuitlp
