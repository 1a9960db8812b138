#pragma once

#include <string_view>
#include <vector>

#include "circuitlp/model.hpp"
#include "io/text/line_reader.hpp"
#include "io/text/name_table.hpp"

namespace circuitlp::io {

/// Collects the values of a point by the names of a model's columns.
class PointBuilder {
 public:
  PointBuilder(const LineReader& lines, const Model& model);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] bool knows(std::string_view name) const { return find(name) != NameTable::absent; }

  /// Throws InputError for an unknown name, a name given twice or text that is no finite number.
  void set(std::string_view name, std::string_view number, LineNumber line,
           bool may_have_decimal_comma = false);

  [[nodiscard]] std::vector<double> finish() && { return std::move(point_); }

 private:
  [[nodiscard]] int find(std::string_view name) const;

  const LineReader& lines_;
  const Model& model_;
  NameTable names_;
  std::vector<int> columns_;  ///< by name; a column may have a second spelling
  std::vector<double> point_;
  std::vector<bool> given_;
  bool has_decimal_comma_ = false;
  bool has_decimal_point_ = false;
};

struct Assignment {
  std::string_view name;
  std::string_view value;
};

/// The value is the last word, because a name may hold spaces.
[[nodiscard]] Assignment split_last_word(std::string_view line);

using SolutionReader = void (*)(LineReader& lines, PointBuilder& point);

/// The reader for the style of another solver whose first line this is; null if there is none.
[[nodiscard]] SolutionReader find_solution_reader(std::string_view line, const PointBuilder& point);

void read_cplex_xml(LineReader& lines, PointBuilder& point);

/// CSV as pandas or a spreadsheet saves it.
void read_table(LineReader& lines, PointBuilder& point);
[[nodiscard]] bool is_table_row(std::string_view line);

/// Reads the rest of `lines` as JSON: a result, an object of names and values, or Gurobi's
/// solution.
void read_json_point(LineReader& lines, PointBuilder& point);

}  // namespace circuitlp::io
