#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <utility>

#include "io/common/model_builder.hpp"
#include "io/common/readers.hpp"
#include "io/text/read_limits.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// Arc k is the column a<k>. Node i is the row n<i>: flow out minus flow in equals its supply.
class DimacsReader {
 public:
  DimacsReader(LineReader& lines, const ReadOptions& options)
      : lines_(lines), builder_(lines, options) {}

  ModelFile read() {
    while (lines_.next()) {
      rest_ = lines_.line();
      const std::string_view type = take_word(rest_);
      if (to_lower(type.front()) == 'c') continue;
      if (!is_one_of(type, {"p", "n", "a"})) {
        lines_.fail("expected a DIMACS line beginning with c, p, n or a, not " + quote(type));
      }
      if (is_keyword(type, "p")) {
        read_problem();
      } else if (problem_line_ == 0) {
        lines_.fail("the line 'p min NODES ARCS' must come first");
      } else {
        is_keyword(type, "n") ? read_node() : read_arc();
      }
      if (!trim(rest_).empty())
        lines_.fail("expected the end of the line, not " + quote(trim(rest_)));
    }
    if (problem_line_ == 0) lines_.fail("there is no line 'p min NODES ARCS'");
    if (builder_.model().columns() < arcs_) {
      lines_.fail(fmt::format("the file ends after {} of its {} arcs; it may be truncated",
                              builder_.model().columns(), arcs_));
    }
    add_nodes();
    return std::move(builder_).finish();
  }

 private:
  struct Supply {
    Number amount;
    LineNumber line = 0;
  };

  std::string_view read_word(std::string_view what) {
    const std::string_view word = take_word(rest_);
    if (word.empty()) lines_.fail(fmt::format("{} is missing", what));
    return word;
  }

  int read_integer(std::string_view what, int least, int most) {
    const std::string_view word = read_word(what);
    int value = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
    if (error != std::errc{} || end != word.end() || value < least || value > most) {
      lines_.fail(fmt::format("{} must be a whole number from {} to {}{}, not {}", what, least,
                              most == limits::dimension ? "the limit of " : "", most, quote(word)));
    }
    return value;
  }

  Number read_number(std::string_view what) {
    const std::string_view word = read_word(what);
    std::optional<Number> number = parse_number(word, builder_.exact());
    if (!number) lines_.fail(why_not_a_number(word));
    return std::move(*number);
  }

  void read_problem() {
    if (std::exchange(problem_line_, lines_.number()) != 0) lines_.fail("a second problem line");
    const std::string_view kind = read_word("the kind of problem");
    if (!is_keyword(kind, "min")) {
      lines_.fail("only minimum-cost flow ('p min') is supported, not " + quote(kind));
    }
    nodes_ = read_integer("the number of nodes", 0, limits::dimension);
    arcs_ = read_integer("the number of arcs", 0, limits::dimension);
  }

  void read_node() {
    const int node = read_integer("the node", 1, nodes_);
    const Supply supply = {read_number("the supply"), lines_.number()};
    if (std::abs(supply.amount.value) >= file_infinity) lines_.fail("the supply is infinite");
    if (!supplies_.emplace(node - 1, supply).second) {
      lines_.fail(fmt::format("the supply of node {} is given twice", node));
    }
  }

  void read_arc() {
    if (builder_.model().columns() == arcs_) {
      lines_.fail(fmt::format("more arcs than the {} of the problem line", arcs_));
    }
    const int tail = read_integer("the arc's tail", 1, nodes_);
    const int head = read_integer("the arc's head", 1, nodes_);
    const Number lower = read_number("the arc's lower bound");
    const Number capacity = read_number("the arc's capacity");
    const int arc = builder_.add_column(fmt::format("a{}", builder_.model().columns() + 1));
    builder_.set_cost(arc, read_number("the arc's cost"));
    builder_.set_bound(Field::column_lower, arc, lower, lines_.number());
    builder_.set_bound(Field::column_upper, arc, capacity, lines_.number());
    if (capacity.value < lower.value) {
      builder_.warn("crossed arc", lines_.number(),
                    "the capacity is below the lower bound, so no flow is feasible; write inf for "
                    "an arc with no limit");
    }
    if (tail == head) return;
    builder_.add_entry(tail - 1, arc, {1});
    builder_.add_entry(head - 1, arc, {-1});
  }

  /// Left to the end, so that a short file cannot claim memory by its problem line alone.
  void add_nodes() {
    constexpr int isolated_nodes = 100'000;
    if (nodes_ > 2 * arcs_ + std::ssize(supplies_) + isolated_nodes) {
      lines_.fail_at(problem_line_, fmt::format("more than the limit of {} nodes have neither an "
                                                "arc nor a supply",
                                                isolated_nodes));
    }
    Number total;
    for (int node = 0; node < nodes_; ++node) {
      const auto found = supplies_.find(node);
      const Supply supply = found == supplies_.end() ? Supply{} : found->second;
      builder_.add_row(fmt::format("n{}", node + 1));
      builder_.set_bound(Field::row_lower, node, supply.amount, supply.line);
      builder_.set_bound(Field::row_upper, node, supply.amount, supply.line);
      total = add(total, supply.amount, false);
    }
    if (total.value != 0) {
      builder_.warn("unbalanced", problem_line_,
                    fmt::format("the supplies sum to {}, but a flow needs 0", total.value));
    }
  }

  LineReader& lines_;
  ModelBuilder builder_;
  std::string_view rest_;
  LineNumber problem_line_ = 0;
  int nodes_ = 0;
  int arcs_ = 0;
  std::map<int, Supply> supplies_;
};

}  // namespace

ModelFile read_dimacs(LineReader& lines, const ReadOptions& options) {
  return DimacsReader(lines, options).read();
}

}  // namespace circuitlp::io
