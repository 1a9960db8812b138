#pragma once

#include <string>

#include "base/support/watch.hpp"
#include "circuitlp/circuits.hpp"

namespace circuitlp::exact {

/// Thrown by poll(), and caught by the public function that made the Watch.
struct Stopped {};

inline void poll(Watch& watch) {
  if (watch.should_stop()) throw Stopped{};
}

/// These two describe a watch that has stopped the work.
inline Outcome outcome_of(const Watch& watch) {
  return watch.reason() == Status::time_limit ? Outcome::limit : Outcome::interrupted;
}
inline std::string reason_of(const Watch& watch) {
  return watch.reason() == Status::time_limit ? "the time limit was reached" : "it was interrupted";
}

}  // namespace circuitlp::exact
