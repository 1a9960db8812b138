#include "io/point/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <vector>

#include "io/point/headings.hpp"
#include "io/point/notation.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// Whether the row is 0, 1, 2, ..., as pandas heads columns that have no names.
bool is_counting(const Row& row) {
  const std::size_t start = row[0].text.empty() ? 1 : 0;
  for (std::size_t k = start; k < row.cells.size(); ++k) {
    if (row[k].text != std::to_string(k - start)) return false;
  }
  return start == 1 || !row[0].is_name;
}

/// What a column holds in the rows of data.
struct Content {
  std::size_t filled = 0;
  std::size_t numbers = 0;
  std::size_t whole = 0;
  std::size_t in_step = 0;   ///< cells that count the rows from 0 or 1
  bool has_figures = false;  ///< some cell begins with a number, as "12 ha" does
  const Cell* sample = nullptr;

  [[nodiscard]] bool is_numeric() const { return numbers > 0 && 2 * numbers >= filled; }
};

class LayoutFinder {
 public:
  LayoutFinder(const Grid& grid, PointBuilder& point)
      : grid_(grid), rows_(grid.rows), point_(point) {
    for (const Row& row : rows_) width_ = std::max(width_, row.cells.size());
  }

  Layout find() && {
    layout_.names = find_names();
    layout_.first = find_first();
    survey();
    find_heading();
    layout_.values = find_values();
    return std::move(layout_);
  }

 private:
  /// Names that are numbers tell nothing, since an index or a value may equal one.
  std::size_t find_names() {
    struct Count {
      std::size_t names = 0;
      std::size_t words = 0;  ///< in rows with a number
      bool is_headed = false;
    };
    std::vector<Count> counts(width_);
    for (const Row& row : rows_) {
      const bool has_number = row.has_number();
      for (std::size_t k = 0; k < row.cells.size(); ++k) {
        if (!has_number && heading_of(row[k].text) == Heading::name) counts[k].is_headed = true;
        if (row[k].is_word_name() && (has_number || !is_heading(row))) ++counts[k].names;
        if (has_number && !row[k].is_number && !row[k].text.empty()) ++counts[k].words;
      }
    }
    const auto best = std::ranges::max_element(counts, {}, [](const Count& count) {
      return std::tuple(count.names > 0 && count.is_headed, count.names, count.is_headed);
    });
    if (best->names > 0 || best->is_headed) return best - counts.begin();
    const Row& last = rows_.back();
    const std::size_t after_index = last.cells.size() > 2 && is_digits(last[0].text) ? 1 : 0;
    if (std::ranges::any_of(rows_, [&](const Row& row) { return row[after_index].is_name; })) {
      return after_index;
    }
    return std::ranges::max_element(counts, {}, &Count::words) - counts.begin();
  }

  /// A column of the model may be called "name" or "value" too.
  static bool is_heading(const Row& row) {
    return !row.has_number() && row.cells.size() > 1 &&
           std::ranges::any_of(row.cells, [](const Cell& cell) {
             return heading_of(cell.text) == Heading::name || heads_values(heading_of(cell.text));
           });
  }

  std::size_t find_first() {
    const std::size_t start = is_counting(rows_[0]) ? 1 : 0;
    const auto first = [&](auto is_data) -> std::size_t {
      return std::find_if(rows_.begin() + start, rows_.end(), is_data) - rows_.begin();
    };
    const auto is_named = [&](const Row& row) {
      return row[layout_.names].is_name && !is_heading(row);
    };
    std::size_t found = first([&](const Row& row) { return is_named(row) && row.has_number(); });
    if (found == rows_.size()) found = first(is_named);
    has_names_ = found < rows_.size();
    if (!has_names_) found = first([](const Row& row) { return row.has_number(); });
    if (found == rows_.size()) {
      point_.fail(rows_.back().line(),
                  "expected a column's name and one number, not " + rows_.back().shown());
    }
    return found;
  }

