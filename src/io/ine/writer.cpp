#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

#include "base/rational/rational_model.hpp"
#include "io/common/writers.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

using exact::Rational;

/// One line of the file: a bound of a variable of z = (x, Mx), or both if they are equal.
struct Constraint {
  int variable;
  int side;
};

/// The rows come first, so that those of a file that was read keep their numbers.
std::vector<Constraint> constraints_of(const exact::RationalModel& model) {
  std::vector<Constraint> constraints;
  for (int k = 0; k < model.size(); ++k) {
    const int j = (k + model.columns()) % model.size();
    if (model.bound(j, -1) && !model.is_fixed(j)) constraints.push_back({j, -1});
    if (model.bound(j, 1)) constraints.push_back({j, 1});
  }
  return constraints;
}

/// By variable of z, its coefficients by column.
std::vector<exact::Sparse<Rational>> coefficients_of(const exact::RationalModel& model) {
  std::vector<exact::Sparse<Rational>> forms(model.size());
  for (int j = 0; j < model.columns(); ++j) {
    for (const auto& [variable, rate] : model.change({{j, 1}}))
      forms[variable].push_back({j, rate});
  }
  return forms;
}

/// Both programs take any word of the heading that begins as a keyword does for that keyword. So
/// the name is one word, and begins as none of them.
std::string title_of(const Model& model) {
  constexpr std::size_t longest = 80;
  std::string title = model.name.substr(0, longest);
  for (char& c : title) {
    const bool is_letter = to_lower(c) >= 'a' && to_lower(c) <= 'z';
    if (!is_letter && !is_digit(c) && !contains("-._", c)) c = '_';
  }
  for (const std::string_view keyword : {"begin", "linearity", "equality", "partial_enum", "hull",
                                         "nonnegative", "digits", "H-rep", "V-rep"}) {
    if (is_keyword(title.substr(0, keyword.size()), keyword)) title.insert(0, "_");
  }
  return title;
}

bool has_own_names(const Model& model) {
  for (int j = 0; j < model.columns(); ++j) {
    if (model.column_name(j) != fmt::format("x{}", j + 1)) return true;
  }
  return false;
}

}  // namespace

std::vector<std::string> write_ine(const Model& model, const TextSink& sink) {
  if (std::ranges::count(model.integer, true) > 0) {
    throw InputError("an .ine file cannot mark integer columns");
  }
  const exact::RationalModel rational(model);
  const std::vector<Constraint> constraints = constraints_of(rational);
  constexpr std::int64_t most_numbers = 100'000'000;
  if (std::ssize(constraints) * (model.columns() + 1) > most_numbers) {
    throw InputError(fmt::format(
        "an .ine file lists every zero, and this one would pass the limit of {} numbers",
        most_numbers));
  }

  std::string equalities;
  int count = 0;
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    if (!rational.is_fixed(constraints[k].variable)) continue;
    equalities += fmt::format(" {}", k + 1);
    ++count;
  }
  if (!model.name.empty()) sink(title_of(model) + '\n');
  sink("H-representation\n");
  if (count > 0) sink(fmt::format("linearity {}{}\n", count, equalities));
  sink(fmt::format("begin\n{} {} rational\n", constraints.size(), model.columns() + 1));
  const auto forms = coefficients_of(rational);
  for (const auto [variable, side] : constraints) {
    std::string line = Rational(rational.bound(variable, side).value_or(0) * side).get_str();
    auto entry = forms[variable].begin();
    for (int j = 0; j < model.columns(); ++j) {
      const bool is_zero = entry == forms[variable].end() || entry->index != j;
      line += is_zero ? " 0" : ' ' + Rational(entry++->value * -side).get_str();
    }
    sink(line + '\n');
  }
  sink("end\n");

  // Given an objective, cdd solves the LP and lists no vertices, so one of 0 is left out.
  const Rational offset = rational.objective(std::vector<Rational>(model.columns()));
  if (offset != 0 || std::ranges::any_of(model.cost, [](double cost) { return cost != 0; })) {
    sink((model.sense == Sense::maximize ? "maximize\n" : "minimize\n") + offset.get_str());
    for (int j = 0; j < model.columns(); ++j) sink(' ' + rational.cost()[j].get_str());
    sink("\n");
  }

  std::vector<std::string> warnings = rational.warnings();
  if (has_own_names(model)) {
    warnings.emplace_back("the format has no names, so the columns will be read as x1, x2, ...");
  }
  return warnings;
}

}  // namespace circuitlp::io
