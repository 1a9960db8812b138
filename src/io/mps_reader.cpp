#include <fmt/core.h>

#include <cmath>
#include <map>
#include <optional>
#include <unordered_set>
#include <utility>

#include "io/model_builder.hpp"
#include "io/mps_record.hpp"
#include "io/readers.hpp"
#include "io/words.hpp"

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

class MpsReader {
 public:
  MpsReader(LineReader& lines, const ReadOptions& options)
      : lines_(lines),
        builder_(lines, options),
        records_(lines, row_names_, builder_.columns(), options.exact) {}

  ModelFile read() {
    while (section_ != MpsSection::end) {
      if (!lines_.next()) lines_.fail("the file ends without ENDATA; it may be truncated");
      const std::string_view line = lines_.line();
      if (line.starts_with('*') || (!rows_line_ && trim_left(line).starts_with('*'))) {
        read_comment(trim_left(line).substr(1));
      } else if (const MpsWords words(line); !read_header(words)) {
        read_data(words);
      }
    }
    finish_objective();
    finish_rows();
    finish_columns();
    read_after_end();
    return std::move(builder_).finish();
  }

 private:
  static constexpr int objective = -1;
  static constexpr int dropped = -2;

  /// What COLUMNS needs of a row, kept small because it is visited at random.
  struct Row {
    int index = dropped;  ///< in the model, or `objective` or `dropped`
    int last_column = -1;
  };
  struct Sides {
    char type = 'n';
    Number side;
    Number range;
    bool long_range = false;
    LineNumber side_line = 0;  ///< 0 if there is no entry
    LineNumber range_line = 0;
  };

  void read_comment(std::string_view text) {
    if (take_prefix(text, "SENSE:") && take_prefix(text, "MAX")) {
      maximize_comment_line_ = lines_.number();
    }
  }

  void refuse_if_unsupported(std::string_view word) const {
    const std::string_view content = unsupported_content(word);
    if (content.empty()) return;
    lines_.fail(
        fmt::format("the section {} holds {}; only linear programs are supported", word, content));
  }

