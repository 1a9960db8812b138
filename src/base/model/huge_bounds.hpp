#pragma once

#include <cmath>
#include <optional>

#include "circuitlp/model.hpp"

// Other tools write 1e30, or the largest double, where there is no bound. Such bounds become
// infinite where a model enters the library, so that no method meets one.
namespace circuitlp {

/// A bound of this size or more is infinite, in a file and in code alike.
inline constexpr double infinite_bound = 1e30;

/// `bound`, or an infinity if it is huge.
[[nodiscard]] inline double opened(double bound) {
  return std::abs(bound) >= infinite_bound ? std::copysign(infinity, bound) : bound;
}

/// Makes each huge bound infinite, and drops its literal.
void open_huge_bounds(Model& model);

/// A caller's model as the methods need it: valid, and with no huge bound. It is copied only if it
/// has one, so it must outlive this.
class Admitted {
 public:
  /// Throws InputError for an invalid model.
  explicit Admitted(const Model& given);

  [[nodiscard]] const Model& model() const { return copy_ ? *copy_ : given_; }

 private:
  const Model& given_;
  std::optional<Model> copy_;
};

}  // namespace circuitlp
