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

}  // namespace circuitlp::tolerance
