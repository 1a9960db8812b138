#include "walk/directions/reduction_log.hpp"

#include <algorithm>
#include <cmath>

namespace circuitlp {

double ReductionLog::reduced_cost(int variable, std::span<const double> y) const {
  double reduced = cost_[variable];
  for (const Term& term : columns_[variable]) reduced -= term.value * y[term.index];
  return reduced;
}

// The rules are undone in reverse. A variable's frozen column and cost then give its reduced cost
// in the system from which it was removed, because rows removed before it still have y = 0.
void ReductionLog::complete(std::span<double> y, std::span<std::uint8_t> is_basic,
                            std::span<const Blocked> blocked) const {
  const std::size_t columns = blocked.size() - y.size();
  const auto pivot = [&](int row, int variable) {
    is_basic[columns + row] = 0;
    is_basic[is_basic[variable] != 0 ? columns + row : variable] = 1;
  };
  std::vector<Blocked> joint(blocked.begin(), blocked.end());
  std::vector<Blocked> before_merge(records_.size());
  for (std::size_t k = 0; k < records_.size(); ++k) {
    const Record& record = records_[k];
    if (record.rule != Rule::merged) continue;
    before_merge[k] = joint[record.other];
    joint[record.other] |= times(joint[record.variable], record.factor);
  }

  std::vector<double> d(cost_.size(), NAN);  // known once the variable is back in the system
  for (std::size_t end = records_.size(); end > 0;) {
    const Record& record = records_[--end];
    if (record.rule == Rule::parallel) {
      y[record.other] -= record.factor * y[record.row];
    } else if (record.rule == Rule::merged) {
      double& kept = d[record.other];
      if (std::isnan(kept)) kept = reduced_cost(record.other, y);
      const Blocked needed = against(-kept);
      const bool passes_on = (before_merge[end] & needed) == 0 &&
                             (times(joint[record.variable], record.factor) & needed) != 0;
      d[record.variable] = passes_on ? std::exchange(kept, 0) / record.factor : 0;
      y[record.row] = (reduced_cost(record.variable, y) - d[record.variable]) / record.entry;
      const bool is_held = before_merge[end] == 0 && joint[record.variable] != 0;
      const bool swaps = is_basic[record.other] == 0 && (passes_on || is_held);
      pivot(record.row, swaps ? record.other : record.variable);
    } else {
      const std::size_t last = end;
      while (end > 0 && records_[end - 1].rule == Rule::forced &&
             records_[end - 1].row == record.row) {
        --end;
      }
      pivot(record.row, undo_forcing(std::span(records_).subspan(end, last + 1 - end), y, d));
    }
  }
}

/// The row's price is the least extreme one that gives each of its variables the right sign.
int ReductionLog::undo_forcing(std::span<const Record> records, std::span<double> y,
                               std::span<double> d) const {
  const bool at_least = records.front().other == no_rise;
  double price = at_least ? -infinity : infinity;
  int basic = records.front().variable;
  for (const Record& record : records) {
    d[record.variable] = reduced_cost(record.variable, y);
    const double limit = d[record.variable] / record.entry;
    if (!(at_least ? limit > price : limit < price)) continue;
    price = limit;
    basic = record.variable;
  }
  y[records.front().row] = price;
  for (const Record& record : records) d[record.variable] -= record.entry * price;
  return basic;
}

}  // namespace circuitlp
