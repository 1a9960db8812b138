#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "base/model/held.hpp"
#include "base/model/stacked.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

/// Stands between a frontier and its observer, and notes where the integer columns are whole.
class WholeCorners final : public Observer {
 public:
  /// The observer may be null.
  WholeCorners(const Model& model, Observer* observer)
      : columns_(integer_columns(model)), sign_(sense_sign(model)), observer_(observer) {}

  [[nodiscard]] bool is_needed() const { return !columns_.empty(); }

  Control on_start(std::span<const double> x, double objective) override {
    seen_.push_back({objective, is_whole(x, columns_)});
    return observer_ == nullptr ? Control::proceed : observer_->on_start(x, objective);
  }
  Control on_step(const Step& step) override {
    seen_.push_back({step.objective, is_whole(step.x, columns_)});
    return observer_ == nullptr ? Control::proceed : observer_->on_step(step);
  }
  Control on_progress(const Progress& progress) override {
    return observer_ == nullptr ? Control::proceed : observer_->on_progress(progress);
  }

  /// A corner may stand for several steps that rounding cannot tell apart, and is then the last.
  [[nodiscard]] std::vector<bool> marks(std::span<const Frontier::Corner> corners,
                                        std::span<const double> x) const {
    std::vector<bool> marks;
    std::size_t k = 0;
    for (const Frontier::Corner& corner : corners) {
      while (k + 1 < seen_.size() && sign_ * (seen_[k + 1].objective - corner.objective) >= 0) ++k;
      marks.push_back(k < seen_.size() && seen_[k].is_whole);
    }
    if (!marks.empty() && !x.empty()) marks.back() = is_whole(x, columns_);
    return marks;
  }

 private:
  struct Seen {
    double objective;
    bool is_whole;
  };

  std::vector<int> columns_;
  double sign_;
  Observer* observer_;
  std::vector<Seen> seen_;
};

}  // namespace circuitlp
