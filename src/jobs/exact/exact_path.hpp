#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/rational/rational_model.hpp"

namespace circuitlp::exact {

/// The walk in fractions that goes beside a walk in floating point. Its point is exactly feasible,
/// and within rounding of the other's. Once it cannot keep to that, it ends for good.
class ExactPath {
 public:
  /// `given` is Options::exact_start. It, the model and the watch must outlive this.
  ExactPath(const RationalModel& model, std::span<const std::string> given, Watch& watch)
      : model_(model), given_(given), watch_(watch) {}

  void begin(std::span<const double> x) { start_.assign(x.begin(), x.end()); }
  /// Takes the maximal step along g, the circuit of the rounded step, and returns its multiple of
  /// g.
  [[nodiscard]] std::optional<Rational> follow(const Step& step, const Sparse<Integer>& g);
  void end() { has_ended_ = true; }

  [[nodiscard]] std::span<const std::string> x() const { return x_; }
  /// Why it ended by itself, if it did.
  [[nodiscard]] const std::optional<std::string>& warning() const { return warning_; }

 private:
  void make_start_exact();
  std::nullopt_t give_up(const Step& step, std::string_view cause);

  const RationalModel& model_;
  std::span<const std::string> given_;
  Watch& watch_;
  std::vector<double> start_;
  std::vector<Rational> z_;
  std::vector<std::string> x_;
  std::size_t digits_ = 0;  ///< of x_
  bool has_ended_ = false;
  std::optional<std::string> warning_;
};

}  // namespace circuitlp::exact
