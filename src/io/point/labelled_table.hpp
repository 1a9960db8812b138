#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/point/margins.hpp"

namespace circuitlp::io {

/// Reads a row that is just one of the model's names and a number, and says whether it is.
bool read_if_named(const Row& row, char separator, PointBuilder& point);

/// A grid or a long table, with its labels matched to the model's names. The sheet and the names
/// must outlive it.
class LabelledTable {
 public:
  LabelledTable(NameIndex& names, const Sheet& sheet, LabelLayout layout,
                const PointBuilder& point);

  /// Null if no family has the labels. Nothing below may then be called.
  [[nodiscard]] const Matches* matches() const { return matches_ ? &*matches_ : nullptr; }
  [[nodiscard]] const LabelLayout& layout() const { return layout_; }
  [[nodiscard]] std::span<const Caption> captions() const { return captions_; }
  /// That of its first value.
  [[nodiscard]] LineNumber line() const;
  /// The model's columns for which it has a cell that is not empty.
  [[nodiscard]] std::vector<int> columns(const Match& match) const;

  /// Throws InputError if a long table has several columns of numbers, and no heading chooses.
  void choose_values(PointBuilder& point);
  /// Sets the values, and accounts for every other number. Throws InputError.
  void read(PointBuilder& point);
  void warn_of_gap(std::span<const int> missing, PointBuilder& point) const;

 private:
  struct Spot {
    std::size_t row = 0;
    std::size_t column = 0;
  };
  class Reader;

  void gather_captions();
  void gather_entries(const PointBuilder& point);

  NameIndex* names_;
  const Sheet* sheet_;
  LabelLayout layout_;
  std::vector<Caption> captions_;
  Entries entries_;
  std::vector<Spot> spots_;              ///< by entry
  std::vector<std::size_t> named_rows_;  ///< that have a whole name in place of labels
  std::optional<Matches> matches_;
  bool has_values_chosen_ = false;
};

/// Warns of each table that has most of its family, if no other gives a label that it leaves out.
void warn_of_gaps(std::span<const LabelledTable* const> tables, PointBuilder& point);

}  // namespace circuitlp::io
