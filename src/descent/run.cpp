#include "descent/run.hpp"

#include <utility>

#include "model/certificate.hpp"
#include "model/tolerances.hpp"

namespace circuitlp {
namespace {

Start obtain_start(const Model& model, const Options& options, const WarmStart& warm,
                   Watch& watch) {
  if (options.start) return accept_start(model, *options.start, watch);
  if (warm.x && !crossed_bounds(model) &&
      worst_violation(model, *warm.x).relative <= tolerance::start_exact) {
    Start start;
    start.x = *warm.x;
    return start;
  }
  return find_start(model, watch);
}

}  // namespace

void validate(const Options& options) {
  if (!(options.time_limit >= 0)) throw InputError("time_limit must be a number, at least 0");
  if (options.max_steps < 0) throw InputError("max_steps must be at least 0");
}

Run::Run(const Model& model, const Options& options, const WarmStart& warm, Observer* observer)
    : watch_(options.time_limit, observer),
      start_(obtain_start(model, options, warm, watch_)),
      start_seconds_(watch_.seconds()) {
  if (start_.ending) return;
  if (observer != nullptr) {
    watch_.obey(observer->on_start(start_.x, objective_value(model, start_.x)));
  }
  descent_.emplace(model, start_.x, warm.basis, options, watch_);
}

const Step* Run::next_step(Observer* observer) {
  watch_.set_observer(observer);
  if (!descent_ || !descent_->advance()) return nullptr;
  if (observer != nullptr) watch_.obey(observer->on_step(descent_->step()));
  return &descent_->step();
}

Result Run::finish(Observer* observer) {
  while (next_step(observer) != nullptr) {
  }
  return conclude();
}

Result Run::conclude() {
  Result result;
  if (descent_) {
    result = descent_->conclude();
  } else {
    result.status = start_.ending.value_or(Status::numerical_failure);
    result.farkas = std::move(start_.farkas);
  }
  result.warnings.insert(result.warnings.begin(), start_.warnings.begin(), start_.warnings.end());
  result.seconds.start = start_seconds_;
  return result;
}

WarmStart Run::warm_start() const {
  if (!descent_) return {};
  return {std::vector(descent_->x().begin(), descent_->x().end()), descent_->basis()};
}

}  // namespace circuitlp
