#pragma once

#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "circuitlp/io.hpp"
#include "io/point/builder.hpp"
#include "io/text/name_table.hpp"

namespace circuitlp::io {

enum class Kind { column, row };

/// Collects a guess by the names of a model's columns and rows. In its basis, a column that is
/// not named is nonbasic, and a row that is not named is basic.
class GuessBuilder {
 public:
  GuessBuilder(const LineReader& lines, const Model& model);

  /// Takes the values of the columns, the warnings, and the names that the model lacks.
  [[nodiscard]] PointBuilder& point() { return point_; }
  [[nodiscard]] int count(Kind kind) const;
  [[nodiscard]] bool knows(Kind kind, std::string_view name) { return find(kind, name) >= 0; }

  void begin_basis();
  /// Says that the file's writer calls its first row R1 if it has no name, and not R0.
  void count_rows_from_one() { counts_from_one_ = true; }
  /// Throws InputError for a name that is given twice.
  void set_status(Kind kind, std::string_view name, BasisStatus status, LineNumber line);
  void set_status(Kind kind, int index, BasisStatus status);
  void set_dual(std::string_view row, std::string_view number, LineNumber line);

  /// The basis and the duals are kept only if the model has most of the names that they gave.
  [[nodiscard]] GuessFile finish() &&;

 private:
  struct Names {
    NameTable table;
    std::vector<int> index;  ///< by entry of the table
    LineNumber found = 0;
    LineNumber missed = 0;

    void add(std::string_view name, int position);
  };

  [[nodiscard]] Names& names(Kind kind) { return names_[kind == Kind::row ? 1 : 0]; }
  [[nodiscard]] int find(Kind kind, std::string_view name);
  /// Counts a name that the file gives, and says whether it was found.
  bool tally(Kind kind, int index, std::string_view name, LineNumber line);
  void place(Kind kind, int index, std::string_view name, BasisStatus status, LineNumber line);
  void place_unknown_rows();
  void add_other_spellings();
  void rest_on_finite_bounds();

  const Model& model_;
  PointBuilder point_;
  std::array<Names, 2> names_;
  bool has_other_spellings_ = false;
  Guess guess_;
  std::vector<bool> has_status_;
  /// Rows that the model lacks by name, until all are known and tell how their names were made up.
  std::vector<std::string> unknown_rows_;
  std::vector<std::pair<BasisStatus, LineNumber>> unknown_statuses_;
  bool counts_from_one_ = false;
  std::vector<int> slack_ranges_;  ///< ranged rows for which Gurobi's extra column is basic
};

/// Whether the line is a record of an MPS basis, by its first word.
[[nodiscard]] bool is_mps_basis_record(std::string_view line);
void read_mps_basis(LineReader& lines, GuessBuilder& guess);

[[nodiscard]] bool opens_highs_basis(std::string_view line);
void read_highs_basis(LineReader& lines, GuessBuilder& guess);

}  // namespace circuitlp::io
