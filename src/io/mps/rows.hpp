#pragma once

#include <string>
#include <vector>

#include "io/common/model_builder.hpp"
#include "io/mps/record.hpp"

namespace circuitlp::io {

/// The meaning of an MPS file's ROWS, RHS and RANGES. Its rows include the N rows, which the
/// model's do not.
class MpsRows {
 public:
  static constexpr int objective = -1;
  static constexpr int dropped = -2;

  MpsRows(const LineReader& lines, ModelBuilder& builder) : lines_(lines), builder_(builder) {}

  [[nodiscard]] const NameTable& names() const { return names_; }
  /// The row's index in the model, or `objective` or `dropped`.
  [[nodiscard]] int model_row(int row) const;

  /// Without this, the objective is the first N row.
  void choose_objective(std::string_view name) { objective_name_ = name; }
  void read_row(const MpsRecord& record);
  void read_sides(const MpsRecord& record, bool range);
  /// Gives the rows their bounds.
  void finish(LineNumber rows_line);

 private:
  struct Sides {
    char type = 'n';
    bool long_range = false;
    Number side;
    Number range;
    LineNumber side_line = 0;  ///< 0 if there is no entry
    LineNumber range_line = 0;
  };

  [[nodiscard]] Number far_end(const Sides& sides, bool upwards) const;

  const LineReader& lines_;
  ModelBuilder& builder_;
  NameTable names_;
  std::vector<int> n_rows_;  ///< in increasing order
  std::vector<Sides> sides_;
  std::string objective_name_;
  int objective_row_ = NameTable::absent;
};

}  // namespace circuitlp::io
