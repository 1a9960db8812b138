#include "circuitlp/solve.hpp"

#include <cmath>
#include <utility>

#include "base/model/huge_bounds.hpp"
#include "base/model/stacked.hpp"
#include "jobs/solver/access.hpp"
#include "jobs/solver/job.hpp"
#include "walk/directions/chosen_norm.hpp"

namespace circuitlp {

Result solve(const Model& model, const Options& options, Observer* observer) {
  const Admitted admitted(model);
  validate_job(options);
  WarmStart none;
  return Job(admitted.model(), options, none).finish(observer);
}

std::vector<double> row_activities(const Model& model, const std::vector<double>& x) {
  if (std::ssize(x) != model.columns()) throw InputError("x must have a value for each column");
  const std::vector<double> z = Stacked(model).values(x).value;
  return {z.begin() + model.columns(), z.end()};
}

struct Solver::State {
  explicit State(Model given) : lp(std::move(given)) {}

  WarmLp lp;
  Options options;
  std::optional<Job> run;

  /// Calls use(run). A start that is refused, or an observer that throws, leaves no run behind.
  template <class Use>
  auto with_run(Use use) {
    if (!run) run.emplace(model(), options, lp.warm());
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
    return result;
  }

  /// Merges the edits that wait, and takes the start and the guess along.
  const Model& model() {
    const Model& merged = lp.edited().merged();
    const std::optional<Renumbering> moves = lp.merge();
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
    return merged;
  }

  void replace(std::initializer_list<EditedModel::Replacement> vectors) {
    model();
    lp.replace(vectors);
    drop_run();
  }
};

Solver::Solver(Model model, Options options) : state_(std::make_unique<State>(std::move(model))) {
  set_options(std::move(options));
}

Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Model& Solver::model() const { return state_->model(); }
int Solver::columns() const { return state_->lp.edited().columns(); }
int Solver::rows() const { return state_->lp.edited().rows(); }

const Step* Solver::next_step(Observer* observer) {
  return state_->with_run([&](Job& run) { return run.next_step(observer); });
}

Result Solver::solve(Observer* observer) {
  return state_->ended(state_->with_run([&](Job& run) { return run.finish(observer); }));
}

Result Solver::stop() {
  return state_->ended(state_->with_run([](Job& run) { return run.stop(); }));
}

void Solver::set_cost(std::vector<double> cost) { state_->replace({{&Model::cost, &cost}}); }

void Solver::set_column_bounds(std::vector<double> lower, std::vector<double> upper) {
  state_->replace({{&Model::column_lower, &lower}, {&Model::column_upper, &upper}});
}

void Solver::set_row_bounds(std::vector<double> lower, std::vector<double> upper) {
  state_->replace({{&Model::row_lower, &lower}, {&Model::row_upper, &upper}});
}

void Solver::update(const Update& update) {
  state_->lp.edited().require_valid(update);
  state_->drop_run();
  state_->lp.update(update);
}

void Solver::add_columns(const SparseMatrix& entries, const std::vector<double>& cost,
                         const std::vector<double>& lower, const std::vector<double>& upper,
                         const std::vector<std::string>& names) {
  SolverAccess::add(*this, {false, entries.columns, state_->lp.edited().entries_of(entries, false),
                            cost, lower, upper, names});
}

void Solver::add_rows(const SparseMatrix& entries, const std::vector<double>& lower,
                      const std::vector<double>& upper, const std::vector<std::string>& names) {
  SolverAccess::add(
      *this,
      {true, entries.rows, state_->lp.edited().entries_of(entries, true), {}, lower, upper, names});
}

void Solver::remove_columns(const std::vector<int>& columns) {
  state_->lp.remove(/*is_rows=*/false, columns);
  state_->drop_run();
}

void Solver::remove_rows(const std::vector<int>& rows) {
  state_->lp.remove(/*is_rows=*/true, rows);
  state_->drop_run();
}

void Solver::set_options(Options options) {
  validate_job(options);
  // These are in the latest positions.
  if (options.start || options.guess || !options.own_weights.empty()) {
    validate_weights(state_->model(), options);
  }
  state_->drop_run();
  state_->options = std::move(options);
}

void SolverAccess::add(Solver& solver, Addition addition) {
  solver.state_->lp.add(std::move(addition));
  solver.state_->drop_run();
}

SolverAccess::Memory SolverAccess::memory(const Solver& solver) {
  Solver::State& state = *solver.state_;
  state.model();
  const WarmStart& warm = state.lp.warm();
  return {state.options.start, state.options.guess, warm.latest(), warm.is_near_optimum};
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
  solver.state_->lp.warm() = {std::move(last), is_near_optimum, nullptr};
}

}  // namespace circuitlp
