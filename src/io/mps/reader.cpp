#include <fmt/core.h>

#include <map>
#include <optional>
#include <utility>

#include "io/common/model_builder.hpp"
#include "io/common/readers.hpp"
#include "io/mps/columns.hpp"
#include "io/mps/record.hpp"
#include "io/mps/rows.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

std::optional<MpsSection> section_named(std::string_view word) {
  if (is_keyword(word, "NAME")) return MpsSection::none;
  if (is_one_of(word, {"OBJSENSE", "OBJSENS"})) return MpsSection::sense;
  if (is_keyword(word, "OBJNAME")) return MpsSection::objective_name;
  if (is_one_of(word, {"ROWS", "LAZYCONS"})) return MpsSection::rows;
  if (is_keyword(word, "COLUMNS")) return MpsSection::columns;
  if (is_keyword(word, "RHS")) return MpsSection::rhs;
  if (is_keyword(word, "RANGES")) return MpsSection::ranges;
  if (is_keyword(word, "BOUNDS")) return MpsSection::bounds;
  if (is_keyword(word, "ENDATA")) return MpsSection::end;
  return std::nullopt;
}

/// What a section that no LP has holds; empty for any other word.
std::string_view unsupported_content(std::string_view word) {
  if (is_one_of(word, {"QUADOBJ", "QMATRIX", "QSECTION", "QUADS"})) return "a quadratic objective";
  if (is_keyword(word, "QCMATRIX")) return "quadratic constraints";
  if (is_keyword(word, "CSECTION")) return "conic constraints";
  if (is_one_of(word, {"SOS", "SETS"})) return "special ordered sets";
  if (is_keyword(word, "INDICATORS")) return "indicator constraints";
  if (is_keyword(word, "GENCONS")) return "general constraints";
  if (is_one_of(word, {"PWLOBJ", "PWLNAM", "PWLCON"})) return "piecewise-linear functions";
  if (is_keyword(word, "USERCUTS")) return "cuts for an integer program";
  return {};
}

/// Why a section cannot be read; empty for any other word.
std::string why_unsupported(std::string_view word) {
  const std::string_view content = unsupported_content(word);
  if (content.empty()) return {};
  return fmt::format("the section {} holds {}; only linear programs are supported", word, content);
}

class MpsReader {
 public:
  MpsReader(LineReader& lines, const ReadOptions& options)
      : lines_(lines),
        builder_(lines, options),
        rows_(lines, builder_),
        columns_(lines, builder_, rows_),
        records_(lines, rows_.names(), builder_.columns(), options.exact) {}

  ModelFile read() {
    while (section_ != MpsSection::end) {
      if (!lines_.next()) lines_.fail("the file ends without ENDATA; it may be truncated");
      const std::string_view line = lines_.line();
      if (line.starts_with('*') || (!rows_line_ && trim_left(line).starts_with('*'))) {
        read_comment(trim_left(line).substr(1));
      } else if (const MpsWords words = split_line(); !read_header(words)) {
        read_data(words);
      }
    }
    if (maximize_comment_line_ && !has_sense_) {
      builder_.warn("sense comment", maximize_comment_line_,
                    "*SENSE:Maximize is only a comment, so the file asks for a minimum; "
                    "--maximize is probably meant");
    }
    rows_.finish(rows_line_);
    columns_.finish();
    read_after_end();
    return std::move(builder_).finish();
  }

 private:
  /// In a large model, finding a name waits on memory. Each line is therefore split a turn early,
  /// and its names are fetched while the line before is read.
  MpsWords split_line() {
    const bool ready = next_words_line_ == lines_.number() && next_words_.count > 0;
    const MpsWords words = ready ? next_words_ : MpsWords(lines_.line());
    next_words_ = MpsWords(lines_.peek());
    next_words_line_ = lines_.number() + 1;
    const auto& next = next_words_.word;
    if (section_ == MpsSection::bounds) {
      builder_.columns().prefetch(next[2]);
    } else {
      if (next[0] != words.word[0]) builder_.columns().prefetch(next[0]);
      rows_.names().prefetch(next[1]);
      rows_.names().prefetch(next[3]);
    }
    return words;
  }

  void read_comment(std::string_view text) {
    builder_.note_escapes(text);
    if (take_prefix(text, "SENSE:") && take_prefix(text, "MAX")) {
      maximize_comment_line_ = lines_.number();
    }
  }