  void survey() {
    contents_.resize(width_ + 1);
    std::size_t count = 0;
    for (std::size_t r = layout_.first; r < rows_.size(); ++r) {
      const Row& row = rows_[r];
      if (has_names_ ? !row[layout_.names].is_name : !row.has_number()) continue;
      for (std::size_t k = 0; k < row.cells.size(); ++k) {
        const Cell& cell = row[k];
        if (k == layout_.names || cell.text.empty()) continue;
        Content& content = contents_[k];
        ++content.filled;
        content.numbers += cell.is_number ? 1 : 0;
        content.whole += is_digits(cell.text) ? 1 : 0;
        const std::size_t start = rows_[layout_.first][k].text == "0" ? 0 : 1;
        content.in_step += cell.text == std::to_string(start + count) ? 1 : 0;
        if (!content.has_figures && (is_figure(cell) || is_amount(first_word(cell.text)))) {
          content.has_figures = true;
          content.sample = &cell;
        }
      }
      ++count;
    }
    data_rows_ = count;
  }

  /// Of the rows above the data, the one with text over most of its numbers. Known words count for
  /// more, so that a row of units or of groups does not take the heading's place.
  void find_heading() {
    const auto numeric = std::ranges::count_if(contents_, &Content::is_numeric);
    std::ptrdiff_t best = 0;
    for (std::size_t r = 0; r < layout_.first; ++r) {
      Row row = aligned(rows_[r], rows_[layout_.first], grid_, layout_.names);
      const Cell& corner = row[layout_.names];
      std::ptrdiff_t covered = 0;
      bool has_word = false;
      for (std::size_t k = 0; k < row.cells.size() && k < contents_.size(); ++k) {
        if (k == layout_.names || row[k].text.empty() || row[k].is_number) continue;
        covered += contents_[k].is_numeric() ? 1 : 0;
        has_word = has_word || heads_values(heading_of(row[k].text));
      }
      const bool is_sure =
          (r == 0 && is_counting(rows_[0])) ||
          (heading_of(corner.text) == Heading::name && row.cells.size() > 1 && covered > 0) ||
          (has_word && (covered == numeric || corner.text.empty() || !row.has_number()));
      const std::ptrdiff_t score = 2 * covered + (is_sure ? 3 : 0) + (has_word ? 1 : 0);
      if (score == 0 || score < best || (corner.is_name && !is_sure)) continue;
      best = score;
      layout_.heading = r;
      layout_.is_heading_sure = is_sure;
      layout_.headings = std::move(row);
    }
  }

  [[nodiscard]] Heading kind(std::size_t k) const {
    return k == layout_.names ? Heading::name : heading_of(layout_.headings[k].text);
  }

  template <class Test>
  [[nodiscard]] std::vector<std::size_t> columns_where(Test test) const {
    std::vector<std::size_t> columns;
    for (std::size_t k = 0; k < contents_.size(); ++k) {
      if (k != layout_.names && test(k)) columns.push_back(k);
    }
    return columns;
  }

  /// Drops the columns that pass the test, unless all do.
  template <class Test>
  static void set_aside(std::vector<std::size_t>& columns, Test test) {
    if (!std::ranges::all_of(columns, test)) std::erase_if(columns, test);
  }

  [[nodiscard]] bool is_index(std::size_t k) const {
    if (kind(k) == Heading::index) return true;
    if (k > layout_.names || contents_[k].whole < data_rows_) return false;
    return contents_[k].in_step == data_rows_ ||
           (layout_.heading && layout_.headings[k].text.empty());
  }

  [[nodiscard]] std::string describe(std::size_t k) const {
    if (const std::string& text = layout_.headings[k].text; !text.empty()) {
      return "those headed " + quote(text);
    }
    return "those such as " +
           quote(contents_[k].sample != nullptr ? contents_[k].sample->text : "");
  }

  [[nodiscard]] std::string fix() const {
    return point_.options().weights ? "give the heading 'weight' to the right ones alone"
                                    : "give the heading 'value' to the right ones alone";
  }

  [[nodiscard]] std::string choice(std::size_t taken, std::size_t left) const {
    return fmt::format("of the numbers, {} are read, and not {}: {}", describe(taken),
                       describe(left), fix());
  }

  [[nodiscard]] LineNumber line_of(std::size_t k) const {
    return contents_[k].sample != nullptr ? contents_[k].sample->line : rows_[layout_.first].line();
  }

  std::size_t the_only(const std::vector<std::size_t>& columns) const {
    if (columns.size() == 1 || !has_names_) return columns[0];  // then the names are the fault
    point_.fail(
        line_of(columns[1]),
        fmt::format("expected one number for each name, but a second {} has numbers too, {} "
                    "beside {}: {}",
                    grid_.is_turned ? "row" : "column", describe(columns[1]), describe(columns[0]),
                    fix()));
  }

