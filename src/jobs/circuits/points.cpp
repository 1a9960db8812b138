#include "jobs/circuits/points.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/model/certificate.hpp"
#include "base/model/describe.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"
#include "base/rational/simplex.hpp"
#include "base/rational/tolerances.hpp"
#include "base/support/text.hpp"
#include "io/text/number.hpp"
#include "jobs/start/start.hpp"

namespace circuitlp::exact {
namespace {

void require_size(const Model& model, std::size_t size, const std::string& name) {
  model.validate();
  if (std::cmp_equal(size, model.columns())) return;
  throw InputError(
      fmt::format("{} has {} values, but the model has {} columns", name, size, model.columns()));
}

[[noreturn]] void refuse_value(const Model& model, const std::string& name, int column,
                               const std::string& value) {
  throw InputError(fmt::format("{} gives column {} the value '{}', which is not a finite number",
                               name, printable(model.column_name(column)), printable(value)));
}

void require_nearly_feasible(const Model& model, const Given& point) {
  if (const auto crossed = crossed_bounds(model)) {
    throw InputError(fmt::format("{} is infeasible, as every point is: {}", point.name, *crossed));
  }
  const Violation worst = worst_violation(model, point.rounded);
  if (worst.relative <= tolerance::start_rounding) return;
  throw InputError(
      fmt::format("{} is infeasible: it violates {}", point.name,
                  describe_violations(model, point.rounded, tolerance::start_rounding)));
}

/// Whether a double has so many digits that it was probably computed, and not written.
bool looks_rounded(double value) {
  constexpr int written_digits = 14;
  return value != std::trunc(value) &&
         io::count_digits(io::shortest_decimal(value)) > written_digits;
}

/// The first convergent of the value's continued fraction that it could have been rounded from, if
/// that has a small denominator, and otherwise the value.
Rational simplified(const Rational& value) {
  constexpr int largest_denominator = 100'000;
  Rational rest = value;
  Integer numerator = 1;
  Integer denominator = 0;
  Integer earlier_numerator = 0;
  Integer earlier_denominator = 1;
  while (true) {
    Integer whole;
    mpz_fdiv_q(whole.get_mpz_t(), rest.get_num_mpz_t(), rest.get_den_mpz_t());
    add_product(earlier_numerator, whole, numerator);
    add_product(earlier_denominator, whole, denominator);
    numerator.swap(earlier_numerator);
    denominator.swap(earlier_denominator);
    if (denominator > largest_denominator) return value;
    Rational convergent(numerator, denominator);
    if (abs(convergent - value) <= abs(value) * allowance::rounding) return convergent;
    rest = 1 / (rest - whole);
  }
}

/// Whether z is feasible, and misses no bound by a mere rounding error.
bool is_on_its_face(const RationalModel& model, std::span<const Rational> z,
                    std::span<const double> rounding) {
  for (int j = 0; j < model.size(); ++j) {
    if (model.excess(j, z[j]) != 0) return false;
    if (model.is_at(j, -1, z[j]) || model.is_at(j, 1, z[j])) continue;
    for (const int side : {-1, 1}) {
      const std::optional<Rational>& bound = model.bound(j, side);
      if (bound && std::abs(to_double(*bound - z[j])) < rounding[j]) return false;
    }
  }
  return true;
}

}  // namespace

Given::Given(const Model& model, std::span<const double> numbers, std::string called)
    : name(std::move(called)), rounded(numbers.begin(), numbers.end()), from_doubles(true) {
  require_size(model, numbers.size(), name);
  for (int j = 0; j < model.columns(); ++j) {
    if (!std::isfinite(numbers[j])) refuse_value(model, name, j, io::shortest_decimal(numbers[j]));
    values.push_back(from_double(numbers[j]));
  }
}

Given::Given(const Model& model, std::span<const std::string> numbers, std::string called)
    : name(std::move(called)) {
  require_size(model, numbers.size(), name);
  for (int j = 0; j < model.columns(); ++j) {
    std::optional<Rational> value = parse_rational(numbers[j]);
    if (!value) refuse_value(model, name, j, numbers[j]);
    rounded.push_back(to_double(*value));
    values.push_back(std::move(*value));
  }
}

std::vector<double> rounded_point(const Model& model, const Given& point,
                                  std::vector<std::string>& warnings, Watch& watch) {
  require_nearly_feasible(model, point);
  // These are the solver's own rules for a start, whose messages begin with its name.
  const auto renamed = [&](std::string message) {
    constexpr std::string_view start = "the start";
    return message.starts_with(start) ? message.replace(0, start.size(), point.name) : message;
  };
  Start start;
  try {
    start = accept_start(model, point.rounded, watch);
  } catch (const InputError& error) {
    throw InputError(renamed(error.what()));
  }
  if (start.ending) throw Stopped{};
  for (const std::string& warning : start.warnings) warnings.push_back(renamed(warning));
  return start.x;
}

std::vector<Rational> exact_point(const RationalModel& model, const Given& point,
                                  std::vector<std::string>& warnings, Watch& watch) {
  const double largest = largest_size(point.rounded);
  // Only a sum with a rounded term can have missed its bound by rounding.
  std::vector<double> doubt(model.columns());
  std::vector<Rational> simple = point.values;
  for (int j = 0; j < model.columns(); ++j) {
    if (!point.from_doubles || !looks_rounded(point.rounded[j])) continue;
    doubt[j] = allowance::rounding * largest;
    simple[j] = simplified(simple[j]);
  }
  const std::vector<double> rounding = Stacked(model.rounded()).values(doubt).size;
  std::vector<Rational> z = model.values(point.values);
  if (simple == point.values && is_on_its_face(model, z, rounding)) return z;
  if (std::vector<Rational> other = model.values(simple); is_on_its_face(model, other, rounding)) {
    z = std::move(other);
  } else if (is_on_its_face(model, z, rounding)) {
    return z;
  } else {
    require_nearly_feasible(model.rounded(), point);
    Simplex simplex(model, std::move(other), {}, watch);
    if (!simplex.make_feasible()) {
      throw InputError(point.name + " is infeasible, as in exact arithmetic every point is");
    }
    z = simplex.z();
  }

  double moved = 0;
  for (int j = 0; j < model.columns(); ++j) {
    moved = std::max(moved, std::abs(to_double(z[j] - point.values[j])));
  }
  if (moved == 0) return z;
  if (moved > allowance::repair * (1 + largest)) {
    throw InputError(fmt::format(
        "{} is not exactly feasible, and the repair that was found would move it by {:.3g}",
        point.name, moved));
  }
  warnings.push_back(
      fmt::format("{} has rounding error, and was made exact: no column moved by more than {:.3g}",
                  point.name, moved));
  return z;
}

}  // namespace circuitlp::exact
