#pragma once

#include <cstdint>
#include <unordered_set>
#include <utility>
#include <vector>

#include "io/common/model_builder.hpp"
#include "io/mps/record.hpp"
#include "io/mps/rows.hpp"

namespace circuitlp::io {

/// The meaning of an MPS file's COLUMNS and BOUNDS.
class MpsColumns {
 public:
  MpsColumns(const LineReader& lines, ModelBuilder& builder, const MpsRows& rows)
      : lines_(lines), builder_(builder), rows_(rows) {}

  void read_entries(const MpsRecord& record);
  void read_bound(const MpsRecord& record);
  /// Applies the rules for the bounds that the file left out.
  void finish();

 private:
  /// Where the first unbroken run of a column's entries lies in the builder's matrix.
  struct Run {
    int begin = 0;
    int end = 0;
  };

  /// Returns the number of entries so far.
  int end_run();
  void begin_column(std::string_view name);
  void resume_column();
  int add_empty_column(std::string_view name);
  /// Records an entry of a resumed column, and says whether it is the first at its place.
  bool remember(int row);

  const LineReader& lines_;
  ModelBuilder& builder_;
  const MpsRows& rows_;
  int column_ = -1;
  bool resumed_ = false;       ///< other columns stand between the lines of column_
  std::vector<int> run_rows_;  ///< those of the present run of entries
  std::vector<bool> in_run_;   ///< the same, by row
  std::vector<Run> first_runs_;
  std::unordered_set<std::int64_t> resumed_entries_;
  bool among_integers_ = false;
  std::vector<std::pair<int, LineNumber>> marked_columns_;
  std::vector<std::pair<int, LineNumber>> negative_uppers_;
};

}  // namespace circuitlp::io
