#pragma once

/// Every tolerance of the solver, with the units in which it applies.
namespace circuitlp::tolerance {

// ---- Certificates, on the unscaled model ----

/// A bound's violation over 1 + the sum of the sizes of its terms.
inline constexpr double primal = 1e-7;
/// A multiplier that belongs to an infinite bound, over 1 + the sum of the sizes of its terms.
inline constexpr double dual = 1e-7;
/// The distance from the objective to the duals' bound, over 1 + |objective|.
inline constexpr double gap = 1e-7;

// ---- The start, measured like `primal` ----

/// A start within this is used untouched.
inline constexpr double start_exact = 1e-9;
/// A start within this is off by rounding alone, as after printing seven digits, and is repaired.
inline constexpr double start_rounding = 1e-6;

}  // namespace circuitlp::tolerance
