#pragma once

#include <cstdint>
#include <cstring>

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
