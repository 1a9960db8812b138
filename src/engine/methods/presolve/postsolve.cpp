#include "engine/methods/presolve/postsolve.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/model/stacked.hpp"
#include "base/model/tolerances.hpp"

namespace circuitlp {

void Postsolve::push(Record record, std::span<const Term> terms, std::span<const Term> more) {
  record.begin = static_cast<int>(terms_.size());
  terms_.insert(terms_.end(), terms.begin(), terms.end());
  record.middle = static_cast<int>(terms_.size());
  terms_.insert(terms_.end(), more.begin(), more.end());
  record.end = static_cast<int>(terms_.size());
  records_.push_back(record);
}

/// Keeps a basic solution of the model as it was after the latest record that is yet to be undone.
/// A row that is not back yet is basic, with no price, and a column is nonbasic.
class Postsolve::Undoing {
 public:
  Undoing(const Postsolve& stack, const Model& reduced, const Solution& solution, Kind kind)
      : stack_(stack),
        kind_(kind),
        x_(stack.columns_),
        d_(stack.columns_),
        y_(stack.rows_),
        column_is_basic_(stack.columns_, 0),
        row_is_basic_(stack.rows_, 1),
        row_met_by_(stack.columns_, -1) {
    const Sums d = Stacked(reduced).multipliers(
        kind == Kind::farkas ? std::span<const double>() : reduced.cost, solution.y);
    for (int j = 0; j < reduced.columns(); ++j) {
      x_[stack.origin[j]] = solution.x[j];
      d_[stack.origin[j]] = unless_noise(d.value[j], d.size[j]);
    }
    for (int i = 0; i < reduced.rows(); ++i) {
      const int row = stack.origin[reduced.columns() + i] - stack.columns_;
      y_[row] = solution.y[i];
      row_is_basic_[row] = 0;
    }
    for (const int k : solution.basis) {
      const int j = stack.origin[k];
      (j < stack.columns_ ? column_is_basic_[j] : row_is_basic_[j - stack.columns_]) = 1;
      if (j < stack.columns_) d_[j] = 0;
    }
  }

  Solution run() && {
    for (std::size_t k = stack_.records_.size(); k > 0; --k) undo(stack_.records_[k - 1]);
    Solution whole{std::move(x_), std::move(y_), {}};
    for (int j = 0; j < stack_.columns_; ++j) {
      if (column_is_basic_[j] != 0) whole.basis.push_back(j);
    }
    for (int i = 0; i < stack_.rows_; ++i) {
      if (row_is_basic_[i] != 0) whole.basis.push_back(stack_.columns_ + i);
    }
    return whole;
  }

 private:
  static double unless_noise(double sum, double size) {
    return std::abs(sum) <= tolerance::presolve_cancellation * size ? 0 : sum;
  }
  static double dot(std::span<const Term> terms, std::span<const double> values) {
    double sum = 0;
    for (const auto [index, value] : terms) sum += value * values[index];
    return sum;
  }

  void undo(Record record) {
    if (kind_ == Kind::farkas) record.cost = 0;
    const std::span<const Term> all = stack_.terms_;
    const auto terms = all.subspan(record.begin, record.middle - record.begin);
    switch (record.rule) {
      case Rule::fixed:
        return unfix(record, terms);
      case Rule::forcing:
        return unforce(record, terms);
      case Rule::tightened:
        return loosen(record, terms);
      case Rule::substituted:
        x_[record.column] = (record.lower - dot(terms, x_)) / record.entry;
        y_[record.row] =
            (record.cost - dot(all.subspan(record.middle, record.end - record.middle), y_)) /
            record.entry;
        return pivot(record.row, record.column);
      case Rule::slack:
        return take_out_slack(record, dot(terms, x_));
      case Rule::absorbed:
        return meet_row(record, dot(terms, x_));
      case Rule::parallel:
        return part_rows(record, dot(terms, x_));
      case Rule::twin:
        return part_columns(record);
    }
  }

  void pivot(int row, int column) {
    row_is_basic_[row] = 0;
    column_is_basic_[column] = 1;
    d_[column] = 0;
  }

  void unfix(const Record& record, std::span<const Term> column) {
    double size = std::abs(record.cost);
    for (const auto [row, value] : column) size += std::abs(value * y_[row]);
    x_[record.column] = record.lower;
    d_[record.column] = unless_noise(record.cost - dot(column, y_), size);
  }

  /// The row gets the least price that gives each of its columns the right sign.
  void unforce(const Record& record, std::span<const Term> row) {
    double price = 0;
    int column = -1;
    for (const auto [j, value] : row) {
      if (record.entry * (d_[j] / value - price) >= 0) continue;
      price = d_[j] / value;
      column = j;
    }
    if (column < 0) return;
    y_[record.row] = price;
    for (const auto [j, value] : row) d_[j] -= value * price;
    pivot(record.row, column);
  }

  /// Whether a nonbasic variable rests on a bound that the record gave it.
  [[nodiscard]] bool rests_on_given(const Record& record, double value, double price) const {
    const bool goes_by_price = record.column_lower == record.column_upper || kind_ != Kind::basic;
    const bool at_lower =
        goes_by_price ? price >= 0 : value - record.column_lower <= record.column_upper - value;
    return std::isfinite(at_lower ? record.lower : record.upper);
  }

