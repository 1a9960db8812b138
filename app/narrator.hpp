#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "circuitlp/circuits.hpp"
#include "terminal.hpp"

namespace circuitlp::app {

/// Tells a walk between two points in the model's names, passes it on to the files that want it,
/// and shows progress until it begins.
class Narrator final : public Observer {
 public:
  /// `task` is for the progress line.
  Narrator(const Model& model, std::string_view task, bool show_progress)
      : model_(model), task_(task), line_(show_progress) {}

  std::vector<Observer*> listeners;

  Control on_progress(const Progress& progress) override;
  Control on_start(std::span<const double> start, double objective) override;
  Control on_step(const Step& step) override;
  void finish() { line_.erase(); }

  /// Such as "from objective 0 to -2.8". These three are for the walk that it has been shown.
  [[nodiscard]] std::string course() const;
  /// The first few steps.
  [[nodiscard]] std::string listing(const Decomposition& walk) const;
  /// The members of a JSON object, each on a new line and followed by a comma.
  [[nodiscard]] std::string json_members(const Decomposition& walk) const;

 private:
  [[nodiscard]] std::string story(const Step& step) const;

  const Model& model_;
  std::string task_;
  ProgressLine line_;
  std::vector<double> objectives_;  ///< at each point
  std::vector<double> x_;
  std::vector<std::string> stories_;  ///< of the first few steps: how their columns move
  std::vector<std::vector<std::string>> exact_values_;  ///< by step, of the columns that move
};

}  // namespace circuitlp::app
