#pragma once

#include <cstdlib>
#include <string>

namespace circuitlp::testing {

/// How many seeds a sweep draws. CIRCUITLP_SWEEP overrides it.
inline int sweep_size(int usual) {
  const char* asked = std::getenv("CIRCUITLP_SWEEP");  // NOLINT(concurrency-mt-unsafe)
  return asked != nullptr ? std::stoi(asked) : usual;
}

}  // namespace circuitlp::testing