  [[nodiscard]] std::vector<std::size_t> headed(Heading wanted) const {
    return columns_where([&](std::size_t k) {
      return kind(k) == wanted && (wanted != Heading::amount || contents_[k].has_figures);
    });
  }

  std::size_t find_values() {
    const bool for_weights = point_.options().weights;
    if (for_weights && !headed(Heading::weight).empty()) return the_only(headed(Heading::weight));
    auto numeric = columns_where(
        [&](std::size_t k) { return contents_[k].is_numeric() && kind(k) != Heading::note; });
    set_aside(numeric, [&](std::size_t k) { return is_index(k); });
    for (const Heading wanted : {Heading::value, Heading::amount}) {
      if (headed(wanted).empty()) continue;
      const std::size_t taken = the_only(headed(wanted));
      const auto rival = std::ranges::find_if(numeric, [&](std::size_t k) {
        const bool is_known = kind(k) != Heading::unknown || is_index(k);
        return k != taken && (for_weights ? !is_index(k)
                                          : kind(k) == Heading::amount ||
                                                (wanted == Heading::amount && !is_known));
      });
      if (rival != numeric.end()) point_.warn(line_of(taken), choice(taken, *rival));
      return taken;
    }
    return unheaded_values(numeric);
  }

  std::size_t unheaded_values(const std::vector<std::size_t>& numeric) {
    const auto with_figures = columns_where(
        [&](std::size_t k) { return contents_[k].has_figures && kind(k) != Heading::note; });
    const std::size_t next = layout_.names + 1;
    if (numeric.empty()) return with_figures.empty() ? next : with_figures[0];
    if (is_index(numeric[0]) && numeric[0] < next && width_ > next) return next;  // no values
    std::vector<std::size_t> left = numeric;
    set_aside(left, [&](std::size_t k) { return kind(k) == Heading::total; });
    const std::vector<std::size_t> rivals = left;
    const auto may_be_index = [&](std::size_t k) {
      return k < layout_.names && contents_[k].whole == data_rows_;
    };
    set_aside(left, may_be_index);
    if (!point_.options().weights) {
      set_aside(left, [&](std::size_t k) { return kind(k) == Heading::other; });
      set_aside(left, [&](std::size_t k) { return kind(k) == Heading::weight; });
    }
    set_aside(left, [&](std::size_t k) {
      return k > next && layout_.headings[k].text.empty() && !layout_.headings[next].text.empty();
    });
    const std::size_t taken = the_only(left);
    if (!has_names_) return taken;
    if (rivals.size() > 1) {
      const std::size_t rival = rivals[rivals[0] == taken ? 1 : 0];
      if (may_be_index(rival) || kind(taken) == Heading::weight) {
        point_.warn(line_of(taken), choice(taken, rival));
      } else {
        point_.doubt(line_of(taken), choice(taken, rival));
      }
    }
    // The values may be there, but unreadable or missing, with other numbers further on.
    for (std::size_t k = next; k < taken; ++k) {
      const bool is_blank = contents_[k].filled == 0 && !layout_.headings[k].text.empty();
      if (contents_[k].is_numeric() || kind(k) == Heading::note ||
          !(contents_[k].has_figures || is_blank))
        continue;
      point_.doubt(line_of(taken), choice(taken, k));
      break;
    }
    return taken;
  }

  const Grid& grid_;
  const std::vector<Row>& rows_;
  PointBuilder& point_;
  std::size_t width_ = 0;
  bool has_names_ = false;
  std::size_t data_rows_ = 0;
  std::vector<Content> contents_;  ///< by column
  Layout layout_;
};

}  // namespace

Row aligned(Row heading, const Row& data, const Grid& grid, std::size_t names) {
  const std::size_t width = data.cells.size();
  if (grid.separator != ' ' || grid.is_turned || heading.cells.size() == width) return heading;
  if (heading.cells.size() + 1 != width) return {};
  if (heading_of(heading[0].text) == Heading::name && names == 0) return heading;
  heading.cells.insert(heading.cells.begin(), Cell{});
  ++heading.width;
  return heading;
}

Layout find_layout(const Grid& grid, PointBuilder& point) {
  return LayoutFinder(grid, point).find();
}

}  // namespace circuitlp::io
