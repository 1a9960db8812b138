#pragma once

#include <string>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

struct ReadOptions {
  bool exact = false;  ///< also fill Model::literals
};

struct ModelFile {
  Model model;
  std::vector<std::string> warnings;  ///< each as "file:line: what was assumed"
};

/// Reads MPS, CPLEX LP or DIMACS, plain or packed, told apart by content; "-" is standard input.
/// Throws InputError with the message "file:line: cause".
[[nodiscard]] ModelFile read_model(const std::string& path, const ReadOptions& options = {});

/// Writes the LP format if `path` ends in .lp or .lp.gz and otherwise MPS, gzipped if it ends in
/// .gz; "-" is standard output. Every number reads back as the same double. A file is replaced
/// whole or not at all. Returns warnings, about names that the format cannot hold.
/// Throws InputError.
std::vector<std::string> write_model(const std::string& path, const Model& model);

/// Reads a point by column: a result's JSON, a JSON object of names and values, text with a name
/// and a value on each line, or a solution file of HiGHS or Gurobi. A column left out is 0.
/// Throws InputError.
[[nodiscard]] std::vector<double> read_point(const std::string& path, const Model& model);

}  // namespace circuitlp
