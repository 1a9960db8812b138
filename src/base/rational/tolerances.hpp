#pragma once

#include <array>

/// Where exact work meets floating point. The first group only guides a search, whose outcome is
/// then proved.
namespace circuitlp::exact::guess {

/// The least pivots, over the largest entry of their scaled column, tried in turn for a basis.
inline constexpr std::array tier_pivots = {1e-1, 1e-3, 1e-6, 1e-9};
/// A scaled pivot that is worth making for the sake of the basis's condition alone.
inline constexpr double worthwhile_pivot = 4;
/// A slack, over 1 + the size of its terms, at which a rounded point is taken to be on the bound.
inline constexpr double tight = 1e-11;
/// A reduced cost, over 1 + the size of its terms, that is taken to be zero.
inline constexpr double level = 1e-9;
/// The power of two by which scaled costs are perturbed, so that exact pivots meet no ties.
inline constexpr int perturbation_exponent = -50;
/// The changes of a row, over the size of its terms, that are taken in turn to be zero.
inline constexpr std::array still = {1e-11, 1e-13, 1e-9, 1e-15, 1e-7};
/// The entries of a direction, over its largest, that are taken in turn to be zero.
inline constexpr std::array dust = {0.0, 1e-15, 1e-13, 1e-11, 1e-9};
/// Two slacks, computed in a few operations on doubles, certainly differ if they are this far apart
/// over the size of their terms.
inline constexpr double distinct = 1e-13;

}  // namespace circuitlp::exact::guess

namespace circuitlp::exact::allowance {

/// How far a rounded direction may be from its circuit, over its largest entry.
inline constexpr double direction = 1e-7;
/// A number this near a simple fraction, or a sum this near its bound, relative to its size, was
/// rounded from it.
inline constexpr double rounding = 1e-14;
/// How far a column may move, over 1 + the largest, to make a rounded point exactly feasible.
inline constexpr double repair = 1e-4;
/// How far a column of a rounded walk may be from the exact walk beside it, over 1 + the largest.
inline constexpr double drift = 1e-7;

// ---- A decomposition in floating point ----

/// The least pivot, over the largest that could be chosen.
inline constexpr double pivot_ratio = 0.05;
/// An entry of a circuit, over the largest in scaled units, that is rounding error.
inline constexpr double dust = 1e-16;
/// How far a circuit may move a variable the wrong way, over its largest entry: as a rule, and when
/// no pivot can prevent it.
inline constexpr double harmless = 1e-13;
inline constexpr double wrong_side = 1e-9;
/// A move, over the variable's size at both ends, that is rounding error of the two points. A
/// circuit that makes no larger one is left out.
inline constexpr double negligible = 1e-12;
/// How far the circuits' sum may be from the whole, over the size.
inline constexpr double sum = 1e-7;

}  // namespace circuitlp::exact::allowance
