#pragma once

#include <initializer_list>
#include <memory>
#include <optional>
#include <span>

#include "base/model/edited_model.hpp"
#include "engine/engine.hpp"

namespace circuitlp {

/// What one solve leaves for the next, which may have other costs and bounds.
struct WarmStart {
  std::optional<Guess> last;     ///< its x was feasible
  bool is_near_optimum = false;  ///< it was optimal, but for the changes since
  /// Has a later basis than `last`, for as long as the matrix stays.
  std::unique_ptr<ModelSimplex> factors;

  /// Gives the task the factors, and the last optimum unless it has a guess. Returns whether it
  /// then has one.
  bool lead(Task& task);
  /// Solves the model from here, as a part of other work, and keeps what that leaves.
  [[nodiscard]] Result solve(const Model& model, Task task, Watch& watch);
  /// With the latest basis.
  [[nodiscard]] std::optional<Guess> latest() const;
};

/// A model that is solved again and again, with its last point, basis and factors.
///
/// Edits of the matrix wait for merge(), and the point and the basis then move with the model.
/// A bad edit throws InputError, and changes nothing.
class WarmLp {
 public:
  explicit WarmLp(Model model) : edited_(std::move(model)) {}

  /// Makes the edits that wait. Returns where the variables have gone, if there were any.
  std::optional<Renumbering> merge();
  [[nodiscard]] const EditedModel& edited() const { return edited_; }
  /// In the positions of the last merge.
  [[nodiscard]] WarmStart& warm() { return warm_; }

  void update(const Update& update) { edited_.update(update); }
  /// No edit may be waiting.
  void replace(std::initializer_list<EditedModel::Replacement> vectors) {
    edited_.replace(vectors);
  }
  void add(Addition addition) { edited_.add(std::move(addition)); }
  void remove(bool is_rows, std::span<const int> positions) { edited_.remove(is_rows, positions); }

 private:
  EditedModel edited_;
  WarmStart warm_;
};

}  // namespace circuitlp
