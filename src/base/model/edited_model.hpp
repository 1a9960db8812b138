#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "circuitlp/solve.hpp"

namespace circuitlp {

/// New rows, or new columns.
struct Addition {
  bool is_rows = false;
  int count = 0;
  /// The new ones count from 0, and the others are the model's. No place comes twice.
  std::vector<SparseMatrix::Entry> entries = {};
  std::vector<double> cost = {};  ///< of columns
  std::vector<double> lower = {};
  std::vector<double> upper = {};
  std::vector<std::string> names = {};  ///< are made up if left out
};

/// Where a merge has put the variables of z.
struct Renumbering {
  int old_columns = 0;
  std::vector<int> place;  ///< by variable of the old z: the same in the new one, or -1

  /// A point of the old model in the merged one. A new column is as near to 0 as its bounds allow.
  [[nodiscard]] std::vector<double> moved(std::span<const double> x, const Model& merged) const;
  /// A new row is basic, and a new column is not. The duals are dropped.
  [[nodiscard]] Guess moved(const Guess& guess, const Model& merged) const;
  /// Values by variable of z, with `of_new` for each new one.
  [[nodiscard]] std::vector<double> by_variable(std::span<const double> values, const Model& merged,
                                                double of_new) const;
};

/// A valid model, and the additions, removals and new coefficients that wait to be merged into it.
///
/// An edit takes time in proportion to its own size, apart from one pass over the names the first
/// time that they matter. Its positions are those after all the edits before it. A bad one throws
/// InputError, and changes nothing.
class EditedModel {
 public:
  /// Throws InputError for an invalid model.
  explicit EditedModel(Model model);

  /// Has the matrix of the last merge, and the latest costs and bounds. It stays at one address.
  [[nodiscard]] const Model& merged() const { return model_; }
  /// With the edits that wait.
  [[nodiscard]] int columns() const { return columns_.size(); }
  [[nodiscard]] int rows() const { return rows_.size(); }

  /// Makes the edits that wait, in one pass over the model. Returns nothing if there were none.
  [[nodiscard]] std::optional<Renumbering> merge();

  /// Throws what update() would.
  void require_valid(const Update& update) const;
  void update(const Update& update);
  /// A whole vector of the model, and the values to swap with it.
  using Replacement = std::pair<std::vector<double> Model::*, std::vector<double>*>;
  /// No edit may be waiting.
  void replace(std::initializer_list<Replacement> vectors);
  void add(Addition addition);
  void remove(bool is_rows, std::span<const int> positions);

  /// The matrix of an addition as its entries. Throws InputError unless it fits the model.
  [[nodiscard]] std::vector<SparseMatrix::Entry> entries_of(const SparseMatrix& matrix,
                                                            bool is_rows) const;

 private:
  /// The columns or the rows. Each has a slot, which it keeps until the next merge: the merged ones
  /// come first, then the added ones.
  struct Axis {
    std::vector<std::string> Model::*names;
    char letter;  ///< of the names that are made up
    int merged = 0;
    int slots = 0;
    std::vector<int> gone = {};  ///< slots, ascending
    /// The names that are in use, once an addition has had to know them.
    std::optional<std::unordered_set<std::string>> taken = std::nullopt;

    [[nodiscard]] int size() const { return slots - static_cast<int>(gone.size()); }
    [[nodiscard]] int slot(int position) const;
    [[nodiscard]] std::vector<int> kept() const;
  };

  template <class Item>
  Item& at(std::vector<Item> Model::*items, const Axis& axis, int slot);
  [[nodiscard]] bool is_named(const Axis& axis) const;
  [[nodiscard]] std::string name_at(const Axis& axis, int slot);
  std::unordered_set<std::string>& taken_names(Axis& axis);
  void spell_out_names(const Axis& axis);
  void add_names(Axis& axis, std::vector<std::string> names, int count);
  void require_valid(const Addition& addition);
  void merge_entries();

  Model model_;
  Model added_;  ///< the vectors and the names of the added slots, and no matrix
  std::vector<SparseMatrix::Entry> entries_;  ///< by slot; a later one replaces an earlier one
  std::vector<int> rewritten_;  ///< the slots of the columns whose entries an update has set
  Axis columns_{&Model::column_names, 'x'};
  Axis rows_{&Model::row_names, 'r'};
  bool has_edits_ = false;
};

}  // namespace circuitlp
