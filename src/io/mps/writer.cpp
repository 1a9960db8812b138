#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/common/writers.hpp"
#include "io/mps/fields.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

struct RowForm {
  std::string_view type;
  double side = 0;
  std::string range;  ///< empty if there is none
};

/// A range whose sum with the right-hand side is the other bound to the last bit.
RowForm ranged_form(double lower, double upper) {
  const std::string difference = add_decimals(shortest_decimal(upper), shortest_decimal(-lower));
  const double width = parse_number(difference).value_or(Number{}).value;
  for (const double range : {width, upper - lower, std::nextafter(upper - lower, infinity),
                             std::nextafter(upper - lower, 0)}) {
    if (lower + range == upper) return {"G", lower, bound_text(range)};
    if (upper - range == lower) return {"L", upper, bound_text(range)};
  }
  std::string padded = difference;
  padded.insert(padded.find('e'), '.' + std::string(rounded_range_digits, '0'));
  if (count_digits(difference) > rounded_range_digits) padded = difference;
  // Readers that round the range lose least when it starts from the smaller bound.
  if (std::abs(lower) <= std::abs(upper)) return {"G", lower, padded};
  return {"L", upper, padded};
}

/// A free row is no N row, because readers drop those.
RowForm row_form(double lower, double upper, std::string_view name) {
  if (lower == upper) return {"E", lower, {}};
  if (upper == infinity) return {"G", lower, {}};
  if (lower == -infinity) return {"L", upper, {}};
  if (lower > upper) {
    throw InputError("MPS cannot hold the crossed bounds of the row " + quote(name) +
                     ", but the LP format can");
  }
  if (std::max({-lower, upper, std::nextafter(upper - lower, infinity)}) >= file_infinity) {
    throw InputError("the range of the row " + quote(name) + " would be read back as infinite");
  }
  return ranged_form(lower, upper);
}

/// Free MPS, laid out so that it is fixed MPS too where the names and numbers are short.
class MpsWriter {
 public:
  MpsWriter(const Model& model, const TextSink& sink)
      : model_(model),
        sink_(sink),
        names_(model, respell_for_mps),
        objective_(names_.fresh("obj")) {
    for (int row = 0; row < model.rows(); ++row) {
      forms_.push_back(row_form(model.row_lower[row], model.row_upper[row], model.row_name(row)));
    }
  }

  std::vector<std::string> write() {
    const std::string name(trim(as_one_line(model_.name)));
    sink_(name.empty() ? "NAME\n" : "NAME          " + name + '\n');
    if (model_.sense == Sense::maximize) sink_("OBJSENSE\n    MAX\n");
    sink_("ROWS\n N  " + objective_ + '\n');
    for (int row = 0; row < model_.rows(); ++row) {
      sink_(fmt::format(" {}  {}\n", forms_[row].type, names_.row(row)));
    }
    sink_("COLUMNS\n");
    write_columns();
    write_sides();
    const std::string set = names_.fresh("BND");
    pending_header_ = "BOUNDS\n";
    for (int column = 0; column < model_.columns(); ++column) write_bounds(set, column);
    sink_("ENDATA\n");
    return names_.warnings();
  }

 private:
  void write_line(std::string_view type, std::string_view first, std::string_view second,
                  std::string_view number) {
    if (!pending_header_.empty()) sink_(std::exchange(pending_header_, {}));
    sink_(number.empty() ? fmt::format(" {:2} {:8}  {}\n", type, first, second)
                         : fmt::format(" {:2} {:8}  {:8}  {}\n", type, first, second, number));
  }

  /// Each run of integer columns stands between two markers.
  void write_columns() {
    const std::string marker = names_.fresh("MARKER");
    bool among_integers = false;
    const auto mark = [&](bool is_integer) {
      if (std::exchange(among_integers, is_integer) == is_integer) return;
      sink_(fmt::format("    {:8}  {:25}{}\n", marker, "'MARKER'",
                        is_integer ? "'INTORG'" : "'INTEND'"));
    };
    for (int column = 0; column < model_.columns(); ++column) {
      mark(model_.is_integer(column));
      write_column(column);
    }
    mark(false);
  }

  void write_column(int column) {
    const SparseMatrix& matrix = model_.matrix;
    const std::string& name = names_.column(column);
    if (model_.cost[column] != 0 || matrix.start[column] == matrix.start[column + 1]) {
      write_line({}, name, objective_, shortest_decimal(model_.cost[column]));
    }
    for (int entry = matrix.start[column]; entry < matrix.start[column + 1]; ++entry) {
      write_line({}, name, names_.row(matrix.index[entry]), shortest_decimal(matrix.value[entry]));
    }
  }

  void write_sides() {
    const std::string sides = names_.fresh("RHS");
    sink_("RHS\n");
    if (model_.offset != 0) write_line({}, sides, objective_, shortest_decimal(-model_.offset));
    for (int row = 0; row < model_.rows(); ++row) {
      if (forms_[row].side != 0)
        write_line({}, sides, names_.row(row), bound_text(forms_[row].side));
    }
    const std::string ranges = names_.fresh("RNG");
    pending_header_ = "RANGES\n";
    for (int row = 0; row < model_.rows(); ++row) {
      if (!forms_[row].range.empty()) write_line({}, ranges, names_.row(row), forms_[row].range);
    }
  }

  void write_bounds(const std::string& set, int column) {
    const std::string& name = names_.column(column);
    const double lower = model_.column_lower[column];
    const double upper = model_.column_upper[column];
    if (lower == upper) return write_line("FX", set, name, bound_text(lower));
    if (lower == -infinity) {
      write_line(upper == infinity ? "FR" : "MI", set, name, {});
    } else if (lower != 0 || upper < 0) {
      write_line("LO", set, name, bound_text(lower));
    }
    if (upper != infinity) {
      write_line("UP", set, name, bound_text(upper));
    } else if (model_.is_integer(column) && lower != -infinity) {
      write_line("PL", set, name, {});  // or readers would take it to be at most 1
    }
  }

  const Model& model_;
  const TextSink& sink_;
  WrittenNames names_;
  std::string objective_;
  std::vector<RowForm> forms_;
  std::string_view pending_header_;  ///< written only if its section has a line
};

}  // namespace

/// Other readers take these for a comment, a marker or a section wherever they stand.
std::string respell_for_mps(std::string name) {
  const bool special =
      name.starts_with('$') || name.starts_with('*') ||
      is_one_of(name, {"'MARKER'", "NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION"});
  return special ? '_' + name : std::move(name);
}

std::vector<std::string> write_mps(const Model& model, const TextSink& sink) {
  return MpsWriter(model, sink).write();
}

}  // namespace circuitlp::io
