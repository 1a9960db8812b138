#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

// Loops over four doubles at a time. A kernel is written once, as an always-inlined function on
// Lanes, and run_vectorised() runs the copy compiled for AVX2 if the processor has it. Each lane
// does the same arithmetic in either copy, so the results are identical.
namespace circuitlp::simd {

inline constexpr int width = 4;
using Lanes [[gnu::vector_size(8 * width)]] = double;

/// Lanes in an array of doubles. Copy them, and bind no reference to them: Clang takes any
/// reference to Lanes to be aligned.
struct [[gnu::packed, gnu::may_alias]] Stored {
  Lanes lanes;
};
[[gnu::always_inline]] inline Stored& at(double* place) {
  return *reinterpret_cast<Stored*>(place);
}
[[gnu::always_inline]] inline const Stored& at(const double* place) {
  return *reinterpret_cast<const Stored*>(place);
}

using Pair [[gnu::vector_size(16)]] = double;

/// The bits of four doubles, or the outcome of comparing them: all ones where it holds.
using Bits [[gnu::vector_size(8 * width)]] = std::int64_t;

inline constexpr std::int64_t sign_bit = std::numeric_limits<std::int64_t>::min();

/// Leaves `values` as it is where either is NaN.
[[gnu::always_inline]] inline void raise_to(Lanes& values, const Lanes& least) {
  values = least > values ? least : values;
}

[[gnu::always_inline]] inline double largest(const Lanes& values) {
  Lanes most = __builtin_shufflevector(values, values, 2, 3, 0, 1);
  raise_to(most, values);
  return std::max(most[0], most[1]);
}

#if defined(__x86_64__)
template <class Kernel>
[[gnu::target("avx2,bmi,bmi2"), gnu::flatten]] auto run_with_avx2(const Kernel& kernel) {
  return kernel();
}

template <class Kernel>
auto run_vectorised(const Kernel& kernel) {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") ? run_with_avx2(kernel)
                                                                          : kernel();
}
#else
template <class Kernel>
auto run_vectorised(const Kernel& kernel) {
  return kernel();
}
#endif

}  // namespace circuitlp::simd
