#pragma once

#include <functional>
#include <list>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "circuitlp/io.hpp"
#include "circuitlp/output.hpp"

namespace circuitlp::app {

/// The files that one command writes. Open them all before the work, so that a bad path costs
/// nothing. After the work, a failure to write one does not keep the others from being written.
class Outputs {
 public:
  /// Refuses from now on any output that would overwrite this input, which is `role`. Throws
  /// UsageError for a second input that is standard input.
  void protect(const std::string& path, const std::string& role);
  /// Null for an empty path. Throws InputError if it cannot be written, or is already in use.
  OutputFile* open(const std::string& path, const std::string& flag);

  /// Runs `writing`. If that throws InputError, keeps the message and returns false.
  bool attempt(const std::function<void()>& writing);
  /// Attempts to make `text()` the file's content, unless the file is null.
  void write(OutputFile* file, const std::function<std::string()>& text);
  struct ResultFiles {
    OutputFile* json = nullptr;
    OutputFile* solution = nullptr;
    OutputFile* trace = nullptr;
  };
  /// Prints the result's warnings, adds those of the model's file, and writes what the result has.
  void write_result(const ModelFile& file, Result& result, ResultFiles files,
                    const std::string& solution_path);
  /// Attempts to write the moves from the plan to the result's point, if it has one.
  void write_moves(OutputFile* file, const Model& model, std::span<const double> plan,
                   const Result& result);
  /// Attempts to print text for people: on standard error if a file has taken standard output.
  void print(const std::string& text);
  /// Prints the messages that were kept, and returns whether there were none.
  [[nodiscard]] bool finish() const;

 private:
  std::vector<std::pair<std::string, std::string>> inputs_;  ///< paths and roles
  std::list<std::pair<OutputFile, std::string>> files_;      ///< with their flags
  std::vector<std::string> errors_;
};

}  // namespace circuitlp::app
