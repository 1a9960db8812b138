#include "circuitlp/solve.hpp"

#include <utility>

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
  std::optional<Run> run;

  Run& current(Observer* observer) {
    if (run) return *run;
    Run& begun = run.emplace(model, options, warm, observer);
    options.start.reset();
    return begun;
  }
  void drop_run() {
    if (!run) return;
    WarmStart left = run->warm_start();
    if (left.x) warm = std::move(left);
    run.reset();
  }
  /// Swaps the values into the model, and back out again if they make it invalid.
  template <class Swap>
  void change(Swap swap) {
    swap();
    try {
      model.validate();
    } catch (const InputError&) {
      swap();
      throw;
    }
    model.literals.clear();
    drop_run();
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
  Result result = state_->current(observer).finish(observer);
  state_->drop_run();
  return result;
}

Result Solver::stop() {
  Result result = state_->current(nullptr).conclude();
  state_->drop_run();
  return result;
}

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

void Solver::set_options(Options options) {
  validate(options);
  state_->drop_run();
  state_->options = std::move(options);
}

}  // namespace circuitlp
