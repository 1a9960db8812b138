#include "circuitlp/solve.hpp"

#include <algorithm>
#include <utility>

#include "hybrid/kept_simplex.hpp"
#include "model/certificate.hpp"
#include "model/validation.hpp"
#include "simplex/optimal_basis.hpp"
#include "solver/edits.hpp"
#include "solver/run.hpp"

namespace circuitlp {

Result solve(const Model& model, const Options& options, Observer* observer) {
  model.validate();
  validate(options);
  return Run(model, options, {}, observer).finish(observer);
}

struct Solver::State {
  Model model;
  Options options;
  WarmStart warm;
  bool is_near_optimum = false;        ///< `warm` was optimal, but for the changes since
  std::optional<KeptSimplex> simplex;  ///< has the latest basis, for as long as the matrix stays
  std::optional<Run> run;

  Run& current(Observer* observer) {
    if (run) return *run;
    drop_simplex();
    Run& begun = run.emplace(model, options, warm, observer);
    options.start.reset();
    is_near_optimum = false;
    return begun;
  }
  void drop_run() {
    if (!run) return;
    WarmStart left = run->warm_start();
    if (left.x) warm = std::move(left);
    run.reset();
  }
  void drop_simplex() {
    if (simplex) warm.basis = simplex->basis();
    simplex.reset();
  }
  Result ended(Result result) {
    drop_run();
    is_near_optimum = options.method == Method::hybrid && result.status == Status::optimal;
    if (is_near_optimum) warm.basis = variables_without_price(model, result);
    return result;
  }

  std::optional<Result> solve_near_optimum(Observer* observer) {
    if (run || !is_near_optimum || options.method != Method::hybrid || options.start ||
        options.max_steps == 0 || crossed_bounds(model)) {
      return std::nullopt;
    }
    Watch watch(options.time_limit, observer);
    if (!simplex) simplex.emplace(model, *warm.x, warm.basis, watch);
    std::optional<Result> result = simplex->solve(model, watch);
    if (!result) return std::nullopt;
    result->steepness_share = options.steepness;
    if (!result->feasible) return result;
    warm.x = result->x;
    if (observer != nullptr) observer->on_start(result->x, result->objective);
    complete_optimum(model, options, *result, watch);
    return result;
  }

  /// Swaps the values into the model, and back out again if they make it invalid.
  template <class Swap>
  void change(Swap swap) {
    swap();
    try {
      validate_vectors(model);
    } catch (const InputError&) {
      swap();
      throw;
    }
    model.literals.clear();
    drop_run();
  }

  void take(Edited edited) {
    if (options.start && std::ssize(*options.start) == model.columns()) {
      options.start = moved(*options.start, edited);
    }
    drop_run();
    drop_simplex();
    if (warm.x) warm.x = moved(*warm.x, edited);
    for (int& j : warm.basis) j = edited.place[j];
    std::erase(warm.basis, -1);
    for (int i = model.rows(); i < edited.model.rows(); ++i) {
      warm.basis.push_back(edited.model.columns() + i);
    }
    model = std::move(edited.model);
    model.literals.clear();
  }

  static std::vector<double> moved(const std::vector<double>& x, const Edited& edited) {
    std::vector<double> there;
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (edited.place[j] >= 0) there.push_back(x[j]);
    }
    const Model& grown = edited.model;
    for (auto j = std::ssize(there); j < grown.columns(); ++j) {
      there.push_back(std::min(std::max(0.0, grown.column_lower[j]), grown.column_upper[j]));
    }
    return there;
  }
};

Solver::Solver(Model model, Options options) : state_(std::make_unique<State>()) {
  model.validate();
  state_->model = std::move(model);
  set_options(std::move(options));
}

Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Model& Solver::model() const { return state_->model; }

const Step* Solver::next_step(Observer* observer) {
  return state_->current(observer).next_step(observer);
}

Result Solver::solve(Observer* observer) {
  if (auto result = state_->solve_near_optimum(observer)) return std::move(*result);
  return state_->ended(state_->current(observer).finish(observer));
}

Result Solver::stop() { return state_->ended(state_->current(nullptr).conclude()); }

void Solver::set_cost(std::vector<double> cost) {
  state_->change([&] { state_->model.cost.swap(cost); });
}

void Solver::set_column_bounds(std::vector<double> lower, std::vector<double> upper) {
  state_->change([&] {
    state_->model.column_lower.swap(lower);
    state_->model.column_upper.swap(upper);
  });
}

void Solver::set_row_bounds(std::vector<double> lower, std::vector<double> upper) {
  state_->change([&] {
    state_->model.row_lower.swap(lower);
    state_->model.row_upper.swap(upper);
  });
}

void Solver::add_columns(const SparseMatrix& entries, const std::vector<double>& cost,
                         const std::vector<double>& lower, const std::vector<double>& upper,
                         const std::vector<std::string>& names) {
  state_->take(with_columns(state_->model, entries, cost, lower, upper, names));
}

void Solver::add_rows(const SparseMatrix& entries, const std::vector<double>& lower,
                      const std::vector<double>& upper, const std::vector<std::string>& names) {
  state_->take(with_rows(state_->model, entries, lower, upper, names));
}

void Solver::remove_columns(const std::vector<int>& columns) {
  state_->take(without(state_->model, columns, {}));
}

void Solver::remove_rows(const std::vector<int>& rows) {
  state_->take(without(state_->model, {}, rows));
}

void Solver::set_options(Options options) {
  validate(options);
  state_->drop_run();
  state_->options = std::move(options);
}

}  // namespace circuitlp
