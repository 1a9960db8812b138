#include "base/cholesky/kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/cholesky/pattern.hpp"
#include "base/linalg/simd.hpp"

namespace circuitlp::cholesky {
namespace {

using simd::Lanes;

/// A tile of the product fills twelve of the sixteen vector registers.
constexpr int tile_height = 3 * simd::width;
constexpr int tile_width = 4;
constexpr double huge_pivot = 1e100;
static_assert(tile_height <= Pattern::padding && Pattern::widest % tile_width == 0);

#if defined(__x86_64__)
template <class Kernel>
[[gnu::target("avx2,fma"), gnu::flatten]] void run_with_fma(const Kernel& kernel) {
  kernel();
}
template <class Kernel>
void run_fused(const Kernel& kernel) {
  __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? run_with_fma(kernel) : kernel();
}
#else
template <class Kernel>
void run_fused(const Kernel& kernel) {
  kernel();
}
#endif

using Tile = std::array<std::array<double, tile_height>, tile_width>;

/// The first `parts` lanes of each column of a tile: the sum over k of a_k b_k'.
template <int parts>
[[gnu::always_inline]] inline void multiply(const double* a, int stride, const double* b, int depth,
                                            Tile& tile) {
  Lanes sums[tile_width][parts] = {};
  for (int k = 0; k < depth; ++k, a += stride, b += tile_width) {
    Lanes column[parts];
#pragma GCC unroll 3
    for (int part = 0; part < parts; ++part) column[part] = simd::at(a + simd::width * part).lanes;
#pragma GCC unroll 4
    for (int j = 0; j < tile_width; ++j) {
#pragma GCC unroll 3
      for (int part = 0; part < parts; ++part) sums[j][part] += column[part] * b[j];
    }
  }
#pragma GCC unroll 4
  for (int j = 0; j < tile_width; ++j) {
#pragma GCC unroll 3
    for (int part = 0; part < parts; ++part)
      simd::at(&tile[j][simd::width * part]).lanes = sums[j][part];
  }
}

/// Copies these rows of the source times D, in strips as wide as a tile.
[[gnu::always_inline]] inline void pack(Block<const double> source, const double* pivots, int first,
                                        int count, double* packed) {
  for (int strip = 0; strip < count; strip += tile_width) {
    for (int k = 0; k < source.width; ++k, packed += tile_width) {
      simd::at(packed).lanes = pivots[k] * simd::at(source.column(k) + first + strip).lanes;
    }
  }
}

/// subtract_product(), where place(i) gives a row's place in the target.
template <class Place>
[[gnu::always_inline]] inline void subtract_tiles(Block<const double> source, const double* pivots,
                                                  int first, int count, Place place,
                                                  Block<double> target, double* packed) {
  pack(source, pivots, first, count, packed);
  const int height = source.height - first;
  Tile tile;
  for (int top = 0; top < height; top += tile_height) {
    const int rows = std::min(tile_height, height - top);
    const bool is_whole = rows == tile_height && place(top + rows - 1) - place(top) == rows - 1;
    const double* a = source.values + first + top;
    for (int left = 0; left < std::min(count, top + rows); left += tile_width) {
      const double* b = packed + static_cast<std::ptrdiff_t>(left) * source.width;
      if (rows <= simd::width) {
        multiply<1>(a, source.height, b, source.width, tile);
      } else {
        multiply<3>(a, source.height, b, source.width, tile);
      }
      for (int j = 0; j < std::min(tile_width, count - left); ++j) {
        double* column = target.column(place(left + j));
        if (!is_whole) {
          for (int i = 0; i < rows; ++i) column[place(top + i)] -= tile[j][i];
          continue;
        }
#pragma GCC unroll 3
        for (int i = 0; i < tile_height; i += simd::width) {
          simd::at(column + place(top) + i).lanes -= simd::at(&tile[j][i]).lanes;
        }
      }
    }
  }
}

/// to -= factor * from.
[[gnu::always_inline]] inline void subtract(double* to, double factor, const double* from,
                                            int count) {
  int i = 0;
  for (; i + simd::width <= count; i += simd::width)
    simd::at(to + i).lanes -= factor * simd::at(from + i).lanes;
  for (; i < count; ++i) to[i] -= factor * from[i];
}

[[gnu::always_inline]] inline double dot(const double* a, const double* b, int count) {
  Lanes sums[2] = {};
  int i = 0;
  for (; i + 2 * simd::width <= count; i += 2 * simd::width) {
    sums[0] += simd::at(a + i).lanes * simd::at(b + i).lanes;
    sums[1] += simd::at(a + i + simd::width).lanes * simd::at(b + i + simd::width).lanes;
  }
  sums[0] += sums[1];
  double sum = (sums[0][0] + sums[0][2]) + (sums[0][1] + sums[0][3]);
  for (; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

}  // namespace

void subtract_product(Block<const double> source, const double* pivots, int first, int count,
                      const int* place, Block<double> target, double* scratch) {
  run_fused([&] {
    subtract_tiles(
        source, pivots, first, count, [place](int i) { return place[i]; }, target, scratch);
  });
}

void factorize_block(Block<double> block, double* pivots, double* scratch) {
  run_fused([&] {
    for (int first = 0; first < block.width; first += tile_width) {
      const int end = std::min(first + tile_width, block.width);
      if (first > 0) {
        subtract_tiles(
            {block.values, block.height, first}, pivots, first, end - first,
            [first](int i) { return first + i; }, block, scratch);
      }
      for (int j = first; j < end; ++j) {
        double* column = block.column(j);
        for (int k = first; k < j; ++k) {
          const double* earlier = block.column(k) + j;
          subtract(column + j, pivots[k] * *earlier, earlier, block.height - j);
        }
        pivots[j] = column[j] / pivots[j] > 1 ? column[j] : std::copysign(huge_pivot, pivots[j]);
        const double inverse = 1 / pivots[j];
        int i = j + 1;
        for (; i + simd::width <= block.height; i += simd::width)
          simd::at(column + i).lanes *= inverse;
        for (; i < block.height; ++i) column[i] *= inverse;
      }
    }
  });
}

void solve_forward(Block<const double> block, double* x) {
  run_fused([&] {
    for (int j = 0; j < block.width; ++j) {
      subtract(x + j + 1, x[j], block.column(j) + j + 1, block.height - j - 1);
    }
  });
}

void solve_backward(Block<const double> block, double* x) {
  run_fused([&] {
    for (int j = block.width - 1; j >= 0; --j) {
      x[j] -= dot(block.column(j) + j + 1, x + j + 1, block.height - j - 1);
    }
  });
}

}  // namespace circuitlp::cholesky
