#pragma once

#include <span>
#include <utility>
#include <vector>

#include "circuitlp/observer.hpp"

namespace circuitlp::app {

/// What the tables of a frontier need to know of the points along it, which are too many to keep.
class FrontierLog final : public Observer {
 public:
  /// It passes all that it sees on to `next`, unless that is null.
  FrontierLog(std::vector<double> plan, Observer* next) : plan_(std::move(plan)), next_(next) {}

  Control on_start(std::span<const double> x, double objective) override;
  Control on_step(const Step& step) override;

  [[nodiscard]] const std::vector<double>& first_point() const { return first_; }
  /// How many columns differ from the plan where the curve has this objective.
  [[nodiscard]] int columns_moved(double objective) const;

 private:
  struct Count {
    double objective;
    int on_the_way;
    int at_the_end;
  };

  void look_at(int j, double value, Count& count);

  std::vector<double> plan_;
  Observer* next_;
  std::vector<double> first_;
  std::vector<bool> has_moved_;
  std::vector<Count> counts_;
};

}  // namespace circuitlp::app
