#pragma once

#include <string>
#include <vector>

#include "bench/journal.hpp"
#include "bench/variants.hpp"
#include "report/table.hpp"

namespace circuitlp::app {

/// The runs of the chosen variants on the chosen models. The journal must outlive it.
struct Comparison {
  struct Line {
    std::string label;
    std::vector<const Record*> runs;  ///< by variant; null if the run was not made
  };

  Comparison(const std::vector<ModelEntry>& models, std::vector<Variant> chosen,
             const Journal& journal, double limit);

  /// The outcomes, and then those of Tables 1 and 2 that the variants allow.
  [[nodiscard]] std::vector<Table> tables() const;
  /// A sentence for each model on which two runs contradict each other.
  [[nodiscard]] std::vector<std::string> disagreements() const;

  std::vector<Variant> variants;
  double time_limit;
  std::vector<Line> lines;              ///< for each model that is not in one of the next two
  std::vector<std::string> infeasible;  ///< labels
  std::vector<std::string> unreadable;  ///< messages
};

}  // namespace circuitlp::app
