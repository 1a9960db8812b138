// The steepest rule on a wide model, where it pivots on a working set of the columns.
#include <algorithm>
#include <utility>

#include "walk/oracle/parametric/steepest.hpp"

namespace circuitlp {
namespace {

/// A set is worth having while it holds at most one variable in this many.
constexpr int least_saving = 4;
/// The least number of structurals in a set, for each row and besides.
constexpr int least_for_each_row = 2;
constexpr int least_besides = 200;
/// The passes over the matrix that make a stretch of work long enough to be judged. With a set, it
/// must span several sweeps.
constexpr int passes_to_judge_whole = 3;
constexpr int passes_to_judge_set = 20;
/// About the work, for each row, of reading the prices and noting the basis for a proof.
constexpr int proof_work = 4;
/// The factor by which a sweep changes the size of the set.
constexpr double growth = 1.1;
/// The pivots between two proofs may cost as much as this many sweeps. They are lost if it fails.
constexpr int sweeps_at_stake = 2;

}  // namespace

/// Narrows when the pivot rows have been most of the work, and much more than proofs would have
/// been. Widens again if the pivots are no cheaper than they would be with all the columns.
void SteepestOracle::review() {
  if (2 * least_saving * least_count() > space_.variables() || lambda_ == infinity) return;
  if (screen_ && work() - proved_.work > sweeps_at_stake * sweep_work_) {
    (void)holds_for_all(lambda_);
  }
  const std::int64_t stretch = work() - judged_.work;
  const std::int64_t pass = columns_.nonzeros() + 4LL * space_.variables();
  if (stretch < (screen_ ? passes_to_judge_set : passes_to_judge_whole) * pass) return;
  const Totals last = std::exchange(judged_, totals());
  const auto rows_solved = static_cast<double>(row_nonzeros_ - last.row_nonzeros + 1);
  if (screen_) {
    if (static_cast<double>(stretch) < whole_work_ * rows_solved || !holds_for_all(lambda_)) return;
    widen();
    compute_prices();
    return;
  }
  const std::int64_t of_rows = set_.work() - last.row_work;
  const std::int64_t of_proofs = (directions_ - last.directions) * proof_work * space_.rows();
  if (3 * of_rows > 2 * stretch && of_rows > 3 * of_proofs && work() >= next_trial_ &&
      !edges_.bordered() && line_ < 0) {
    whole_work_ = static_cast<double>(stretch) / rows_solved;
    narrow();
  }
}

std::int64_t SteepestOracle::least_count() const {
  return std::int64_t{least_for_each_row} * space_.rows() + least_besides;
}

void SteepestOracle::narrow() {
  screen_.emplace(space_, variables_, weight_);
  count_ = static_cast<double>(
      std::max<std::int64_t>(least_count(), space_.variables() / (4 * least_saving)));
  row_work_at_sweep_ = set_.work();
  compute_prices();
  save_proved();
  (void)holds_for_all(lambda_);
}

/// Leaves the prices to be computed.
void SteepestOracle::widen() {
  if (!screen_) return;
  set_.widen();
  fill_set();
  screen_.reset();
  next_trial_ = 2 * work();
  judged_ = totals();
}

void SteepestOracle::set_blocked(int variable, Blocked blocked) {
  if (screen_ && set_.place(variable) < 0 && (variables_[variable].blocked & ~blocked) != 0) {
    screen_->forget(variable);
  }
  ParametricOracle::set_blocked(variable, blocked);
}

/// If a column outside the set is past its limit, it joins the set, and the pivots since the last
/// proof are taken back.
bool SteepestOracle::holds_for_all(double lambda) {
  if (!screen_ || lambda == infinity) return true;
  const std::int64_t before = screen_->work();
  for (int row = 0; row < space_.rows(); ++row) {
    const int logical = columns_.structurals() + row;
    cost_prices_[row] = breakpoints_.r(logical) - lambda * breakpoints_.h(logical);
  }
  if (screen_->move_to(cost_prices_, lambda)) {
    work_ += screen_->work() - before;
    save_proved();
    return true;
  }
  needed_ = basis();
  if (candidate_.variable >= 0) needed_.push_back(candidate_.variable);
  const bool holds =
      screen_->sweep(static_cast<int>(count_), needed_, breakpoints_.zero(), has_gone_back_);
  has_gone_back_ = !holds;
  sweep_work_ = screen_->work() - before;
  const std::int64_t overhead = sweep_work_ + (holds ? 0 : work() - proved_.work);
  work_ += sweep_work_;
  // A larger set makes the sweeps rarer, and the pivot rows longer.
  if (overhead < set_.work() - row_work_at_sweep_) {
    count_ /= growth;
  } else if (count_ < growth * static_cast<double>(screen_->chosen().size())) {
    count_ *= growth;
  }
  count_ = std::max(count_, static_cast<double>(least_count()));
  row_work_at_sweep_ = set_.work();
  if (!holds && !go_back()) return false;
  if (least_saving * count_ > space_.variables()) {
    widen();
  } else {
    set_.narrow_to(screen_->chosen());
    fill_set();
  }
  compute_prices();
  save_proved();
  return holds;
}

void SteepestOracle::save_proved() {
  proved_.basic.clear();
  proved_.states.clear();
  basis_.for_each([&](int j) {
    proved_.basic.push_back(j);
    proved_.states.push_back({variables_[j].signed_weight, variables_[j].edge_weight});
  });
  proved_.lambda = lambda_;
  work_ += 2LL * space_.rows();
  proved_.work = work();
}

/// Returns false if it had to start again instead.
bool SteepestOracle::go_back() {
  candidate_ = {};
  edges_.forget();
  if (!basis_.factorize(proved_.basic)) {
    ++troubles_;
    start_again();
    return false;
  }
  for (std::size_t k = 0; k < proved_.basic.size(); ++k) {
    set_side(proved_.basic[k], proved_.states[k].signed_weight);
    variables_[proved_.basic[k]].edge_weight = proved_.states[k].edge_weight;
  }
  lambda_ = proved_.lambda;
  return true;
}

}  // namespace circuitlp
