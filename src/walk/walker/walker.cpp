#include "walk/walker/walker.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/basis_status.hpp"
#include "base/model/certificate.hpp"
#include "base/model/tolerances.hpp"
#include "base/proof/conclusion.hpp"
#include "walk/directions/chosen_norm.hpp"
#include "walk/oracle/make_oracle.hpp"

namespace circuitlp {
namespace {

std::span<const Blocked> blocked_at_start(Iterate& iterate, const Walker::Rules& rules) {
  if (!rules.basic.empty()) iterate.hold_all_but(rules.basic);
  return iterate.blocked();
}

}  // namespace

Walker::Walker(const Model& model, std::span<const double> x, const Options& options, Watch& watch,
               std::span<const int> basis)
    : Walker(model, x,
             {norm_for(model, options),
              [&](const DirectionSpace& space, std::span<const Blocked> blocked) {
                return make_oracle(options, space, blocked, watch, basis);
              },
              {}},
             watch) {}

Walker::Walker(const Model& model, std::span<const double> x, Rules rules, Watch& watch)
    : model_(model),
      watch_(&watch),
      norm_(std::move(rules.norm)),
      iterate_(model, x, &watch),
      space_(model, blocked_at_start(iterate_, rules), norm_, rules.kept_apart),
      longest_(std::move(rules.longest)),
      record_(model, norm_),
      objective_at_progress_(iterate_.objective()) {
  std::vector<Blocked> blocked(space_.variables());
  for (int k = 0; k < space_.variables(); ++k) blocked[k] = space_.blocked(k, iterate_.blocked());
  oracle_ = rules.make_oracle(space_, blocked);
  watch_->progress = {.feasible = true, .objective = iterate_.objective()};
}

bool Walker::find_direction() {
  if (!began_) began_ = clock_.seconds();
  if (!length_) length_ = ask_oracle();
  return length_.has_value();
}

bool Walker::stop_at_limit(std::int64_t max_steps) {
  if (!ending_) ending_ = result_.steps >= max_steps ? Status::step_limit : watch_->reason();
  return ending_.has_value();
}

void Walker::close_step(std::optional<double> norm) {
  step_ = in_full_ ? record_.finish(iterate_, norm) : Step{};
  if (!in_full_) {
    step_.length = moves_.norm;
    step_.steepness = moves_.change / moves_.norm;
  }
  gain_ = std::abs(std::exchange(moves_, {}).change);
  step_.objective = iterate_.objective();
  step_.x = iterate_.x();
  step_.number = ++result_.steps;
  step_.steepest_possible = std::copysign(oracle_->steepest_possible(), step_.steepness);
  step_.corrected = std::exchange(corrected_, false);
  step_.pivots = oracle_->pivots() - std::exchange(result_.pivots, oracle_->pivots());
  step_.seconds = clock_.seconds() - std::exchange(began_, std::nullopt).value_or(0);
  watch_->progress.objective = step_.objective;
}

/// Asks the oracle until it gives a direction that can be followed, and returns the maximal length
/// of the step, unless the walk ends.
std::optional<double> Walker::ask_oracle() {
  using Answer = DirectionOracle::Answer;
  while (!ending_) {
    const Answer answer = watch_->should_stop() ? Answer::stopped : oracle_->find(*watch_);
    if (answer != Answer::stopped && result_.seconds.first_direction == 0) {
      result_.seconds.first_direction = clock_.seconds();
      result_.seconds.first_phase_one = oracle_->phase_one_seconds();
    }
    if (answer == Answer::stopped) {
      ending_ = watch_->reason();
      break;
    } else if (answer == Answer::failed) {
      fail("the search for a direction broke down");
    } else if (answer == Answer::optimal) {
      if (!prove_optimal() && !oracle_->sharpen()) {
        fail("the duals do not prove optimality");
      }
    } else {
      const Iterate::Reach reach = iterate_.reach(space_, oracle_->direction());
      const double longest = longest_ ? longest_(oracle_->direction()) : infinity;
      if (longest < reach.length) return longest;
      const bool endless = !std::isfinite(reach.length);
      if ((endless || (reach.faint && longest == infinity)) && prove_unbounded()) break;
      if (endless) {
        if (!oracle_->sharpen()) fail("the ray does not prove unboundedness");
      } else if (reach.refused) {
        if (!oracle_->insist_on(reach.limit)) fail("the direction leaves the polyhedron");
      } else {
        return reach.length;
      }
    }
  }
  return std::nullopt;
}

void Walker::move() {
  const double length = std::exchange(length_, std::nullopt).value_or(0);
  const std::span<const Term> direction = oracle_->direction();
  if (in_full_) record_.add(space_, direction, length, iterate_);
  const Iterate::Move made = iterate_.advance(space_, direction, length);
  moves_ = {moves_.norm + made.norm, moves_.change + made.change};
  for (const Term& term : direction) {
    oracle_->set_blocked(term.index, space_.blocked(term.index, iterate_.blocked()));
  }
  if (iterate_.may_have_drifted()) note_correction(iterate_.correct_drift());
  insist_on_progress();
}

void Walker::note_correction(bool moved) {
  corrected_ = corrected_ || moved;
  for (int k = 0; k < space_.variables(); ++k) {
    oracle_->set_blocked(k, space_.blocked(k, iterate_.blocked()));
  }
}

bool Walker::prove_optimal() {
  note_correction(iterate_.polish());
  std::vector<double> y = space_.row_duals(oracle_->prices(), iterate_.blocked());
  if (certify_optimal(model_, iterate_.x(), std::move(y), result_)) ending_ = Status::optimal;
  return ending_.has_value();
}

std::vector<double> Walker::latest_prices() {
  std::vector<double> prices = oracle_->latest_prices();
  prices.resize(space_.rows());
  return space_.row_duals(prices, iterate_.blocked());
}

bool Walker::prove_unbounded() {
  std::vector<double> by_column(model_.columns());
  for (const auto [variable, rate] : oracle_->direction()) {
    for (const auto [j, factor] : space_.members(variable)) {
      if (j < model_.columns()) by_column[j] = factor * rate;
    }
  }
  std::optional<std::vector<double>> ray = checked_ray(model_, by_column);
  if (!ray) return false;
  result_.ray = std::move(*ray);
  ending_ = Status::unbounded;
  return true;
}

/// A move can be too short to show in the objective, but only a cycle makes many such in a row.
void Walker::insist_on_progress() {
  const double gain = sense_sign(model_) * (objective_at_progress_ - iterate_.objective());
  if (gain > tolerance::progress * std::abs(objective_at_progress_ - model_.offset)) {
    objective_at_progress_ = iterate_.objective();
    idle_moves_ = 0;
  } else if (++idle_moves_ > 100 + 4LL * space_.variables()) {
    fail("the steps have stopped gaining");
  }
}

void Walker::fail(const char* reason) {
  ending_ = Status::numerical_failure;
  result_.warnings.emplace_back(reason);
}

void Walker::heed(Watch& watch) {
  watch_ = &watch;
  iterate_.heed(&watch);
  oracle_->heed(watch);
}

std::vector<BasisStatus> Walker::basis() {
  const std::vector<int> own = oracle_->basis();
  if (std::ssize(own) != space_.rows()) return {};
  const std::vector<double> prices =
      ending_ == Status::optimal ? oracle_->prices() : std::vector<double>(space_.rows());
  const std::vector<std::uint8_t> is_basic = space_.whole_basis(own, prices, iterate_.blocked());
  std::vector<int> basic;
  for (int j = 0; j < std::ssize(is_basic); ++j) {
    if (is_basic[j] != 0) basic.push_back(j);
  }
  return std::ssize(basic) == model_.rows() ? statuses_at(model_, x(), basic)
                                            : std::vector<BasisStatus>();
}

Result Walker::conclude() {
  Result result = std::move(result_);
  result.status = ending_.value_or(Status::interrupted);
  if (result.status != Status::optimal && result.steps > 0) iterate_.polish();
  store_point(model_, iterate_.x(), result);
  if (!result.feasible) {
    store_point(model_, iterate_.last_feasible(), result);
    result.warnings.emplace_back("the result is the last point that was checked to be feasible");
  }
  if (result.status == Status::optimal) result.basis = basis();
  result.pivots = oracle_->pivots();
  result.seconds.descent = clock_.seconds();
  return result;
}

}  // namespace circuitlp
