#pragma once

#include <array>

/// Every tolerance of the solver, with the units in which it applies.
namespace circuitlp::tolerance {

// ---- Certificates, on the unscaled model ----

/// A bound's violation over 1 + the sum of the sizes of its terms.
inline constexpr double primal = 1e-7;
/// A multiplier that belongs to an infinite bound, over 1 + the sum of the sizes of its terms.
inline constexpr double dual = 1e-7;
/// The distance from the objective to the duals' bound, over 1 + |objective|.
inline constexpr double gap = 1e-7;
/// A sum in a ray or a Farkas proof that has the wrong sign, over the sum of the sizes of its
/// terms. No 1 is added, so scaling cannot hide a fault: the proof is exact for a matrix whose
/// every entry is within this fraction of the model's.
inline constexpr double proof_leak = 1e-11;
/// What a ray must gain, or a Farkas proof prove, over the sum of the sizes of its terms.
inline constexpr double proof_margin = 1e-11;
/// The rounding error of a sum, over the sum of the sizes of its terms.
inline constexpr double sum_rounding = 2e-15;
/// Entries of a ray or a Farkas proof, over the largest, that are tried in turn as noise to drop.
inline constexpr std::array proof_noise = {1e-24, 1e-20, 1e-17, 1e-15, 1e-13, 1e-11, 1e-9, 1e-7};

// ---- The start, measured like `primal` ----

/// A start within this is used untouched.
inline constexpr double start_exact = 1e-9;
/// A start within this is off by rounding alone, as after printing seven digits, and is repaired.
inline constexpr double start_rounding = 1e-6;
/// The search refines its point until it is within this, which leaves the walk room to drift.
inline constexpr double start_aim = 1e-11;
/// How far a correction may miss a row, tried in turn. The first covers the rounding of the row's
/// sum; the others serve models whose own numbers were rounded into a slight contradiction.
inline constexpr std::array correction_slack = {1e-14, 5e-10, 5e-8};
/// A repair prices a column as if it had at least this room to its bounds, over 1 + |x_j|.
inline constexpr double repair_least_room = 1e-3;

// ---- The start, in the balanced units in which Clp works to 1e-7 ----

/// Balancing stops once no two entries of a column are further apart than this ratio.
inline constexpr double balanced_ratio = 1e3;
/// The largest violation is brought down to this, where its rounding error is below Clp's notice.
inline constexpr double correction_largest = 1e6;
/// A bound beyond this is left out: a column placed on it would drown its rows in rounding error.
inline constexpr double correction_horizon = 1e9;
/// A column that ends this near a bound is put on it.
inline constexpr double correction_noise = 1e-11;
/// The price of violating a row. It is high so that Clp's duals are exact to `proof_leak`.
inline constexpr double elastic_cost = 1e5;
/// The least pivot of the crash basis, where each column's largest entry is between 1 and 2.
inline constexpr double crash_pivot = 0.01;
/// The crash leaves a column at 0 rather than put it on a bound beyond this.
inline constexpr double crash_reach = 1e4;
/// Clp is given no larger number.
inline constexpr double clp_largest = 1e15;

}  // namespace circuitlp::tolerance
