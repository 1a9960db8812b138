#include "oracle/parametric/breakpoints.hpp"

#include "circuitlp/model.hpp"
#include "linalg/simd.hpp"

namespace circuitlp {

Breakpoints::Breakpoints(int variables, double zero)
    : tree_(variables),
      r_(padded_size()),
      h_(padded_size()),
      rise_weight_(padded_size(), infinity),
      fall_weight_(padded_size(), infinity),
      zero_(zero) {}

void Breakpoints::update(PivotRow& row, double r_step, double h_step) {
  using simd::at;
  using simd::Lanes;
  simd::run_vectorised([&, r_step, h_step] {
    double* alpha = row.alpha();
    double* r = r_.data();
    double* h = h_.data();
    const double* rise = rise_weight_.data();
    const double* fall = fall_weight_.data();
    const Lanes none{};
    const Lanes zero = none + zero_;
    const Lanes least = none + least_denominator;
    const auto breakpoints = [&](const Lanes& new_r, const Lanes& rising, const Lanes& falling,
                                 Lanes& out) {
      const Lanes size = new_r < none ? -new_r : new_r;
      const Lanes denominator = new_r < none ? rising : falling;
      out = (size > zero ? size : none) / (denominator > least ? denominator : least);
    };
    if (row.dense()) {
      double* keys = tree_.keys();
      for (int j = 0, end = padded_size(); j < end; j += simd::width) {
        const Lanes new_r = at(r + j) - r_step * at(alpha + j);
        const Lanes new_h = at(h + j) + h_step * at(alpha + j);
        at(alpha + j) = none;
        at(r + j) = new_r;
        at(h + j) = new_h;
        breakpoints(new_r, at(rise + j) - new_h, at(fall + j) + new_h, at(keys + j));
      }
      tree_.rebuild();
      return;
    }
    for (const int j : row.support()) {
      r[j] -= r_step * alpha[j];
      h[j] += h_step * alpha[j];
      alpha[j] = 0;
      refresh(j);
    }
  });
}

}  // namespace circuitlp
