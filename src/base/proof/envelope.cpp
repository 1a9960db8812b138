#include "base/proof/envelope.hpp"

#include <algorithm>
#include <cmath>

#include "base/model/certificate.hpp"
#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {

bool Envelope::add(const Frontier::Tangent& tangent) {
  const auto height = dual_objective(model_, tangent.row_duals, change_, origin_, tangent.price);
  if (!height) return false;
  lines_.insert(std::ranges::upper_bound(lines_, tangent.price, {}, &Line::price),
                {tangent.price, sense_sign(model_) * *height});
  return true;
}

std::vector<double> Envelope::gaps(std::span<const Frontier::Corner> corners) const {
  double gain = std::abs(corners.front().objective - corners.back().objective);
  if (gain == 0) gain = infinity;
  if (corners.size() == 1) return {gap(corners[0], corners[0], gain)};
  std::vector<double> gaps;
  for (std::size_t k = 1; k < corners.size(); ++k)
    gaps.push_back(gap(corners[k - 1], corners[k], gain));
  return gaps;
}

// The two lines whose slopes are next to the chord's come nearest to it. The distance and its scale
// are both linear in pieces, so their ratio is largest where one of the pieces ends.
double Envelope::gap(Frontier::Corner from, Frontier::Corner to, double gain) const {
  if (lines_.empty()) return infinity;
  const double first = sense_sign(model_) * from.objective;
  const double fall = first - sense_sign(model_) * to.objective;
  const double width = to.change - from.change;
  const auto next =
      std::ranges::lower_bound(lines_, width > 0 ? fall / width : infinity, {}, &Line::price);
  const Line steep = next == lines_.end() ? lines_.back() : *next;
  const Line flat = next == lines_.begin() ? lines_.front() : next[-1];
  const auto height = [&](Line line, double share) {
    return line.height - line.price * (from.change - origin_ + share * width);
  };
  std::vector<double> shares = {
      0, 1, (height(steep, 0) - height(flat, 0)) / ((steep.price - flat.price) * width)};
  for (const double size : {1.0, gain, gain / tolerance::least_gain}) {
    shares.insert(shares.end(), {(first - size) / fall, (first + size) / fall});
  }
  double worst = 0;
  for (const double share : shares) {
    if (!(share >= 0 && share <= 1)) continue;
    const double objective = first - share * fall;
    const double size = std::max(1.0, std::abs(objective));
    worst = std::max(worst, (objective - std::max(height(steep, share), height(flat, share))) /
                                std::clamp(gain, tolerance::least_gain * size, size));
  }
  return worst;
}

}  // namespace circuitlp
