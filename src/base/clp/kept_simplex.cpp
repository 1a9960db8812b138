#include "base/clp/kept_simplex.hpp"

#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <exception>
#include <optional>
#include <utility>

#include "base/clp/guards.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp::clp {
namespace {

// Clp's startFinishOptions.
constexpr int keep_work_arrays = 1;
constexpr int reuse_factors = 2;
constexpr int reuse_work_arrays = 4;
// Clp's specialOptions, which together save a fifth of the time of warm dual solves.
constexpr unsigned skip_matrix_checks = 128;
constexpr unsigned keep_young_factors = 2048;
constexpr int always_perturb = 50;

/// Whether no reduced cost has the wrong sign, and no variable rests on one of the artificial
/// bounds that Clp's dual simplex uses in place of a separate Phase I.
bool is_dual_feasible(const ClpSimplex& simplex) {
  if (simplex.numberDualInfeasibilities() > 0) return false;
  for (int j = 0; j < simplex.numberColumns() + simplex.numberRows(); ++j) {
    const ClpSimplex::Status status = simplex.getStatus(j);
    const int fake = simplex.getFakeBound(j);
    if (status == ClpSimplex::atLowerBound && (fake & ClpSimplex::lowerFake) != 0) return false;
    if (status == ClpSimplex::atUpperBound && (fake & ClpSimplex::upperFake) != 0) return false;
  }
  return true;
}

}  // namespace

struct KeptSimplex::State {
  Model model;
  std::vector<int> start;
  Algorithm algorithm = Algorithm::dual;
  bool safe = false;
  bool perturb = false;
  int seed = 0;
  double primal_tolerance = 1e-7;
  double dual_tolerance = 1e-7;
  std::int64_t pivots = 0;
  std::optional<double> phase_one_seconds;

  Silence silence;
  std::exception_ptr thrown;
  std::optional<ClpSimplex> simplex;  ///< empty before the first solve, and after forget()

  ClpSimplex& loaded();
};

ClpSimplex& KeptSimplex::State::loaded() {
  if (simplex) return *simplex;
  ClpSimplex& fresh = simplex.emplace();
  load(fresh, model, model.cost, silence);
  fresh.setMaximumIterations(pivot_limit(model));
  fresh.setSpecialOptions(fresh.specialOptions() | skip_matrix_checks | keep_young_factors);
  if (std::exchange(perturb, false)) {
    fresh.setPerturbation(always_perturb);
    fresh.setRandomSeed(++seed);
    fresh.setDualBound(tolerance::lp_retry_bound);
  }
  fresh.createStatus();
  for (int j = 0; j < model.columns(); ++j) fresh.setColumnStatus(j, ClpSimplex::atLowerBound);
  for (int row = 0; row < model.rows(); ++row) fresh.setRowStatus(row, ClpSimplex::atUpperBound);
  for (const int variable : start) fresh.setStatus(variable, ClpSimplex::basic);
  return fresh;
}

KeptSimplex::KeptSimplex(const Model& model, std::vector<int> start, Algorithm algorithm)
    : state_(std::make_unique<State>()) {
  state_->model = model;
  state_->start = std::move(start);
  state_->algorithm = algorithm;
  state_->safe = is_safe(model, model.cost);
}

KeptSimplex::~KeptSimplex() = default;

void KeptSimplex::set_upper(int column, double upper) {
  if (std::exchange(state_->model.column_upper[column], upper) == upper || !state_->simplex) return;
  ClpSimplex& simplex = *state_->simplex;
  simplex.setColumnUpper(column, upper);
  if (simplex.getColumnStatus(column) != ClpSimplex::basic) {
    simplex.setColumnStatus(column, upper == 0 ? ClpSimplex::isFixed : ClpSimplex::atLowerBound);
  }
}

void KeptSimplex::set_tolerances(double primal, double dual) {
  state_->primal_tolerance = primal;
  state_->dual_tolerance = dual;
}

void KeptSimplex::forget() { state_->simplex.reset(); }

void KeptSimplex::take_another_path() {
  forget();
  state_->perturb = true;
}

bool KeptSimplex::solve(Watch& watch) {
  State& state = *state_;
  if (!state.safe) return false;
  bool optimal = false;
  try {
    const int options = keep_work_arrays | (state.simplex ? reuse_factors | reuse_work_arrays : 0);
    ClpSimplex& simplex = state.loaded();
    const Stopwatch clock;
    const bool dual = state.algorithm == Algorithm::dual;
    const auto should_stop = [&] {
      if (dual && !state.phase_one_seconds && is_dual_feasible(simplex)) {
        state.phase_one_seconds = clock.seconds();
      }
      watch.progress.pivots = state.pivots + simplex.numberIterations();
      return watch.should_stop();
    };
    const Lookout lookout(should_stop, state.thrown);
    simplex.passInEventHandler(&lookout);
    simplex.setPrimalTolerance(state.primal_tolerance);
    simplex.setDualTolerance(state.dual_tolerance);
    if (dual) {
      simplex.dual(0, options);
    } else {
      simplex.primal(0, options);
    }
    if (dual && !state.phase_one_seconds) state.phase_one_seconds = clock.seconds();
    state.pivots += simplex.numberIterations();
    optimal = simplex.isProvenOptimal();
  } catch (const CoinError&) {
    optimal = false;
  }
  if (!optimal) forget();
  if (state.thrown) std::rethrow_exception(std::exchange(state.thrown, nullptr));
  return optimal;
}

std::span<const double> KeptSimplex::x() const {
  if (!state_->simplex) return {};
  return {state_->simplex->getColSolution(), state_->model.cost.size()};
}

std::vector<int> KeptSimplex::basic_variables() const {
  if (!state_->simplex) return state_->start;
  std::vector<int> basic;
  basic.reserve(state_->model.rows());
  for (int j = 0; j < state_->model.columns() + state_->model.rows(); ++j) {
    if (state_->simplex->getStatus(j) == ClpSimplex::basic) basic.push_back(j);
  }
  return basic;
}

std::int64_t KeptSimplex::pivots() const { return state_->pivots; }

double KeptSimplex::phase_one_seconds() const { return state_->phase_one_seconds.value_or(0); }

}  // namespace circuitlp::clp
