#include "io/text/line_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/support/text.hpp"
#include "circuitlp/error.hpp"
#include "io/text/read_limits.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

constexpr char dos_end_of_file = '\x1A';

bool is_plain(std::string_view text) {
  return is_ascii(text) && !contains(text, '\r') && !contains(text, '\0') &&
         !contains(text, dos_end_of_file);
}

}  // namespace

LineReader::LineReader(std::unique_ptr<ByteSource> source, std::string_view name)
    : unread_(unpacked(std::move(source))), name_(printable(name)) {}

LineReader::LineReader(const std::string& path)
    : LineReader(open_file(path), path == "-" ? "<stdin>" : path) {}

bool LineReader::next() {
  if (std::exchange(put_back_, false)) return true;
  while (cut_line()) {
    if (!plain_line_) clean_line();
    if (!trim_left(line_).empty()) return true;
  }
  return false;
}

std::string LineReader::take_rest() {
  std::string text;
  for (LineNumber last = 1; next(); last = number_) text.append(number_ - last, '\n').append(line_);
  return text;
}

std::string_view LineReader::peek() const {
  const std::size_t length = plain_piece_ ? piece_.find('\n') : std::string_view::npos;
  return length == std::string_view::npos ? std::string_view{} : piece_.substr(0, length);
}

bool LineReader::refill() {
  if (unread_) source_ = narrowed(std::move(unread_));
  if (!ended_) piece_ = source_->read();
  ended_ = piece_.empty();
  plain_piece_ = is_plain(piece_);
  return !ended_;
}

bool LineReader::cut_line() {
  line_ = {};  // so that it is still valid if this throws
  joined_.clear();
  plain_line_ = true;
  ++number_;
  while (!piece_.empty() || refill()) {
    if (std::exchange(after_carriage_return_, false) && piece_.front() == '\n') {
      piece_.remove_prefix(1);
      continue;
    }
    if (joined_.empty()) {
      for (; piece_.starts_with("\n\n"); piece_.remove_prefix(1)) ++number_;
    }
    plain_line_ = plain_line_ && plain_piece_;
    const std::size_t length = plain_piece_
                                   ? std::min(piece_.find('\n'), piece_.size())
                                   : std::find_if(piece_.begin(), piece_.end(), [](char c) {
                                       return c == '\n' || c == '\r' || c == '\0';
                                     }) - piece_.begin();
    const bool complete = length < piece_.size();
    if (complete && piece_[length] == '\0') fail("a NUL byte: this is not a text file");
    if (joined_.size() + length > limits::line_bytes) {
      fail(fmt::format("the line is longer than the limit of {} MiB",
                       limits::line_bytes / limits::mebibyte));
    }
    line_ = piece_.substr(0, length);
    if (!complete || !joined_.empty()) line_ = joined_.append(line_);
    piece_.remove_prefix(length);
    if (complete) {
      after_carriage_return_ = piece_.front() == '\r';
      piece_.remove_prefix(1);
      return true;
    }
  }
  line_ = joined_;
  if (line_.empty()) --number_;
  return !line_.empty();
}

void LineReader::clean_line() {
  while (line_.ends_with(dos_end_of_file)) line_.remove_suffix(1);
  if (is_ascii(line_)) return;
  cleaned_ = clean_text(line_);
  line_ = cleaned_.text;
  if (cleaned_.legacy) last_legacy_line_ = number_;
}

std::string LineReader::locate(LineNumber line, std::string_view text) const {
  return fmt::format("{}:{}: {}", name_, std::max<LineNumber>(line, 1), text);
}

void LineReader::fail_at(LineNumber line, std::string_view cause) const {
  throw InputError(locate(line, cause));
}

}  // namespace circuitlp::io
