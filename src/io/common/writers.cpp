#include "io/common/writers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text/encoding.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// What CPLEX, Gurobi and GLPK accept.
constexpr std::size_t longest_name = 255;
/// Leaves room for a prefix and a suffix.
constexpr std::size_t shortened_name = 240;

std::string holdable(const std::string& name, WrittenNames::Respell respell) {
  std::string text = as_one_line(name);
  std::replace(text.begin(), text.end(), ' ', '_');
  text = respell(text.empty() ? "_" : text);
  if (text.size() > longest_name) {
    std::size_t length = shortened_name;
    while (is_continuation_byte(text[length])) --length;
    text.resize(length);
  }
  return text;
}

}  // namespace

WrittenNames::WrittenNames(const Model& model, Respell respell) {
  for (int index = 0; index < model.columns(); ++index)
    columns_.push_back(model.column_name(index));
  for (int index = 0; index < model.rows(); ++index) rows_.push_back(model.row_name(index));
  settle(columns_, respell, "column");
  settle(rows_, respell, "row");
}

void WrittenNames::settle(std::vector<std::string>& names, Respell respell, std::string_view kind) {
  NameTable kept;
  std::vector<std::size_t> changed;
  for (std::size_t index = 0; index < names.size(); ++index) {
    const std::string& name = names[index];
    if (holdable(name, respell) != name || kept.find(name) != NameTable::absent) {
      changed.push_back(index);
      continue;
    }
    kept.add(name);
    if (taken_.find(name) == NameTable::absent) taken_.add(name);
  }
  for (const std::size_t index : changed) {
    std::string name = holdable(names[index], respell);
    if (taken_.find(name) != NameTable::absent) {
      name = holdable(fmt::format("{}_{}", name, index + 1), respell);
    }
    name = fresh(name);
    if (index == changed.front()) {
      warnings_.push_back(fmt::format("the format cannot hold {} {} name{}: {} is written as {}",
                                      changed.size(), kind, changed.size() == 1 ? "" : "s",
                                      quote(names[index]), quote(name)));
    }
    names[index] = std::move(name);
  }
}

std::string WrittenNames::fresh(const std::string& wish) {
  std::string name = taken_.unused(wish);
  taken_.add(name);
  return name;
}

std::string as_one_line(std::string_view text) {
  // A second pass removes the no-break spaces that the first keeps inside legacy words.
  std::string line = is_ascii(text) ? std::string(text) : clean_text(clean_text(text).text).text;
  const auto is_control = [](char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7F'; };
  std::replace_if(line.begin(), line.end(), is_control, ' ');
  return line;
}

std::string bound_text(double bound) {
  if (std::isinf(bound)) return bound > 0 ? "1e30" : "-1e30";
  return shortest_decimal(bound);
}

}  // namespace circuitlp::io
