#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace circuitlp::app {

/// A model's file. Its name and checksum find its rows in a CSV, even if the folder has moved.
struct ModelEntry {
  std::string path;
  std::string name;      ///< of the file, printable
  std::string checksum;  ///< of its bytes
  std::string label;     ///< short, and distinct among the models of one benchmark
  std::int64_t bytes = 0;
};

/// The files among `paths`, and those with a model's extension in the folders among them, each
/// once. Throws InputError for a path that is neither, or a folder that has no models.
[[nodiscard]] std::vector<ModelEntry> list_models(const std::vector<std::string>& paths);

}  // namespace circuitlp::app
