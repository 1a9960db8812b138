#pragma once

#include <functional>
#include <stdexcept>
#include <vector>

#include "base/rational/rational_model.hpp"
#include "circuitlp/circuits.hpp"

// What the jobs that answer with a Decomposition share.
namespace circuitlp::exact {

/// The work is too large for a limit other than that of time.
class OverLimit : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Runs work(result, watch), which may throw Stopped, OverLimit or FailedCheck, and gives the
/// result its outcome.
[[nodiscard]] Decomposition attempt(double time_limit, Observer* observer,
                                    const std::function<void(Decomposition&, Watch&)>& work);

/// Throws InputError if the polyhedron contains a line.
void refuse_line(const RationalModel& model, Watch& watch);

/// Makes z the first point of a walk that has its exact terms, and shows the watch's observer the
/// steps.
void begin_at(const RationalModel& model, std::vector<Rational> z, Decomposition& walk,
              Watch& watch);

}  // namespace circuitlp::exact
