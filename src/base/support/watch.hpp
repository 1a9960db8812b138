#pragma once

#include <chrono>
#include <exception>
#include <optional>
#include <utility>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/observer.hpp"
#include "circuitlp/result.hpp"

namespace circuitlp {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - begin_).count();
  }

 private:
  std::chrono::steady_clock::time_point begin_ = std::chrono::steady_clock::now();
};

/// An Observer that is also this sees the baseline's pivots, as SciPy's callback must.
class PivotListener {
 public:
  virtual ~PivotListener() = default;
  /// `x` is feasible within the simplex method's own tolerance, and has not been checked.
  virtual Control on_pivot(std::vector<double> x) = 0;
};

/// An Observer that is also this may spare the walk the work of spelling out its steps.
class Glancer {
 public:
  virtual ~Glancer() = default;
  /// If not, a Step may come with no columns, direction or blockers.
  [[nodiscard]] virtual bool reads_directions() const = 0;
};

/// Tells the long loops of one solve when to stop: at the time limit, or when the observer asks.
/// Once it has said so, it keeps saying so.
class Watch {
 public:
  Watch(double time_limit, Observer* observer) : time_limit_(time_limit), observer_(observer) {}

  /// Shows `progress` to the observer, whose exceptions pass through, and reads the clock.
  bool should_stop() {
    if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
    if (!reason_ && observer_ != nullptr) obey(observer_->on_progress(progress));
    if (!reason_ && clock_.seconds() >= time_limit_) reason_ = Status::time_limit;
    return reason_.has_value();
  }
  /// The same for work that an exception must not unwind. The next should_stop() throws it instead.
  bool should_give_up() noexcept {
    try {
      return thrown_ || should_stop();
    } catch (...) {
      thrown_ = std::current_exception();
      return true;
    }
  }
  void obey(Control control) {
    if (control == Control::stop && !reason_) reason_ = Status::interrupted;
  }
  void stop_within_gap() { reason_ = reason_.value_or(Status::within_gap); }

  /// time_limit, interrupted or within_gap, once it is time to stop.
  [[nodiscard]] std::optional<Status> reason() const { return reason_; }
  [[nodiscard]] double seconds() const { return clock_.seconds(); }
  [[nodiscard]] Observer* observer() const { return observer_; }

  void set_observer(Observer* observer) { observer_ = observer; }

  Progress progress;  ///< kept current by whichever loop is running

 private:
  Stopwatch clock_;
  double time_limit_;
  Observer* observer_;
  std::optional<Status> reason_;
  std::exception_ptr thrown_;
};

/// For a solve within another. It stops with the outer one, whose observer sees none of its
/// progress.
class InnerWatch final : Observer, public Watch {
 public:
  explicit InnerWatch(Watch& outer) : Watch(infinity, this), outer_(outer) {}

  /// With the outer one's reason, if it was stopped.
  [[nodiscard]] Result for_outer(Result result) const {
    if (result.status == Status::interrupted)
      result.status = outer_.reason().value_or(result.status);
    return result;
  }

 private:
  Control on_progress(const Progress& /*progress*/) override {
    return outer_.should_stop() ? Control::stop : Control::proceed;
  }

  Watch& outer_;
};

}  // namespace circuitlp