  /// A data line may begin with a section's name, but has more words than a header.
  bool read_header(const MpsWords& words) {
    const std::string_view word = words.word[0];
    const bool indented = is_space(lines_.line().front());
    const bool alone = words.count == 1 || words.word[1] == "$" || words.word[1] == "*";
    if (indented && (section_ == MpsSection::objective_name || (rows_line_ && !alone)))
      return false;
    if (rows_line_ && words.count > 2 && !alone && !is_keyword(word, "CSECTION")) return false;
    const std::optional<MpsSection> section = section_named(word);
    std::string refusal = why_unsupported(word);
    if (!section && refusal.empty()) return false;
    refusal_ = std::move(refusal);
    header_line_ = lines_.number();
    if (!section) return true;
    const std::string_view rest = trim(trim_left(lines_.line()).substr(word.size()));
    if (section_ == MpsSection::sense) lines_.fail("OBJSENSE is not followed by MIN or MAX");
    if (section == MpsSection::none) {
      if (rows_line_) lines_.fail("a second model begins before the ENDATA of the first");
      builder_.set_name(rest);
    }
    if (section >= MpsSection::columns && !rows_line_) {
      lines_.fail(fmt::format("there is no ROWS section before {}", word));
    }
    section_ = *section;
    if (section_ == MpsSection::rows && !rows_line_) rows_line_ = lines_.number();
    if (alone || section_ == MpsSection::none) return true;
    if (section_ < MpsSection::rows) {
      read_setting(rest);
    } else if (rows_line_ != lines_.number() &&
               rows_.names().find(words.word[1]) != NameTable::absent) {
      lines_.fail(fmt::format("{} is followed on its line by the row {}", word, quote(rest)));
    }
    return true;
  }

  void read_setting(std::string_view text) {
    if (section_ == MpsSection::objective_name) {
      if (rows_line_) lines_.fail("OBJNAME must come before ROWS");
      rows_.choose_objective(text);
    } else if (section_ == MpsSection::sense) {
      const std::string_view word = first_word(text);
      const bool maximize = is_one_of(word, {"MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM"});
      if (!maximize && !is_one_of(word, {"MIN", "MINIMIZE", "MINIMISE", "MINIMUM"})) {
        lines_.fail("expected MIN or MAX after OBJSENSE, not " + quote(text));
      }
      const Sense sense = maximize ? Sense::maximize : Sense::minimize;
      if (has_sense_ && sense != builder_.model().sense) lines_.fail("OBJSENSE is given twice");
      has_sense_ = true;
      builder_.set_sense(sense);
    } else {
      lines_.fail("expected the name of an MPS section, such as ROWS, not " + quote(text));
    }
    section_ = MpsSection::none;
  }

  void read_data(const MpsWords& words) {
    if (!refusal_.empty()) lines_.fail_at(header_line_, refusal_);
    if (section_ < MpsSection::rows) return read_setting(trim(lines_.line()));
    const MpsRecord& record = records_.read(section_, words);
    if (record.kind == MpsRecord::Kind::comment) return;
    if (section_ == MpsSection::rows) return rows_.read_row(record);
    if (section_ == MpsSection::columns) return columns_.read_entries(record);
    if (!in_first_set(record.name)) return;
    if (section_ != MpsSection::bounds)
      return rows_.read_sides(record, section_ == MpsSection::ranges);
    if (record.name.empty() && !record.new_column.empty() &&
        record.new_column == sets_[section_].first) {
      lines_.fail("the column after the set " + quote(record.new_column) + " is missing");
    }
    columns_.read_bound(record);
  }

  /// A blank name continues the set of the line before.
  bool in_first_set(std::string_view name) {
    Set& set = sets_[section_];
    if (name.empty()) return set.active;
    if (set.first.empty()) set.first = name;
    set.active = set.first == name;
    if (!set.active) {
      builder_.warn(
          "second set", lines_.number(),
          fmt::format("this line of the set {} is ignored: only the first set, {}, is read",
                      quote(name), quote(set.first)));
    }
    return set.active;
  }

  /// Some writers put a quadratic objective after ENDATA. Reading on also checks a gzip checksum.
  void read_after_end() {
    bool warned = false;
    while (lines_.next()) {
      if (trim_left(lines_.line()).starts_with('*')) continue;
      const std::string refusal = why_unsupported(first_word(lines_.line()));
      if (!refusal.empty() && !is_space(lines_.line().front())) lines_.fail(refusal);
      if (std::exchange(warned, true)) continue;
      builder_.warn("after the end", lines_.number(), "the text after ENDATA is ignored");
    }
  }

  struct Set {
    std::string first;
    bool active = true;
  };

  LineReader& lines_;
  ModelBuilder builder_;
  MpsRows rows_;
  MpsColumns columns_;
  MpsRecordReader records_;
  MpsWords next_words_{""};
  LineNumber next_words_line_ = 0;
  MpsSection section_ = MpsSection::none;
  LineNumber header_line_ = 0;
  std::string refusal_;  ///< of the present section, unless it turns out to be empty
  std::map<MpsSection, Set> sets_;
  LineNumber rows_line_ = 0;  ///< 0 before ROWS
  bool has_sense_ = false;
  LineNumber maximize_comment_line_ = 0;
};

}  // namespace

ModelFile read_mps(LineReader& lines, const ReadOptions& options) {
  return MpsReader(lines, options).read();
}

}  // namespace circuitlp::io
