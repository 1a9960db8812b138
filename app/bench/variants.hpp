#pragma once

#include <string>
#include <vector>

#include "circuitlp/solve.hpp"

namespace circuitlp::app {

/// A way to solve that a benchmark can time.
struct Variant {
  std::string name;
  Options options;

  [[nodiscard]] Method method() const { return options.method; }
};

/// Those of a list such as "parametric,ratio-greedy,balanced+share-0.5", without repeats. Throws
/// UsageError.
[[nodiscard]] std::vector<Variant> parse_variants(const std::string& list);

}  // namespace circuitlp::app