  void loosen(const Record& record, std::span<const Term> other) {
    const int j = record.column;
    if (column_is_basic_[j] != 0 || !rests_on_given(record, x_[j], d_[j])) return;
    const double price = d_[j] / record.entry;
    y_[record.row] += price;
    for (const auto [k, value] : other) {
      d_[k] -= value * price;
      column_is_basic_[k] = 0;
    }
    pivot(record.row, j);
  }

  void take_out_slack(const Record& record, double rest) {
    const int i = record.row;
    const int j = record.column;
    const auto [least, most] =
        std::minmax({(record.lower - rest) / record.entry, (record.upper - rest) / record.entry});
    const auto fits = [&, least = least, most = most](double value) {
      return std::isfinite(value) && value >= least && value <= most && least < most;
    };
    d_[j] = -record.entry * y_[i];
    y_[i] += record.cost / record.entry;
    if (row_is_basic_[i] == 0) {
      // The row's widened bound is tight, which takes both its own bound and one of the column's.
      const auto distance = [](double a, double b) {
        return std::isfinite(a - b) ? std::abs(a - b) : infinity;
      };
      const bool at_lower =
          distance(most, record.column_lower) <= distance(least, record.column_upper);
      const double bound = at_lower ? record.column_lower : record.column_upper;
      x_[j] = std::isfinite(bound) ? bound : std::clamp(0.0, least, most);
    } else if (fits(record.column_lower) || fits(record.column_upper)) {
      x_[j] = fits(record.column_lower) ? record.column_lower : record.column_upper;
    } else {
      const bool takes_least =
          std::isfinite(least) && (least >= record.column_lower || !std::isfinite(most));
      x_[j] = std::clamp(takes_least ? least : most, record.column_lower, record.column_upper);
      pivot(i, j);
    }
  }

  void meet_row(const Record& record, double rest) {
    const int j = record.column;
    const double activity = rest + record.entry * x_[j];
    const double wanted = std::clamp(activity, record.lower, record.upper);
    if (wanted == activity) return;
    x_[j] = (wanted - rest) / record.entry;
    if (const int earlier = std::exchange(row_met_by_[j], record.row); earlier >= 0) {
      row_is_basic_[earlier] = 1;
    }
    pivot(record.row, j);
  }

  void part_rows(const Record& record, double activity) {
    const int kept = record.column;
    if (row_is_basic_[kept] != 0 || !rests_on_given(record, activity, y_[kept])) return;
    y_[record.row] = std::exchange(y_[kept], 0) / record.entry;
    std::swap(row_is_basic_[record.row], row_is_basic_[kept]);
  }

  /// The kept column, whose own bounds are `lower` and `upper`, holds x_kept + entry x_twin.
  void part_columns(const Record& record) {
    const int kept = record.row;
    const int twin = record.column;
    const double sum = x_[kept];
    d_[twin] = record.entry * d_[kept];
    const auto [least, most] =
        std::minmax({(sum - record.upper) / record.entry, (sum - record.lower) / record.entry});
    // The twin rests on a bound if it can, and otherwise the kept column does.
    double value = std::isfinite(record.column_lower)   ? record.column_lower
                   : std::isfinite(record.column_upper) ? record.column_upper
                                                        : 0;
    if (value < least || value > most) {
      value = std::clamp(std::clamp(value, least, most), record.column_lower, record.column_upper);
      if (value > record.column_lower && value < record.column_upper) {
        std::swap(column_is_basic_[twin], column_is_basic_[kept]);
      }
    }
    x_[twin] = value;
    x_[kept] = std::clamp(sum - record.entry * value, record.lower, record.upper);
  }

  const Postsolve& stack_;
  Kind kind_;
  std::vector<double> x_;
  std::vector<double> d_;
  std::vector<double> y_;
  std::vector<std::uint8_t> column_is_basic_;
  std::vector<std::uint8_t> row_is_basic_;
  std::vector<int> row_met_by_;
};

std::vector<double> Postsolve::carry(std::vector<double> x, int columns) const {
  for (const Record& record : records_) {
    if (record.rule != Rule::twin) continue;
    const auto known = [](double value) { return std::isfinite(value) ? value : 0; };
    x[record.row] = std::clamp(known(x[record.row]), record.lower, record.upper) +
                    record.entry * std::clamp(known(x[record.column]), record.column_lower,
                                              record.column_upper);
  }
  for (int j = 0; j < columns; ++j) x[j] = x[origin[j]];
  x.resize(columns);
  return x;
}

Solution Postsolve::undo(const Model& reduced, const Solution& solution) const {
  return Undoing(*this, reduced, solution, Kind::basic).run();
}

std::vector<double> Postsolve::undo_point(const Model& reduced, std::vector<double> x) const {
  Solution loose{std::move(x), std::vector<double>(reduced.rows()),
                 std::vector<int>(reduced.rows())};
  std::iota(loose.basis.begin(), loose.basis.end(), reduced.columns());
  return undo(reduced, loose).x;
}

std::vector<double> Postsolve::undo_multipliers(const Model& reduced, std::vector<double> y,
                                                Kind kind) const {
  const Solution nowhere{std::vector<double>(reduced.columns(), NAN), std::move(y), {}};
  return Undoing(*this, reduced, nowhere, kind).run().y;
}

}  // namespace circuitlp
