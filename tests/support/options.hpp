#pragma once

#include "circuitlp/solve.hpp"

namespace circuitlp::testing {

inline Options with_method(Method method, double share = 1) {
  Options options;
  options.method = method;
  options.steepness = share;
  return options;
}

}  // namespace circuitlp::testing
