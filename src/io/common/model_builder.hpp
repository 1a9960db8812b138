#pragma once

#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "circuitlp/io.hpp"
#include "io/text/line_reader.hpp"
#include "io/text/name_table.hpp"
#include "io/text/number.hpp"

namespace circuitlp::io {

using Field = Literal::Field;

inline constexpr std::string_view several_objectives =
    "several objectives are not supported: keep one, or add them up with their weights";

/// Collects a model for the reader of any format, and holds the rules that the formats share:
/// limits, infinities, bounds given twice, integer columns, warnings and exact numbers.
/// Errors and warnings belong to the current line unless they are given another.
class ModelBuilder {
 public:
  ModelBuilder(const LineReader& lines, const ReadOptions& options)
      : lines_(lines), exact_(options.exact), keeps_free_rows_(options.keep_free_rows) {}

  [[nodiscard]] bool exact() const { return exact_; }
  [[nodiscard]] bool keeps_free_rows() const { return keeps_free_rows_; }
  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const NameTable& columns() const { return columns_; }

  void set_name(std::string_view name) { model_.name = name; }
  void set_sense(Sense sense) { model_.sense = sense; }
  /// Takes note if the comment says that the file's names are escaped.
  void note_escapes(std::string_view comment);

  /// A new column in [0, infinity). Its name must be absent from columns().
  int add_column(std::string_view name);
  /// A new free row. The reader keeps the names distinct.
  int add_row(std::string_view name);
  void rename_row(int row, std::string name) { model_.row_names[row] = std::move(name); }

  /// At most once for each place.
  void add_entry(int row, int column, const Number& number);
  void set_cost(int column, const Number& number);
  void set_offset(const Number& number);
  /// `field` is one of the four bounds, and `index` its row or column.
  void set_bound(Field field, int index, const Number& number, LineNumber line);

  /// Whether the file has set this bound, Field::column_lower or Field::column_upper.
  [[nodiscard]] bool has_bound(Field field, int column) const;
  /// Sets a column's bound with no warning about the one that it replaces.
  void replace_bound(Field field, int column, double value);
  void mark_integer(int column, LineNumber line);

  /// `number`, or an infinity if it is 1e30 or more in size.
  Number as_bound(const Number& number, LineNumber line);

  /// Warnings of one `kind`, a string literal, are counted after the first few.
  void warn(std::string_view kind, LineNumber line, std::string_view text);

  [[nodiscard]] ModelFile finish() &&;

 private:
  struct ColumnState {
    bool has_lower = false;
    bool has_upper = false;
  };
  struct WarningKind {
    LineNumber count = 0;
    std::size_t last_shown = 0;  ///< an index of warnings_
  };

  void check_new_name(std::string_view name, int count, std::string_view plural);
  void check_coefficient(const Number& number);
  void keep_literal(Field field, int row, int column, const Number& number);
  void build_matrix();

  const LineReader& lines_;
  bool exact_;
  bool keeps_free_rows_;
  char escape_mark_ = '\0';
  Model model_;  ///< its matrix holds the entries in the order of the file until finish()
  std::vector<int> entry_columns_;  ///< filled only once the entries are out of column order
  int last_entry_column_ = 0;
  std::vector<int> column_counts_;
  NameTable columns_;
  std::vector<ColumnState> states_;
  LineNumber first_integer_line_ = 0;
  bool warned_of_legacy_names_ = false;
  std::map<std::tuple<Field, int, int>, std::string> literals_;
  std::vector<std::string> warnings_;
  std::map<std::string_view, WarningKind> warning_kinds_;
};

}  // namespace circuitlp::io
