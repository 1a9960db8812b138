#pragma once

#include <cstdint>
#include <memory>
#include <new>
#include <string>
#include <string_view>

#include "io/text/byte_source.hpp"
#include "io/text/encoding.hpp"
#include "io/text/unpacker.hpp"

namespace circuitlp::io {

using LineNumber = std::int64_t;

/// The lines of a text file as valid UTF-8, whatever its packing, encoding and line ends.
/// Every format is read through this class. Blank lines are counted and skipped.
class LineReader {
 public:
  /// Messages call the file `name`.
  LineReader(std::unique_ptr<ByteSource> source, std::string_view name);
  /// "-" is standard input.
  explicit LineReader(const std::string& path);

  /// The file as an archive if it is an .xlsx workbook, and no line has been asked for; or null.
  [[nodiscard]] ZipArchive* workbook() { return unread_ ? unread_->workbook() : nullptr; }

  /// Moves to the next line that is not blank; false at the end of the file.
  bool next();
  /// Makes the next call of next() stay on the current line.
  void put_back() { put_back_ = true; }

  /// Takes the rest of the file, as text in which each line keeps its number. A format that its
  /// first line does not tell is read again from that.
  [[nodiscard]] std::string take_rest();

  /// Without its line end, and valid until next().
  [[nodiscard]] std::string_view line() const { return line_; }
  /// The line after this one if it is already at hand, and otherwise empty. It stays valid for as
  /// long as it is the next or the current line.
  [[nodiscard]] std::string_view peek() const;
  [[nodiscard]] LineNumber number() const { return number_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  /// The last line so far that was not UTF-8; 0 if there is none.
  [[nodiscard]] LineNumber last_legacy_line() const { return last_legacy_line_; }

  /// "file:line: text"
  [[nodiscard]] std::string locate(LineNumber line, std::string_view text) const;
  /// These throw InputError.
  [[noreturn]] void fail(std::string_view cause) const { fail_at(number_, cause); }
  [[noreturn]] void fail_at(LineNumber line, std::string_view cause) const;

  /// Returns read(), and gives the current place to faults that have none.
  template <class Read>
  auto locating_faults(Read read) const {
    try {
      return read();
    } catch (const ReadFault& fault) {
      fail(fault.what());
    } catch (const std::bad_alloc&) {
      fail("there is not enough memory to read the file");
    }
  }

 private:
  bool cut_line();
  bool refill();
  void clean_line();

  std::unique_ptr<UnpackedSource> unread_;  ///< until the first line makes it source_
  std::unique_ptr<ByteSource> source_;
  std::string name_;
  std::string_view piece_;   ///< what is left of the source's last piece
  bool plain_piece_ = true;  ///< it holds ASCII alone, and no CR, NUL or Ctrl-Z
  bool plain_line_ = true;   ///< likewise each piece that the line came from
  std::string joined_;       ///< holds a line that spans pieces
  CleanText cleaned_;        ///< holds a line that is not ASCII
  std::string_view line_;
  LineNumber number_ = 0;
  LineNumber last_legacy_line_ = 0;
  bool after_carriage_return_ = false;
  bool put_back_ = false;
  bool ended_ = false;
};

}  // namespace circuitlp::io
