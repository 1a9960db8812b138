#include "report/conflict_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/support/text.hpp"
#include "jobs/conflict/groups.hpp"
#include "report/table.hpp"

namespace circuitlp::app {
namespace {

constexpr int most_terms_shown = 12;
constexpr int most_lines_shown = 60;
constexpr std::size_t examples_shown = 3;

/// Each row as a sum, such as "3 x - y".
std::vector<std::string> sums_of(const Model& model) {
  std::vector<std::string> sums(model.rows());
  std::vector<int> terms(model.rows());
  for (int j = 0; j < model.columns(); ++j) {
    for (int k = model.matrix.start[j]; k < model.matrix.start[j + 1]; ++k) {
      const double value = model.matrix.value[k];
      std::string& sum = sums[model.matrix.index[k]];
      if (++terms[model.matrix.index[k]] > most_terms_shown) continue;
      sum += sum.empty() ? (value < 0 ? "-" : "") : (value < 0 ? " - " : " + ");
      if (std::abs(value) != 1) sum += fmt::format("{:.10g} ", std::abs(value));
      sum += printable(model.column_name(j));
    }
  }
  for (int i = 0; i < model.rows(); ++i) {
    if (terms[i] == 0) sums[i] = "0";
    if (terms[i] > most_terms_shown)
      sums[i] += fmt::format(" + ({} more)", terms[i] - most_terms_shown);
  }
  return sums;
}

/// The constraints on the rows of a conflict, or on its columns, as lines of text.
class Section {
 public:
  Section(const Model& system, bool of_rows) : system_(system), of_rows_(of_rows) {
    const std::vector<std::string> sums = of_rows ? sums_of(system) : std::vector<std::string>();
    lines_.resize(of_rows ? system.rows() : system.columns());
    for (int k = 0; k < std::ssize(lines_); ++k) {
      const std::string what = of_rows ? printable(system.row_name(k)) + ": " + sums[k]
                                       : printable(system.column_name(k));
      const double lower = (of_rows ? system.row_lower : system.column_lower)[k];
      const double upper = (of_rows ? system.row_upper : system.column_upper)[k];
      if (lower > -infinity) lines_[k].push_back(fmt::format("{} >= {:.10g}\n", what, lower + 0.0));
      if (upper < infinity) lines_[k].push_back(fmt::format("{} <= {:.10g}\n", what, upper + 0.0));
      count_ += static_cast<int>(lines_[k].size());
    }
  }

  [[nodiscard]] int count() const { return count_; }

  [[nodiscard]] std::string text() const {
    if (count_ == 0) return "";
    std::string text = of_rows_ ? "Rows" : "Bounds";
    if (count_ > most_lines_shown) return text + grouped();
    text += '\n';
    for (int k = 0; k < std::ssize(lines_); ++k) text += lines_of(k, "  ");
    return text;
  }

 private:
  [[nodiscard]] std::string lines_of(int k, const std::string& indent) const {
    std::string text;
    for (const std::string& line : lines_[k]) text += indent + line;
    return text;
  }

  [[nodiscard]] std::string grouped() const {
    const std::vector<NameGroup> groups = name_groups(system_, of_rows_);
    const std::string_view noun = of_rows_ ? "row" : "bound";
    std::string text =
        fmt::format(", in {} by name, the smallest first\n", counted(std::ssize(groups), "group"));
    int left = count_;
    for (const auto& [pattern, members] : groups) {
      if (std::ranges::count(text, '\n') > most_lines_shown) {
        return text + fmt::format("  and {} more (see --output or --json)\n", left);
      }
      const bool is_whole = members.size() <= examples_shown + 1;
      if (!is_whole) {
        text += fmt::format("  {}: {}, such as\n", printable(pattern),
                            counted(std::ssize(members), noun));
      }
      for (std::size_t k = 0; k < members.size(); ++k) {
        if (is_whole || k < examples_shown) text += lines_of(members[k], is_whole ? "  " : "    ");
        left -= static_cast<int>(lines_[members[k]].size());
      }
    }
    return text;
  }

  const Model& system_;
  bool of_rows_;
  std::vector<std::vector<std::string>> lines_;  ///< by row or column: one for each side
  int count_ = 0;
};

}  // namespace

std::string conflict_text(const Model& system, bool irreducible) {
  const Section rows(system, /*of_rows=*/true);
  const Section bounds(system, /*of_rows=*/false);
  return fmt::format("The model is infeasible: {} and {} cannot hold together.\n{}\n",
                     counted(system.rows(), "row"), counted(bounds.count(), "bound"),
                     irreducible
                         ? "Without any one of them, the others can."
                         : "This conflict is not irreducible: a smaller one may lie within it.") +
         rows.text() + bounds.text();
}

}  // namespace circuitlp::app