  /// A data line may begin with a section's name, but has more words than a header.
  bool read_header(const MpsWords& words) {
    const std::string_view word = words.word[0];
    const bool indented = is_space(lines_.line().front());
    const bool alone = words.count == 1 || words.word[1] == "$" || words.word[1] == "*";
    if (indented && (section_ == MpsSection::objective_name || (rows_line_ && !alone)))
      return false;
    if (rows_line_ && words.count > 2 && !alone) return false;
    refuse_if_unsupported(word);
    const std::optional<MpsSection> section = section_named(word);
    if (!section) return false;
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
               row_names_.find(words.word[1]) != NameTable::absent) {
      lines_.fail(fmt::format("{} is followed on its line by the row {}", word, quote(rest)));
    }
    return true;
  }

  void read_setting(std::string_view text) {
    if (section_ == MpsSection::objective_name) {
      if (rows_line_) lines_.fail("OBJNAME must come before ROWS");
      objective_name_ = text;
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
    if (section_ < MpsSection::rows) return read_setting(trim(lines_.line()));
    const MpsRecord& record = records_.read(section_, words);
    if (record.kind == MpsRecord::Kind::comment) return;
    if (record.kind != MpsRecord::Kind::data) {
      among_integers_ = record.kind == MpsRecord::Kind::integers_begin;
    } else if (section_ == MpsSection::rows) {
      read_row(record);
    } else if (section_ == MpsSection::columns) {
      read_entries(record);
    } else if (in_first_set(record.name)) {
      section_ == MpsSection::bounds ? read_bound(record) : read_sides(record);
    }
  }

  void read_row(const MpsRecord& record) {
    if (row_names_.find(record.name) != NameTable::absent) {
      lines_.fail("the row " + quote(record.name) + " is declared twice");
    }
    row_names_.add(record.name);
    Row& row = rows_.emplace_back();
    const char type = sides_.emplace_back().type = to_lower(record.type.front());
    if (type != 'n') {
      row.index = builder_.add_row(record.name);
    } else if (!has_objective_ && (objective_name_.empty() || objective_name_ == record.name)) {
      row.index = objective;
      has_objective_ = true;
    } else if (objective_name_.empty()) {
      builder_.warn("N row", lines_.number(),
                    "the first N row is the objective, so " + quote(record.name) + " is ignored");
    }
  }

  void read_entries(const MpsRecord& record) {
    if (record.name.empty()) {
      if (column_ < 0) lines_.fail("the column's name is missing");
    } else if (column_ < 0 || builder_.columns()[column_] != record.name) {
      begin_column(record.name);
    }
    for (std::size_t at = 0; at < record.count; ++at) {
      const MpsRecord::Item& item = record.items[at];
      Row& row = rows_[item.index];
      if (row.index == dropped) continue;
      if (std::exchange(row.last_column, column_) == column_ ||
          (resumed_ && !resumed_entries_.insert(place_of(row.index, column_)).second)) {
        lines_.fail(fmt::format("a duplicate entry for the column {} in the row {}",
                                quote(builder_.columns()[column_]), quote(row_names_[item.index])));
      }
      if (row.index == objective) {
        builder_.set_cost(column_, item.number);
      } else {
        builder_.add_entry(row.index, column_, item.number);
      }
    }
  }

  static std::int64_t place_of(int row, int column) { return (std::int64_t{column} << 32) + row; }

  void begin_column(std::string_view name) {
    column_ = builder_.columns().find(name);
    resumed_ = column_ != NameTable::absent;
    if (resumed_) {
      resume_column();
    } else {
      column_ = builder_.add_column(name);
      first_entries_.push_back(builder_.model().matrix.index.size());
      if (among_integers_) marked_columns_.push_back(column_);
    }
    if (among_integers_) builder_.mark_integer(column_);
    if (marked_columns_.size() == 1 && !first_marker_line_) first_marker_line_ = lines_.number();
    if (!resumed_ && first_run_ends_.size() + 1 < first_entries_.size()) end_first_run();
  }

  void end_first_run() { first_run_ends_.push_back(builder_.model().matrix.index.size()); }

  /// Row::last_column finds duplicates only while the entries of a column stand together.
  void resume_column() {
    if (first_run_ends_.size() < first_entries_.size()) end_first_run();
    builder_.warn("split column", lines_.number(),
                  "the entries of the column " + quote(builder_.columns()[column_]) +
                      " are not together; they are read as one column");
    const Model& model = builder_.model();
    if (model.cost[column_] != 0) resumed_entries_.insert(place_of(objective, column_));
    for (std::size_t& entry = first_entries_[column_]; entry < first_run_ends_[column_]; ++entry) {
      resumed_entries_.insert(place_of(model.matrix.index[entry], column_));
    }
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

  void read_sides(const MpsRecord& record) {
    const bool range = section_ == MpsSection::ranges;
    for (std::size_t at = 0; at < record.count; ++at) {
      const MpsRecord::Item& item = record.items[at];
      Sides& sides = sides_[item.index];
      if (std::exchange(range ? sides.range_line : sides.side_line, lines_.number()) != 0) {
        lines_.fail(fmt::format("a duplicate {} entry for the row {}", range ? "RANGES" : "RHS",
                                quote(row_names_[item.index])));
      }
      if (!range) {
        sides.side = item.number;
        if (rows_[item.index].index == objective) builder_.set_offset(-item.number);
      } else if (sides.type == 'n') {
        builder_.warn("range on N row", lines_.number(),
                      "the range of the N row " + quote(row_names_[item.index]) + " is ignored");
      } else {
        sides.long_range = count_digits(item.text) > rounded_range_digits;
        sides.range = builder_.as_bound(
            parse_number(item.text, builder_.exact() || sides.long_range).value_or(Number{}),
            lines_.number());
      }
    }
  }

  void read_bound(const MpsRecord& record) {
    const int column = record.items[0].index;
    const Number& number = record.items[0].number;
    const auto is = [&](std::initializer_list<std::string_view> types) {
      return is_one_of(record.type, types);
    };
    const auto set = [&](Field field, const Number& bound) {
      builder_.set_bound(field, column, bound, lines_.number());
    };
    if (is({"LO", "LI", "FX"})) set(Field::column_lower, number);
    if (is({"UP", "UI", "FX"})) set(Field::column_upper, number);
    if (is({"MI", "FR"})) set(Field::column_lower, {-infinity});
    if (is({"PL", "FR"})) set(Field::column_upper, {infinity});
    if (is({"BV"})) {
      set(Field::column_lower, {0});
      set(Field::column_upper, {1});
    }
    if (is({"BV", "LI", "UI"})) builder_.mark_integer(column);
    if (is({"UP", "UI"}) && number.value < 0)
      negative_uppers_.emplace_back(column, lines_.number());
  }

  void finish_objective() {
    if (!has_objective_ && !objective_name_.empty()) {
      lines_.fail_at(rows_line_, "OBJNAME names " + quote(objective_name_) + ", which is no N row");
    }
    if (!has_objective_) {
      builder_.warn("no objective", rows_line_, "there is no N row, so the objective is zero");
    }
    if (maximize_comment_line_ && !has_sense_) {
      builder_.warn("sense comment", maximize_comment_line_,
                    "*SENSE:Maximize is only a comment, so the file asks for a minimum; "
                    "--maximize is probably meant");
    }
  }

  [[nodiscard]] Number far_end(const Sides& sides, bool upwards) const {
    const Number step = (sides.range.value >= 0) == upwards ? sides.range : -sides.range;
    if (std::isinf(step.value)) return step;
    Number end{sides.side.value + step.value};
    if (sides.long_range) {
      end = parse_number(add_decimals(shortest_decimal(sides.side.value), step.exact()))
                .value_or(end);
    }
    if (builder_.exact()) {
      end.decimal = unless_shortest(add_decimals(sides.side.exact(), step.exact()), end.value);
    }
    return end;
  }

  void finish_rows() {
    for (std::size_t at = 0; at < rows_.size(); ++at) {
      const int row = rows_[at].index;
      const Sides& sides = sides_[at];
      if (row < 0) continue;
      const bool ranged = sides.range_line != 0;
      if (ranged && std::abs(sides.side.value) >= file_infinity) {
        lines_.fail_at(sides.range_line, "the row " + quote(builder_.model().row_names[row]) +
                                             " has a range, but an infinite right-hand side");
      }
      const bool upwards = sides.type == 'g' || (sides.type == 'e' && sides.range.value >= 0);
      const Field near = upwards ? Field::row_lower : Field::row_upper;
      const Field far = upwards ? Field::row_upper : Field::row_lower;
      builder_.set_bound(near, row, sides.side, sides.side_line);
      if (ranged) {
        builder_.set_bound(far, row, far_end(sides, upwards), sides.range_line);
      } else if (sides.type == 'e') {
        builder_.set_bound(far, row, sides.side, sides.side_line);
      }
    }
  }

  void finish_columns() {
    for (const auto& [column, line] : negative_uppers_) {
      if (builder_.has_bound(Field::column_lower, column)) continue;
      if (builder_.model().column_upper[column] >= 0) continue;
      builder_.replace_bound(Field::column_lower, column, -infinity);
      builder_.warn("negative upper", line,
                    "the column " + quote(builder_.columns()[column]) +
                        " has a negative upper bound and no lower bound, so its lower bound is "
                        "minus infinity, not 0");
    }
    for (const int column : marked_columns_) {
      if (builder_.has_bound(Field::column_lower, column)) continue;
      if (builder_.has_bound(Field::column_upper, column)) continue;
      builder_.replace_bound(Field::column_upper, column, 1);
      builder_.warn("marked binary", first_marker_line_,
                    "the integer column " + quote(builder_.columns()[column]) +
                        " has no bounds, so it lies between 0 and 1");
    }
  }

  /// Some writers put a quadratic objective after ENDATA. Reading on also checks a gzip checksum.
  void read_after_end() {
    bool warned = false;
    while (lines_.next()) {
      if (trim_left(lines_.line()).starts_with('*')) continue;
      if (!is_space(lines_.line().front())) refuse_if_unsupported(first_word(lines_.line()));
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
  NameTable row_names_;  ///< N rows included; rows_ and sides_ have the same order
  std::vector<Row> rows_;
  std::vector<Sides> sides_;
  MpsRecordReader records_;
  MpsSection section_ = MpsSection::none;
  std::map<MpsSection, Set> sets_;
  LineNumber rows_line_ = 0;  ///< 0 before ROWS

  std::string objective_name_;
  bool has_objective_ = false;
  bool has_sense_ = false;
  LineNumber maximize_comment_line_ = 0;

  int column_ = -1;
  bool resumed_ = false;                     ///< other columns stand between the lines of column_
  std::vector<std::size_t> first_entries_;   ///< by column, where its first run of entries begins
  std::vector<std::size_t> first_run_ends_;  ///< and where it ends
  std::unordered_set<std::int64_t> resumed_entries_;

  bool among_integers_ = false;
  std::vector<int> marked_columns_;
  LineNumber first_marker_line_ = 0;
  std::vector<std::pair<int, LineNumber>> negative_uppers_;
};

}  // namespace

ModelFile read_mps(LineReader& lines, const ReadOptions& options) {
  return MpsReader(lines, options).read();
}

}  // namespace circuitlp::io
