#include "engine/warm_lp.hpp"

#include <utility>

namespace circuitlp {

bool WarmStart::lead(Task& task) {
  if (!task.guess.x.empty() || !task.guess.basis.empty()) {
    if (!task.guess.basis.empty()) task.factors = std::move(factors);
    return true;
  }
  if (!is_near_optimum || !last) return false;
  task.guess = factors ? Guess(last->x) : *last;
  task.factors = std::move(factors);
  return true;
}

Result WarmStart::solve(const Model& model, Task task, Watch& watch) {
  lead(task);
  Answer answer = run_engine(model, std::move(task), watch);
  factors = std::move(answer.factors);
  is_near_optimum = is_near_optimum || answer.result.status == Status::optimal;
  if (answer.result.feasible) last = answer.result;
  return std::move(answer.result);
}

std::optional<Guess> WarmStart::latest() const {
  std::optional<Guess> guess = last;
  if (guess && factors) guess->basis = factors->basis();
  return guess;
}

std::optional<Renumbering> WarmLp::merge() {
  std::optional<Renumbering> moves = edited_.merge();
  if (!moves) return moves;
  if (const std::optional<Guess> latest = warm_.latest()) {
    warm_.last = moves->moved(*latest, edited_.merged());
  }
  warm_.factors.reset();  // they cannot follow an edit of the matrix
  return moves;
}

}  // namespace circuitlp
