#pragma once

#include <optional>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

struct RelaxOptions {
  /// By column and then by row: what a unit of its bounds' loosening counts, which is positive, or
  /// NaN if they hold. Without them, each row counts 1 and the columns' bounds hold.
  std::optional<std::vector<double>> weights = std::nullopt;
  double time_limit = infinity;  ///< seconds
};

/// Finds the least weighted loosening of bounds that makes the model feasible, and of all such the
/// one that allows the best objective. The result has a Relaxation, which is empty for a feasible
/// model, and is otherwise that of the loosened model.
///
/// `infeasible` means that no allowed loosening will do: its proof needs only bounds that hold.
/// Throws InputError for a bad weight.
[[nodiscard]] Result relax(const Model& model, const RelaxOptions& options = {},
                           Observer* observer = nullptr);

/// The model with those bounds moved. Throws InputError for one that the model lacks.
[[nodiscard]] Model relaxed_model(const Model& model, const Relaxation& relaxation);

}  // namespace circuitlp
