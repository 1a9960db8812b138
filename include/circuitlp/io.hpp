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

/// Reads a model, plain or gzipped; "-" is standard input.
/// Throws InputError with the message "file:line: cause".
[[nodiscard]] ModelFile read_model(const std::string& path, const ReadOptions& options = {});

/// Reads a point by column: a result's JSON, a JSON object of names and values, or text with a
/// name and a value on each line. A column left out is 0. Throws InputError.
[[nodiscard]] std::vector<double> read_point(const std::string& path, const Model& model);

}  // namespace circuitlp
