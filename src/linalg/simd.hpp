#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

#if defined(__x86_64__)
#include <emmintrin.h>
#endif

// Loops over four doubles at a time. A kernel is written once, as an always-inlined function on
// Lanes, and run_vectorised() runs the copy compiled for AVX2 if the processor has it. Each lane
// does the same arithmetic in either copy, so the results are identical.
namespace circuitlp::simd {

inline constexpr int width = 4;
using Lanes [[gnu::vector_size(8 * width), gnu::aligned(8), gnu::may_alias]] = double;

[[gnu::always_inline]] inline Lanes& at(double* place) { return *reinterpret_cast<Lanes*>(place); }
[[gnu::always_inline]] inline const Lanes& at(const double* place) {
  return *reinterpret_cast<const Lanes*>(place);
}

using Pair [[gnu::vector_size(16)]] = double;

/// Bit k says whether the size of lane k is above `least`.
[[gnu::always_inline]] inline unsigned above(Pair values, double least) {
#if defined(__x86_64__)
  const Pair sizes = _mm_andnot_pd(_mm_set1_pd(-0.0), values);
  return _mm_movemask_pd(_mm_cmplt_pd(_mm_set1_pd(least), sizes));
#else
  return (std::abs(values[0]) > least ? 1 : 0) + (std::abs(values[1]) > least ? 2 : 0);
#endif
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
