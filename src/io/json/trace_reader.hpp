#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// What one line of a trace says. Step 0 has only x and an objective.
struct TraceLine {
  /// A row and a column may share a name. The one that the model lacks is -1.
  struct Blocker {
    int column = -1;
    int row = -1;
  };

  std::int64_t step = 0;
  std::optional<std::vector<double>> x;
  double objective = 0;
  std::vector<double> direction;  ///< on every column
  double length = 0;
  double steepness = 0;
  std::optional<double> steepest_possible;
  std::optional<double> bound;
  std::vector<Blocker> blocked_by;
};

/// Shows each line to `visit`, holding one at a time. Throws InputError as "file:line: cause".
void read_trace(const std::string& path, const Model& model,
                const std::function<void(const TraceLine&)>& visit);

}  // namespace circuitlp
