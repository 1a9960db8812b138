#include "jobs/frontier/curve.hpp"

#include <numeric>

#include "base/model/stacked.hpp"

namespace circuitlp {

Curve::Curve(const Model& model, Frontier& frontier, bool keeps_segments)
    : frontier_(frontier),
      sign_(sense_sign(model)),
      keeps_segments_(keeps_segments),
      all_columns_(model.columns()),
      replay_(model.columns()) {
  std::iota(all_columns_.begin(), all_columns_.end(), 0);
}

void Curve::add(Frontier::Corner corner, std::span<const double> x, std::span<const int> columns) {
  frontier_.corners.push_back(corner);
  if (keeps_segments_) frontier_.segments.emplace_back();
  add_moves(x, columns);
  merge_level_corners();
}

void Curve::correct(Frontier::Corner corner, std::span<const double> x) {
  frontier_.corners.back() = corner;
  add_moves(x, all_columns_);
  merge_level_corners();
}

void Curve::add_moves(std::span<const double> x, std::span<const int> columns) {
  if (!keeps_segments_) return;
  Frontier::Segment& segment = frontier_.segments.back();
  for (const int j : columns) {
    if (x[j] == replay_[j]) continue;
    segment.columns.push_back(j);
    segment.moves.push_back(x[j] - replay_[j]);
    replay_[j] += segment.moves.back();
  }
}

void Curve::merge_level_corners() {
  std::vector<Frontier::Corner>& corners = frontier_.corners;
  while (corners.size() > 1) {
    const Frontier::Corner last = corners.back();
    Frontier::Corner& before = corners[corners.size() - 2];
    if (last.change > before.change && sign_ * last.objective < sign_ * before.objective) return;
    before = last;
    corners.pop_back();
    if (!keeps_segments_) continue;
    const Frontier::Segment moves = std::move(frontier_.segments.back());
    frontier_.segments.pop_back();
    Frontier::Segment& merged = frontier_.segments.back();
    merged.columns.insert(merged.columns.end(), moves.columns.begin(), moves.columns.end());
    merged.moves.insert(merged.moves.end(), moves.moves.begin(), moves.moves.end());
  }
}

}  // namespace circuitlp
