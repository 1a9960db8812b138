#include "walk/oracle/parametric/breakpoints.hpp"

#include <algorithm>
#include <utility>

#include "base/linalg/simd.hpp"
#include "circuitlp/model.hpp"

namespace circuitlp {
namespace {

/// The arrays of up to this many variables stay in the cache.
constexpr int cached_size = 8192;

}  // namespace

void Breakpoints::reset() {
  tree_ = MaxTree(set_.size());
  r_.assign(padded_size(), 0);
  h_.assign(padded_size(), 0);
  rise_weight_.assign(padded_size(), infinity);
  fall_weight_.assign(padded_size(), infinity);
}

bool Breakpoints::allow(PivotRow& row, double h_step, double lambda) const {
  const double* alpha = row.alpha();
  const auto is_within = [&](int j) {
    const double d = r_[j] - lambda * (h_[j] + h_step * alpha[j]);
    return std::max(-d - lambda * rise_weight_[j], d - lambda * fall_weight_[j]) <= zero_;
  };
  if (!row.dense()) return std::ranges::all_of(row.support(), is_within);
  for (int j = 0; j < padded_size(); ++j) {
    if (!is_within(j)) return false;
  }
  return true;
}

void Breakpoints::update(PivotRow& row, double r_step, double h_step) {
  using simd::at;
  using simd::Bits;
  using simd::Lanes;
  simd::run_vectorised([&, r_step, h_step] {
    double* alpha = row.alpha();
    double* r = r_.data();
    double* h = h_.data();
    const double* rise = rise_weight_.data();
    const double* fall = fall_weight_.data();
    if (row.dense()) {
      const Lanes zero = Lanes{} + zero_;
      const Lanes least = Lanes{} + least_denominator_;
      tree_.set_all([=](int j, Lanes& keys) {
        const Lanes new_r = at(r + j).lanes - r_step * at(alpha + j).lanes;
        const Lanes new_h = at(h + j).lanes + h_step * at(alpha + j).lanes;
        at(alpha + j).lanes = Lanes{};
        at(r + j).lanes = new_r;
        at(h + j).lanes = new_h;
        const Bits sign = Bits(new_r) & simd::sign_bit;
        const auto size = Lanes(Bits(new_r) ^ sign);
        Lanes denominator =
            (Bits(new_r) < 0 ? at(rise + j).lanes : at(fall + j).lanes) + Lanes(Bits(new_h) ^ sign);
        simd::raise_to(denominator, least);
        keys = Lanes(Bits(size) & (size > zero)) / denominator;
      });
      return;
    }
    if (padded_size() > cached_size) {
      for (const int j : row.support()) prefetch(r[j], h[j], rise[j], fall[j], tree_[j]);
    }
    for (const int j : row.support()) {
      const double entry = std::exchange(alpha[j], 0);
      set_prices_at(j, r[j] - r_step * entry, h[j] + h_step * entry);
    }
  });
}

}  // namespace circuitlp
