#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "io/common/writers.hpp"
#include "io/lp/lexer.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// Keeps to the names that other solvers read too, which are fewer than those that we read.
std::string respell(std::string name) {
  for (const std::string_view symbol : {"−", "≤", "≥", "∞", "–", "—", "×", "·"}) {
    for (std::size_t at = 0; (at = name.find(symbol, at)) != std::string::npos;) {
      name.replace(at, symbol.size(), "_");
    }
  }
  for (char& c : name) {
    if (c == '[') c = '(';
    if (c == ']') c = ')';
    if (contains("+-*/^<>=:;\\", c)) c = '_';
  }
  const std::string_view start = std::string_view(name).substr(0, 3);
  const bool special = is_digit(name[0]) || contains(".,(", name[0]) ||
                       is_one_of(start, {"inf", "nan"}) || lp_keyword(name) != LpKeyword::none ||
                       is_one_of(name, {"free", "subject", "such", "lazy", "user"});
  return special ? '_' + name : name;
}

class LpWriter {
 public:
  LpWriter(const Model& model, const TextSink& sink)
      : model_(model), sink_(sink), names_(model, respell) {}

  std::vector<std::string> write() {
    const std::string name(trim(as_one_line(model_.name)));
    if (!name.empty()) sink_("\\ Problem name: " + name + '\n');
    sink_(model_.sense == Sense::maximize ? "Maximize\n" : "Minimize\n");
    write_objective();
    sink_("Subject To\n");
    write_rows();
    sink_("Bounds\n");
    for (int column = 0; column < model_.columns(); ++column) write_bounds(column);
    write_integers();
    sink_("End\n");
    return names_.warnings();
  }

 private:
  struct Term {
    int column = 0;
    double coefficient = 0;
  };

  void put(std::string_view text) {
    constexpr std::size_t line_width = 100;
    if (width_ > 0 && width_ + text.size() > line_width) end_line();
    sink_(text);
    width_ += text.size();
  }

  void end_line() {
    sink_("\n");
    width_ = 0;
  }

  static std::string signed_text(double value) {
    return (value < 0 ? " - " : " + ") + shortest_decimal(std::abs(value));
  }

  void put_term(const Term& term) {
    put(signed_text(term.coefficient) + ' ' + names_.column(term.column));
  }

  /// Every column is listed, because readers number the columns as they first meet them.
  void write_objective() {
    put(' ' + names_.fresh("obj") + ':');
    for (int column = 0; column < model_.columns(); ++column)
      put_term({column, model_.cost[column]});
    if (model_.offset != 0) put(signed_text(model_.offset));
    end_line();
  }

  void write_rows() {
    const SparseMatrix& matrix = model_.matrix;
    std::vector<std::vector<Term>> rows(model_.rows());
    for (int column = 0; column < model_.columns(); ++column) {
      for (int entry = matrix.start[column]; entry < matrix.start[column + 1]; ++entry) {
        rows[matrix.index[entry]].push_back({column, matrix.value[entry]});
      }
    }
    for (int row = 0; row < model_.rows(); ++row) {
      const std::string& name = names_.row(row);
      const double lower = model_.row_lower[row];
      const double upper = model_.row_upper[row];
      if (lower == upper) {
        write_row(name, rows[row], "=", lower);
      } else if (lower == -infinity && upper != infinity) {
        write_row(name, rows[row], "<=", upper);
      } else {
        write_row(name, rows[row], ">=", lower);
        if (upper == infinity) continue;
        sink_(fmt::format(" \\ {}\n", lp_range_comment));
        write_row(names_.fresh(fmt::format("upper_{}", row + 1)), rows[row], "<=", upper);
      }
    }
  }

  void write_row(const std::string& name, const std::vector<Term>& terms, std::string_view sense,
                 double side) {
    put(' ' + name + ':');
    for (const Term& term : terms) put_term(term);
    if (terms.empty() && model_.columns() > 0) put_term({0, 0});
    put(fmt::format(" {} {}", sense, bound_text(side)));
    end_line();
  }

  void write_bounds(int column) {
    const std::string& name = names_.column(column);
    const double lower = model_.column_lower[column];
    const double upper = model_.column_upper[column];
    if (lower == upper) {
      sink_(fmt::format(" {} = {}\n", name, bound_text(lower)));
    } else if (upper != infinity) {
      sink_(fmt::format(" {} <= {} <= {}\n", lower == -infinity ? "-inf" : bound_text(lower), name,
                        bound_text(upper)));
    } else if (lower == -infinity) {
      sink_(fmt::format(" {} free\n", name));
    } else if (lower != 0) {
      sink_(fmt::format(" {} >= {}\n", name, bound_text(lower)));
    }
  }

  void write_integers() {
    std::string_view heading = "Generals\n";
    for (int column = 0; column < model_.columns(); ++column) {
      if (!model_.is_integer(column)) continue;
      sink_(fmt::format("{} {}\n", std::exchange(heading, {}), names_.column(column)));
    }
  }

  const Model& model_;
  const TextSink& sink_;
  WrittenNames names_;
  std::size_t width_ = 0;
};

}  // namespace

std::vector<std::string> write_lp(const Model& model, const TextSink& sink) {
  return LpWriter(model, sink).write();
}

}  // namespace circuitlp::io
