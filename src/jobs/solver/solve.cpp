#include "circuitlp/solve.hpp"

#include <cmath>
#include <utility>

#include "base/model/edited_model.hpp"
#include "base/model/huge_bounds.hpp"
#include "base/model/relaxation.hpp"
#include "base/model/stacked.hpp"
#include "jobs/solver/access.hpp"
#include "jobs/solver/run.hpp"
#include "walk/directions/chosen_norm.hpp"

namespace circuitlp {

Result solve(const Model& model, const Options& options, Observer* observer) {
  const Admitted admitted(model);
  validate(options);
  WarmStart none;
  return with_relaxation_warning(model, Run(admitted.model(), options, none).finish(observer));
}

std::vector<double> row_activities(const Model& model, const std::vector<double>& x) {
  if (std::ssize(x) != model.columns()) throw InputError("x must have a value for each column");
  const std::vector<double> z = Stacked(model).values(x).value;
  return {z.begin() + model.columns(), z.end()};
}

struct Solver::State {
  explicit State(Model given) : edited(std::move(given)) {}

  EditedModel edited;
  Options options;
  WarmStart warm;
  std::optional<Run> run;

  /// Calls use(run). A start that is refused, or an observer that throws, leaves no run behind.
  template <class Use>
  auto with_run(Use use) {
    if (!run) run.emplace(model(), options, warm);
    try {
      auto outcome = use(*run);
      options.start.reset();
      options.guess.reset();
      return outcome;
    } catch (...) {
      if (run->has_start()) options.start.reset();
      if (!run->can_go_on()) drop_run();
      throw;
    }
  }
  void drop_run() {
    if (run) run->abandon();
    run.reset();
  }
  Result ended(Result result) {
    run.reset();
    return with_relaxation_warning(model(), std::move(result));
  }

  /// Merges the edits that wait, and takes the points and the basis along.
  const Model& model() {
    const Model& merged = edited.merged();
    const std::optional<Renumbering> moves = edited.merge();
    if (!moves) return merged;
    // A start or a guess of the wrong size is left for the solve to refuse.
    if (options.start && std::ssize(*options.start) == moves->old_columns) {
      options.start = moves->moved(std::span(*options.start), merged);
    }
    if (std::optional<Guess>& guess = options.guess;
        guess && (guess->x.empty() || std::ssize(guess->x) == moves->old_columns) &&
        (guess->basis.empty() || guess->basis.size() == moves->place.size())) {
      guess = moves->moved(*guess, merged);
    }
    if (options.own_weights.size() == moves->place.size() && !options.own_weights.empty()) {
      options.own_weights = moves->by_variable(options.own_weights, merged, std::nan(""));
    }
    if (warm.last) warm.last = moves->moved(*warm.last, merged);
    return merged;
  }

  void replace(std::initializer_list<EditedModel::Replacement> vectors) {
    model();
    edited.replace(vectors);
    drop_run();
  }

  /// After an edit of the matrix, which the factors cannot follow.
  void drop_factors() {
    drop_run();
    if (warm.factors && warm.last) warm.last->basis = warm.factors->basis();
    warm.factors.reset();
  }
};

Solver::Solver(Model model, Options options) : state_(std::make_unique<State>(std::move(model))) {
  set_options(std::move(options));
}

Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Model& Solver::model() const { return state_->model(); }
int Solver::columns() const { return state_->edited.columns(); }
int Solver::rows() const { return state_->edited.rows(); }

const Step* Solver::next_step(Observer* observer) {
  return state_->with_run([&](Run& run) { return run.next_step(observer); });
}

Result Solver::solve(Observer* observer) {
  return state_->ended(state_->with_run([&](Run& run) { return run.finish(observer); }));
}

Result Solver::stop() {
  return state_->ended(state_->with_run([](Run& run) { return run.stop(); }));
}

void Solver::set_cost(std::vector<double> cost) { state_->replace({{&Model::cost, &cost}}); }

void Solver::set_column_bounds(std::vector<double> lower, std::vector<double> upper) {
  state_->replace({{&Model::column_lower, &lower}, {&Model::column_upper, &upper}});
}

void Solver::set_row_bounds(std::vector<double> lower, std::vector<double> upper) {
  state_->replace({{&Model::row_lower, &lower}, {&Model::row_upper, &upper}});
}

void Solver::update(const Update& update) {
  state_->edited.require_valid(update);
  state_->drop_run();
  state_->edited.update(update);
}

void Solver::add_columns(const SparseMatrix& entries, const std::vector<double>& cost,
                         const std::vector<double>& lower, const std::vector<double>& upper,
                         const std::vector<std::string>& names) {
  SolverAccess::add(*this, {false, entries.columns, state_->edited.entries_of(entries, false), cost,
                            lower, upper, names});
}

void Solver::add_rows(const SparseMatrix& entries, const std::vector<double>& lower,
                      const std::vector<double>& upper, const std::vector<std::string>& names) {
  SolverAccess::add(
      *this,
      {true, entries.rows, state_->edited.entries_of(entries, true), {}, lower, upper, names});
}

void Solver::remove_columns(const std::vector<int>& columns) {
  state_->edited.remove(/*is_rows=*/false, columns);
  state_->drop_factors();
}

void Solver::remove_rows(const std::vector<int>& rows) {
  state_->edited.remove(/*is_rows=*/true, rows);
  state_->drop_factors();
}

void Solver::set_options(Options options) {
  validate(options);
  // These are in the latest positions.
  if (options.start || options.guess || !options.own_weights.empty()) {
    validate_weights(state_->model(), options);
  }
  state_->drop_run();
  state_->options = std::move(options);
}

void SolverAccess::add(Solver& solver, Addition addition) {
  solver.state_->edited.add(std::move(addition));
  solver.state_->drop_factors();
}

SolverAccess::Memory SolverAccess::memory(const Solver& solver) {
  Solver::State& state = *solver.state_;
  state.model();
  Memory memory{state.options.start, state.options.guess, state.warm.last,
                state.warm.is_near_optimum};
  if (state.warm.factors && memory.last) memory.last->basis = state.warm.factors->basis();
  return memory;
}

std::vector<double> SolverAccess::own_weights(const Solver& solver) {
  solver.state_->model();
  return solver.state_->options.own_weights;
}

void SolverAccess::resume(Solver& solver, Guess last, bool is_near_optimum) {
  const Model& model = solver.model();
  if (std::ssize(last.x) != model.columns() ||
      (!last.row_duals.empty() && std::ssize(last.row_duals) != model.rows()) ||
      (!last.basis.empty() && std::ssize(last.basis) != model.columns() + model.rows())) {
    throw InputError("the solver's last point is not of its model");
  }
  solver.state_->warm = {std::move(last), is_near_optimum, nullptr};
}

}  // namespace circuitlp
