#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/model/sizes.hpp"
#include "circuitlp/output.hpp"
#include "io/json/json_text.hpp"

namespace circuitlp {
namespace {

using json_text::append_number;
using json_text::append_separator;
using json_text::quote;

/// How far a replayed column may shift any row or the cost, over 1 + the size of its term there.
constexpr double replay_tolerance = 1e-11;

/// Whether a reader that parses numbers as doubles gets this integer exactly.
bool fits_a_double(std::string_view integer) {
  constexpr std::string_view limit = "9007199254740992";  // 2^53
  if (integer.starts_with('-')) integer.remove_prefix(1);
  return integer.size() < limit.size() || (integer.size() == limit.size() && integer <= limit);
}

void append_key(std::string& line, std::string_view key) {
  append_separator(line);
  line += key;
  line += ": ";
}

void append_member(std::string& line, std::string_view key, double value) {
  append_key(line, key);
  append_number(line, value);
}

void append_point(std::string& line, std::span<const std::string> keys, std::span<const double> x) {
  line += R"(, "x": {)";
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (x[j] != 0) append_member(line, keys[j], x[j]);
  }
  line += '}';
}

}  // namespace

TraceWriter::TraceWriter(const Model& model, OutputFile& file, const TraceOptions& options)
    : model_(model), file_(file), options_(options) {
  model.validate();
  const SparseMatrix& matrix = model.matrix;
  for (int j = 0; j < model.columns(); ++j) {
    keys_.push_back(quote(model.column_name(j)));
    double largest = std::max(1.0, std::abs(model.cost[j]));
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      largest = std::max(largest, std::abs(matrix.value[k]));
    }
    unit_.push_back(1 / largest);
  }
}

Control TraceWriter::on_start(std::span<const double> x, double objective) {
  require_columns(model_, x.size(), "the start");
  replay_.assign(x.begin(), x.end());
  line_ = R"({"format": 1, "step": 0)";
  append_point(line_, keys_, x);
  append_member(line_, R"("objective")", objective);
  line_ += "}\n";
  file_.write(line_);
  file_.commit();
  return Control::proceed;
}

Control TraceWriter::on_step(const Step& step) {
  if (!step.x.empty()) require_columns(model_, step.x.size(), "the step");
  for (const Bound bound : step.blocked_by) require_bound(model_, bound, "the step");
  line_.clear();
  line_ += fmt::format(R"({{"step": {}, "direction": {{)", step.number);
  for (std::size_t k = 0; k < step.columns.size(); ++k) {
    append_member(line_, keys_[step.columns[k]], step.direction[k]);
    replay_[step.columns[k]] += step.length * step.direction[k];
  }
  line_ += '}';
  append_member(line_, R"("length")", step.length);
  append_member(line_, R"("steepness")", step.steepness);
  if (step.steepest_possible != 0) {
    append_member(line_, R"("steepest_possible")", step.steepest_possible);
  }
  append_member(line_, R"("objective")", step.objective);
  if (step.bound) append_member(line_, R"("bound")", *step.bound);
  line_ += R"(, "blocked_by": [)";
  for (const Bound& bound : step.blocked_by) {
    append_separator(line_);
    line_ += bound.is_row ? quote(model_.row_name(bound.index)) : keys_[bound.index];
  }
  line_ += fmt::format(R"(], "pivots": {})", step.pivots);
  append_member(line_, R"("seconds")", step.seconds);
  if (!step.circuit.empty()) {
    line_ += R"(, "circuit": {)";
    for (std::size_t k = 0; k < step.circuit.size(); ++k) {
      append_key(line_, keys_[step.columns[k]]);
      line_ += fits_a_double(step.circuit[k]) ? step.circuit[k] : quote(step.circuit[k]);
    }
    line_ += '}';
  }
  if (!step.exact_x.empty()) {
    line_ += R"(, "exact_length": )" + quote(step.exact_length);
    line_ += R"(, "exact_steepness": )" + quote(step.exact_steepness);
    line_ += R"(, "exact_values": {)";
    for (const int j : step.columns) {
      append_key(line_, keys_[j]);
      line_ += quote(step.exact_x[j]);
    }
    line_ += '}';
  }
  if (step.corrected || has_drifted(step.x)) {
    append_point(line_, keys_, step.x);
    replay_.assign(step.x.begin(), step.x.end());
  }
  line_ += "}\n";
  file_.write(line_);
  return Control::proceed;
}

bool TraceWriter::has_drifted(std::span<const double> x) const {
  const double tolerance = options_.every_correction ? 0 : replay_tolerance;
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (std::abs(x[j] - replay_[j]) > tolerance * (unit_[j] + std::abs(x[j]))) return true;
  }
  return false;
}

}  // namespace circuitlp
