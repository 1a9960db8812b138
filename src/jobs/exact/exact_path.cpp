#include "jobs/exact/exact_path.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/model/stacked.hpp"
#include "base/rational/tolerances.hpp"
#include "jobs/circuits/points.hpp"
#include "jobs/circuits/steps.hpp"

namespace circuitlp::exact {
namespace {

/// Each step can multiply the denominators, so on a large model they would soon cost more time and
/// space than all the rest. A point may have so many digits for each column, and the spare ones.
constexpr std::size_t digits_a_column = 20;
constexpr std::size_t spare_digits = 200'000;

}  // namespace

void ExactPath::make_start_exact() {
  const Model& model = model_.rounded();
  Given start(model, start_, "the start");
  if (!given_.empty()) {
    // A start that the solver has repaired is no longer the one that was given.
    if (Given exact(model, given_, "exact_start"); exact.rounded == start_) start = exact;
  }
  std::vector<std::string> of_rounding;
  z_ = exact_point(model_, start, of_rounding, watch_);
  for (int j = 0; j < model.columns(); ++j) digits_ += x_.emplace_back(z_[j].get_str()).size();
}

std::optional<Rational> ExactPath::follow(const Step& step, const Sparse<Integer>& g) {
  if (has_ended_) return {};
  try {
    if (z_.empty()) make_start_exact();
  } catch (const InputError& error) {
    return give_up(step, error.what());
  } catch (const Stopped&) {
    return give_up(step, reason_of(watch_));
  }
  constexpr std::string_view differs = "without rounding, the step would end elsewhere";
  std::optional<Rational> multiple = take_maximal_step(model_, g, z_);
  if (!multiple || *multiple == 0) return give_up(step, differs);
  const double allowed = allowance::drift * (1 + largest_size(step.x));
  for (const auto& entry : g) {
    const int j = entry.index;
    if (std::abs(to_double(z_[j]) - step.x[j]) > allowed) return give_up(step, differs);
    digits_ -= x_[j].size();
    x_[j] = z_[j].get_str();
    digits_ += x_[j].size();
  }
  const std::size_t most = spare_digits + digits_a_column * x_.size();
  if (digits_ > most) return give_up(step, fmt::format("the point has over {} digits", most));
  return multiple;
}

std::nullopt_t ExactPath::give_up(const Step& step, std::string_view cause) {
  has_ended_ = true;
  warning_ = fmt::format("no exact point from step {} on: {}", step.number, cause);
  return std::nullopt;
}

}  // namespace circuitlp::exact
