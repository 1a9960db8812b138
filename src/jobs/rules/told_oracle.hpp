#pragma once

#include <span>
#include <utility>
#include <vector>

#include "walk/directions/direction_oracle.hpp"

namespace circuitlp {

/// Gives a Walker the direction that a StepRule has chosen, once.
class ToldOracle final : public DirectionOracle {
 public:
  explicit ToldOracle(const DirectionSpace& space) : space_(space) {}

  /// The direction is by variable of z.
  void tell(std::span<const double> direction, std::int64_t pivots) {
    direction_.clear();
    for (int k = 0; k < space_.variables(); ++k) {
      if (space_.is_fixed(k)) continue;
      const auto [j, factor] = space_.members(k).front();
      if (direction[j] != 0) direction_.push_back({k, direction[j] / factor});
    }
    pivots_ = pivots;
    is_new_ = space_.steepness(direction_) < 0;
  }

  Answer find(Watch& /*watch*/) override {
    return std::exchange(is_new_, false) ? Answer::direction : Answer::failed;
  }
  [[nodiscard]] std::span<const Term> direction() const override { return direction_; }
  [[nodiscard]] std::vector<double> prices() override { return std::vector<double>(space_.rows()); }
  void set_blocked(int /*variable*/, Blocked /*blocked*/) override {}
  bool insist_on(int /*variable*/) override { return false; }
  bool sharpen() override { return false; }
  [[nodiscard]] std::int64_t pivots() const override { return pivots_; }
  [[nodiscard]] std::int64_t work() const override { return 0; }

 private:
  const DirectionSpace& space_;
  std::vector<Term> direction_;
  std::int64_t pivots_ = 0;
  bool is_new_ = false;
};

}  // namespace circuitlp
