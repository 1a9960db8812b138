#pragma once

#include <string>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"
#include "report/table.hpp"

// A result's proof and ranges in the model's own names, for the summary and for the report.
namespace circuitlp::app {

/// The rows that weigh most in a proof of infeasibility, or the columns that gain most along a ray,
/// such as "a, b and 3 more". Empty if there is no such proof.
[[nodiscard]] std::string leading_names(const Model& model, const Result& result);

/// What became of each row of Options::then, such as "co2 = 5, the least among the optima".
[[nodiscard]] std::vector<std::string> next_objectives(const Model& model, const Result& result);

/// The prices and ranges of the rows and of the columns, if there are any. Beyond `most` of either,
/// those with the largest prices are given.
[[nodiscard]] std::vector<Table> ranging_tables(const Model& model, const Result& result, int most);

}  // namespace circuitlp::app
