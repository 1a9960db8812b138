#include "circuitlp/solve.hpp"

#include <algorithm>
#include <utility>

#include "base/model/huge_bounds.hpp"
#include "base/model/relaxation.hpp"
#include "base/model/stacked.hpp"
#include "base/model/validation.hpp"
#include "jobs/solver/edits.hpp"
#include "jobs/solver/run.hpp"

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
  Model model;
  Options options;
  WarmStart warm;
  std::optional<Run> run;

  /// Calls use(run). A start that is refused, or an observer that throws, leaves no run behind.
  template <class Use>
  auto with_run(Use use) {
    if (!run) run.emplace(model, options, warm);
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
    return with_relaxation_warning(model, std::move(result));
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
    open_huge_bounds(model);
    drop_run();
  }

  void take(Edited edited) {
    if (options.start && std::ssize(*options.start) == model.columns()) {
      options.start = moved(*options.start, edited);
    }
    const std::size_t variables = edited.place.size();
    if (options.guess &&
        (options.guess->x.empty() || std::ssize(options.guess->x) == model.columns()) &&
        (options.guess->basis.empty() || options.guess->basis.size() == variables)) {
      options.guess = moved(*options.guess, edited);
    }
    drop_run();
    if (warm.factors && warm.last) warm.last->basis = warm.factors->basis();
    warm.factors.reset();
    if (warm.last) warm.last = moved(*warm.last, edited);
    model = std::move(edited.model);
    model.literals.clear();
  }

  /// A new row is basic, and a new column is not.
  static Guess moved(const Guess& guess, const Edited& edited) {
    Guess there(moved(guess.x, edited));
    if (guess.basis.empty()) return there;
    there.basis.assign(edited.model.columns(), BasisStatus::between);
    there.basis.resize(Stacked(edited.model).size(), BasisStatus::basic);
    for (std::size_t j = 0; j < guess.basis.size(); ++j) {
      if (edited.place[j] >= 0) there.basis[edited.place[j]] = guess.basis[j];
    }
    return there;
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
  open_huge_bounds(model);
  state_->model = std::move(model);
  set_options(std::move(options));
}

Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Model& Solver::model() const { return state_->model; }

const Step* Solver::next_step(Observer* observer) {
  return state_->with_run([&](Run& run) { return run.next_step(observer); });
}

Result Solver::solve(Observer* observer) {
  return state_->ended(state_->with_run([&](Run& run) { return run.finish(observer); }));
}

Result Solver::stop() {
  return state_->ended(state_->with_run([](Run& run) { return run.stop(); }));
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

void Solver::update(const Update& update) {
  validate(update, state_->model);
  state_->drop_run();
  apply(update, state_->model);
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
