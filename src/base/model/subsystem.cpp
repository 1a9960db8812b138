#include "base/model/subsystem.hpp"

#include "base/model/part.hpp"
#include "base/model/sizes.hpp"
#include "base/model/stacked.hpp"

namespace circuitlp {

Subsystem::Subsystem(const Model& whole, std::span<const Bound> members) {
  const Stacked stacked(whole);
  std::vector<double> lower(stacked.size(), -infinity);
  std::vector<double> upper(stacked.size(), infinity);
  for (const Bound member : members) {
    require_bound(whole, member, "the conflict");
    const int j = stacked.index(member);
    (member.is_upper ? upper : lower)[j] = member.is_upper ? stacked.upper(j) : stacked.lower(j);
  }
  const auto is_member = [&](int j) { return lower[j] > -infinity || upper[j] < infinity; };
  for (int i = 0; i < whole.rows(); ++i) {
    if (is_member(whole.columns() + i)) rows.push_back(i);
  }
  for (int j = 0; j < whole.columns(); ++j) {
    bool is_used = is_member(j);
    for (int k = whole.matrix.start[j]; k < whole.matrix.start[j + 1] && !is_used; ++k) {
      is_used = is_member(whole.columns() + whole.matrix.index[k]);
    }
    if (is_used) columns.push_back(j);
  }
  model = part_of(whole, columns, rows);
  model.sense = Sense::minimize;
  model.offset = 0;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    model.cost[k] = 0;
    model.column_lower[k] = lower[columns[k]];
    model.column_upper[k] = upper[columns[k]];
  }
  for (std::size_t k = 0; k < rows.size(); ++k) {
    model.row_lower[k] = lower[whole.columns() + rows[k]];
    model.row_upper[k] = upper[whole.columns() + rows[k]];
  }
}

std::vector<double> Subsystem::from_whole(std::span<const double> y) const {
  std::vector<double> here;
  here.reserve(rows.size());
  for (const int i : rows) here.push_back(y[i]);
  return here;
}

std::vector<double> Subsystem::to_whole(std::span<const double> y, int whole_rows) const {
  std::vector<double> there(whole_rows);
  for (std::size_t k = 0; k < rows.size(); ++k) there[rows[k]] = y[k];
  return there;
}

}  // namespace circuitlp
