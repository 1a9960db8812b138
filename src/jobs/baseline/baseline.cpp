#include "jobs/baseline/baseline.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include "base/clp/simplex.hpp"
#include "base/linalg/scaling.hpp"
#include "base/model/certificate.hpp"
#include "base/model/part.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/conclusion.hpp"
#include "base/proof/face_point.hpp"
#include "base/proof/projector.hpp"

namespace circuitlp {
namespace {

/// The model in these units, without the bounds that are too large for Clp.
Model scaled_model(const Model& model, std::span<const double> unit) {
  Model scaled;
  scaled.sense = model.sense;
  scaled.offset = model.offset;
  scaled.matrix = in_units(model.matrix, unit);
  const Stacked stacked(model);
  for (int j = 0; j < stacked.size(); ++j) {
    const bool is_column = j < model.columns();
    const double lower = stacked.lower(j) / unit[j];
    const double upper = stacked.upper(j) / unit[j];
    (is_column ? scaled.column_lower : scaled.row_lower)
        .push_back(lower < -tolerance::clp_largest ? -infinity : lower);
    (is_column ? scaled.column_upper : scaled.row_upper)
        .push_back(upper > tolerance::clp_largest ? infinity : upper);
    if (is_column) scaled.cost.push_back(model.cost[j] * unit[j]);
  }
  if (scaled.matrix.value.empty() && model.columns() > 0) {
    // Clp needs an entry, and gets it in a row without bounds.
    scaled.matrix = SparseMatrix::from_entries(model.rows() + 1, model.columns(),
                                               {{.row = model.rows(), .value = 1}});
    scaled.row_lower.push_back(-infinity);
    scaled.row_upper.push_back(infinity);
  }
  return scaled;
}

class Baseline {
 public:
  Baseline(const Model& model, std::vector<double> x, std::vector<int>& basis, Watch& watch)
      : model_(model),
        watch_(watch),
        unit_(balanced_units(model.matrix)),
        scaled_(scaled_model(model, unit_)),
        x_(std::move(x)),
        basis_(basis) {}

  Result run() && {
    watch_.progress = {.feasible = true, .objective = objective_value(model_, x_)};
    std::optional<Status> ending;
    for (const double accuracy : tolerance::clp_accuracy) {
      if (!ending) ending = attempt(accuracy);
    }
    result_.status = ending.value_or(Status::numerical_failure);
    if (!ending) result_.warnings.emplace_back("Clp's answer does not pass its check");
    store_point(model_, x_, result_);
    return std::move(result_);
  }

 private:
  std::optional<Status> attempt(double accuracy) {
    std::vector<double> from = x_;
    for (int j = 0; j < model_.columns(); ++j) from[j] /= unit_[j];
    clp::PivotHook on_pivot;
    if (auto* listener = dynamic_cast<PivotListener*>(watch_.observer())) {
      on_pivot = [&, listener](std::span<const double> x) {
        watch_.obey(listener->on_pivot(unscaled({x.begin(), x.end()})));
      };
    }
    clp::Answer answer = clp::improve(scaled_, from, basis_, accuracy, watch_, on_pivot);
    watch_.progress.pivots = result_.pivots += answer.pivots;
    if (answer.pivots > 0 || answer.is_optimal) take_point(answer);
    watch_.progress.objective = objective_value(model_, x_);
    if (watch_.should_stop() && !answer.is_optimal) return watch_.reason();

    std::vector<double>& y = answer.multipliers;
    y.resize(model_.rows());
    for (int i = 0; i < model_.rows(); ++i) y[i] /= unit_[model_.columns() + i];
    if (certify_optimal(model_, x_, std::move(y), result_)) return Status::optimal;
    if (find_ray(accuracy)) return Status::unbounded;
    return watch_.reason();
  }

  [[nodiscard]] std::vector<double> unscaled(std::vector<double> x) const {
    x.resize(model_.columns());
    for (int j = 0; j < model_.columns(); ++j) x[j] *= unit_[j];
    return x;
  }

  /// Clp's point may be outside by its tolerance, or by its perturbation if it was stopped.
  void take_point(const clp::Answer& answer) {
    FacePoint point(model_, unscaled(answer.x));
    point.polish();
    if (!(worst_violation(model_, point.x()).relative <= tolerance::primal)) return;
    x_.assign(point.x().begin(), point.x().end());
    basis_ = answer.basis;
    std::erase_if(basis_, [&](int j) { return j >= model_.columns() + model_.rows(); });
  }

  /// The ray that Clp offers with its claim is often too rough for the check; a vertex is not.
  bool find_ray(double accuracy) {
    InnerWatch inner(watch_);
    const std::vector<double> origin(model_.columns());
    const Model rays = recession_cone(scaled_, 1);
    clp::Answer answer = clp::improve(rays, origin, {}, accuracy, inner);
    watch_.progress.pivots = result_.pivots += answer.pivots;
    if (!answer.is_optimal) return false;
    // Clp's degenerate pivots leave errors of about 1e-12, so the vertex is solved for again.
    const FacePoint rough(rays, answer.x);
    Projector(rays).project(answer.x, rough.blocked());
    std::optional<std::vector<double>> ray = checked_ray(model_, unscaled(answer.x));
    if (ray) result_.ray = std::move(*ray);
    return ray.has_value();
  }

  const Model& model_;
  Watch& watch_;
  std::vector<double> unit_;
  Model scaled_;
  std::vector<double> x_;  ///< the last point that was checked to be feasible
  std::vector<int>& basis_;
  Result result_;
};

}  // namespace

Result solve_baseline(const Model& model, std::vector<double> x, std::vector<int>& basis,
                      Watch& watch) {
  return Baseline(model, std::move(x), basis, watch).run();
}

}  // namespace circuitlp
