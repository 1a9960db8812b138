#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>
#include <utility>

#include "io/point/headings.hpp"
#include "io/point/labelled_table.hpp"
#include "io/point/notation.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {

/// Says what was in doubt, takes the values that have names, and then accounts for each number that
/// has none: as a total, as a gap in a sparse family, or else as a label that the model lacks.
class LabelledTable::Reader {
 public:
  Reader(const LabelledTable& table, PointBuilder& point)
      : table_(table),
        layout_(table.layout_),
        rows_(table.sheet_->grid.rows),
        separator_(table.sheet_->grid.separator),
        match_(table.matches_->best),
        point_(point) {}

  void read() {
    check_for_repeats();
    if (!check_rivals()) return;
    warn_of_guesses();
    take_values();
    for (const std::size_t r : table_.named_rows_) read_if_named(rows_[r], separator_, point_);
    for (std::size_t entry = 0; entry < size(); ++entry) {
      if (!has_name(entry) && is_figure(cell(entry))) account_for(entry);
    }
  }

 private:
  struct Sum {
    double value = 0;
    std::size_t terms = 0;
  };

  [[nodiscard]] std::size_t size() const { return table_.spots_.size(); }
  [[nodiscard]] Spot spot(std::size_t entry) const { return table_.spots_[entry]; }
  [[nodiscard]] const Row& row(std::size_t entry) const { return rows_[spot(entry).row]; }
  [[nodiscard]] const Cell& cell(std::size_t entry) const { return row(entry)[spot(entry).column]; }
  [[nodiscard]] bool has_name(std::size_t entry) const {
    return match_.found[entry] != NameTable::absent;
  }
  [[nodiscard]] std::string name(int column) const { return quote(point_.name_of(column)); }
  [[nodiscard]] LineNumber line(std::size_t entry) const {
    return cell(entry).text.empty() ? row(entry).line() : cell(entry).line;
  }

  [[nodiscard]] std::string labels(std::size_t entry) const {
    std::string text;
    for (const Label* label : table_.entries_[entry]) {
      if (!label->is_blank()) text += (text.empty() ? "" : ", ") + label->text;
    }
    return text;
  }

  /// Such as "'Leeds, Shop 1' is read as 'a', but may be 'b'", for the first entry that differs.
  [[nodiscard]] std::pair<std::size_t, std::string> contrast(const Match& other) const {
    for (const bool needs_both : {true, false}) {
      for (std::size_t entry = 0; entry < size(); ++entry) {
        const int rival = other.found[entry];
        if (!has_name(entry) || rival == match_.found[entry]) continue;
        if (needs_both && rival == NameTable::absent) continue;
        return {entry, name(match_.found[entry]) + (needs_both ? " and " + name(rival) : "")};
      }
    }
    return {0, ""};
  }

  /// The same labels twice may mean that another column has labels too, which the model lacks.
  void check_for_repeats() const {
    std::unordered_map<int, std::size_t> first_entries;
    for (std::size_t entry = 0; entry < size(); ++entry) {
      if (!has_name(entry) || spot(entry).row > layout_.first + rows_checked) continue;
      const auto [first, is_new] = first_entries.emplace(match_.found[entry], entry);
      for (std::size_t k = 0; !is_new && k < spot(entry).column; ++k) {
        const Cell& other = row(first->second)[k];
        if (layout_.is_down(k) || is_figure(other) || other.text.empty() ||
            other.text == row(entry)[k].text) {
          continue;
        }
        point_.fail(other.line,
                    fmt::format("no column of the model has both {} and {} as labels, and without "
                                "the first the table repeats itself",
                                quote(other.text), quote(labels(entry))));
      }
    }
  }

  /// Returns false if the table is to be passed over, as it is in a guess.
  bool check_rivals() {
    const Matches& matches = *table_.matches_;
    std::string cause;
    if (const auto& other = matches.other_family) {
      cause = fmt::format(
          "the labels fit both {} and {}, as in {}: put the right one's name above "
          "the table, over its values, or on its sheet",
          quote(match_.stem), quote(other->stem), contrast(*other).second);
    } else if (matches.other_dates) {
      const auto [entry, names] = contrast(*matches.other_dates);
      cause = fmt::format(
          "the dates may have the day or the month first, so {} fits {}: write "
          "them as in 2026-01-31",
          quote(labels(entry)), names);
    }
    if (cause.empty()) return true;
    if (!point_.options().lenient) point_.fail(table_.line(), cause);
    point_.warn(table_.line(), "the table is ignored, since " + cause);
    return false;
  }

  void warn_of_guesses() {
    const auto say = [&](std::size_t entry, std::string_view why) {
      if (!has_name(entry)) return;
      point_.warn(line(entry), fmt::format("{}{} is read as {}", why, quote(labels(entry)),
                                           name(match_.found[entry])));
    };
    if (const auto& other = table_.matches_->other_order) {
      say(contrast(*other).first, "the labels fit the indices in more than one order, and ");
    }
    if (match_.first_in_other_case)
      say(*match_.first_in_other_case, "letter case is ignored, and ");
    const auto first = std::ranges::find_if(match_.found, [](int column) { return column >= 0; });
    if (first == match_.found.end()) return;
    const std::size_t entry = first - match_.found.begin();
    if (may_end_in_a_label(point_.name_of(*first))) {
      say(entry, "the labels are only the last part of the names, and ");
    } else if (const Cell* unused = unused_label(entry)) {
      say(entry, fmt::format("the model has no label {} here, so ", quote(unused->text)));
    }
  }

  /// Text beside or over a long table's value that may be an index of another family.
  [[nodiscard]] const Cell* unused_label(std::size_t entry) const {
    if (layout_.is_grid() || match_.naming != Naming::none) return nullptr;
    const Cell* unused = nullptr;
    if (layout_.heading && std::ranges::any_of(label_above(entry).text, is_digit) &&
        !label_above(entry).is_number) {
      unused = &label_above(entry);
    }
    for (std::size_t k = 0; k < spot(entry).column; ++k) {
      const Cell& text = row(entry)[k];
      if (!layout_.is_down(k) && !text.text.empty() && !is_figure(text)) unused = &text;
    }
    if (unused == nullptr) return nullptr;
    const Words stem(match_.stem);
    const std::string_view tail = table_.names_->key(match_.found[entry]).substr(stem.key().size());
    return table_.names_->relative_of(stem.key(), tail) == NameTable::absent ? nullptr : unused;
  }

  /// Whether the stem may have taken part of an index, as ship_New would for the label York.
  [[nodiscard]] bool may_end_in_a_label(std::string_view example) const {
    const Words stem(match_.stem);
    const std::size_t first = match_.order[0];
    const bool is_captioned = first >= layout_.down.size() + layout_.across.size();
    if (stem.size() < 2 || match_.naming != Naming::none || is_captioned) return false;
    if (opens_index(Words(example).gap(stem.size()))) return false;
    return opens_index(match_.stem) || match_.known[first].size() == 1;
  }

  void take_values() {
    std::vector<const Cell*> values;
    for (std::size_t entry = 0; entry < size(); ++entry) {
      if (has_name(entry) && !cell(entry).text.empty()) values.push_back(&cell(entry));
    }
    mark_ = decimal_mark(values, separator_, point_);
    bool has_dash = false;
    for (std::size_t entry = 0; entry < size(); ++entry) {
      if (!has_name(entry)) continue;
      const Cell& value = cell(entry);
      point_.mention(match_.found[entry]);
      check_what_follows(entry);
      Sum& in_row = row_sums_[spot(entry).row];
      Sum& in_column = column_sums_[spot(entry).column];
      if (is_dash(value.text) && !std::exchange(has_dash, true)) {
        point_.warn(value.line, "a dash is read as a value that is left out: write 0");
      }
      if (value.text.empty() || is_dash(value.text)) continue;
      const std::string decimal = decimal_of(value, mark_, separator_);
      point_.set(match_.found[entry], decimal, value.line);
      const double number = parse_number(without_fraction(decimal)).value_or(Number()).value;
      for (Sum* sum : {&in_row, &in_column}) *sum = {sum->value + number, sum->terms + 1};
    }
  }

  /// A number may have been cut in two by the separator, as 1,5 can be.
  void check_what_follows(std::size_t entry) const {
    const std::size_t next = spot(entry).column + 1;
    if (layout_.is_grid() || !layout_.heading || !table_.sheet_->name.empty()) return;
    const bool is_too_wide = row(entry).cells.size() > rows_[*layout_.heading].width;
    if (is_too_wide && row(entry)[next].is_number && contains(", ", separator_)) {
      point_.fail(line(entry), fmt::format("{} has more cells than the heading: write a decimal "
                                           "point, and no commas or spaces, in a number",
                                           row(entry).shown()));
    }
  }

  [[nodiscard]] bool is_sum(std::size_t entry, const std::map<std::size_t, Sum>& sums,
                            std::size_t place) const {
    constexpr double rounding = 1e-9;
    const auto sum = sums.find(place);
    const auto number = parse_number(decimal_of(cell(entry), mark_, separator_));
    return sum != sums.end() && number &&
           std::abs(number->value - sum->second.value) <= rounding * std::abs(number->value);
  }

  /// Whether it is in a row or a column that has no names, and holds totals or other figures.
  bool is_in_margin(std::size_t entry) {
    const Spot at = spot(entry);
    const bool is_odd_row = !row_sums_.contains(at.row);
    const bool is_odd_column = !column_sums_.contains(at.column);
    const bool is_below = row_sums_.empty() || at.row > row_sums_.rbegin()->first;
    const bool is_beside = column_sums_.empty() || at.column > column_sums_.rbegin()->first;
    const auto says_so = [&](const Cell& label, bool is_outside) {
      const Topic topic = is_outside ? topic_of(label.text) : Topic::unsaid;
      return is_margin(label.text) || topic == Topic::other || topic == Topic::weights;
    };
    for (std::size_t k = 0; is_odd_row && k < row(entry).cells.size(); ++k) {
      const bool may_label = k == 0 || k < layout_.values_from || layout_.is_down(k);
      if (may_label && says_so(row(entry)[k], is_below)) return true;
    }
    for (const std::size_t r : layout_.across) {
      if (is_odd_column && says_so(rows_[r][at.column], is_beside)) return true;
    }
    if (is_below && is_beside) return true;
    const bool is_last_row = is_below && at.row == spot(size() - 1).row && row_sums_.size() > 1;
    if (!(is_last_row && is_sum(entry, column_sums_, at.column)) &&
        !(is_beside && column_sums_.size() > 1 && is_sum(entry, row_sums_, at.row))) {
      return false;
    }
    const Cell& label =
        is_below ? row(entry)[layout_.down.empty() ? 0 : layout_.down.back()] : label_above(entry);
    if (!label.text.empty() && label.text != "All") skip(label, "a total");  // pandas says All
    return true;
  }

  [[nodiscard]] const Cell& label_above(std::size_t entry) const {
    return rows_[*layout_.heading][spot(entry).column];
  }

  void skip(const Cell& label, std::string_view as) {
    if (!skipped_.insert(&label).second) return;
    point_.doubt(label.line, fmt::format("{} is skipped as {}: correct its label, or delete it",
                                         quote(label.text), as));
  }

  /// The cell of the entry's first label that no name has.
  [[nodiscard]] std::pair<const Label*, LineNumber> stranger_in(std::size_t entry) const {
    const std::span<const Label* const> all = table_.entries_[entry];
    std::size_t k = 0;
    for (const bool may_be_blank : {false, true}) {
      for (k = 0; k < all.size(); ++k) {
        if (!match_.known[k].contains(all[k]) && (may_be_blank || !all[k]->is_blank())) break;
      }
      if (k < all.size()) break;
    }
    if (k == all.size()) return {nullptr, line(entry)};
    const std::size_t down = layout_.down.size();
    const Cell& place = k < down ? row(entry)[layout_.down[k]]
                        : k - down < layout_.across.size()
                            ? rows_[layout_.across[k - down]][spot(entry).column]
                            : cell(entry);
    return {all[k], place.text.empty() ? line(entry) : place.line};
  }

  void account_for(std::size_t entry) {
    const NameIndex::Found found = match_.find(*table_.names_, table_.entries_[entry]);
    if (found.twin != NameTable::absent) {
      point_.fail(line(entry),
                  fmt::format("{} fits both {} and {}: give these by their whole names",
                              quote(labels(entry)), name(found.twin), name(found.index)));
    }
    const auto [stranger, place] = stranger_in(entry);
    const bool is_gap = stranger == nullptr || stranger->is_blank() || stranger->is_familiar();
    if ((is_gap && !is_other_than_zero(cell(entry))) || is_in_margin(entry)) return;
    const bool heads_families =
        match_.stem.empty() && layout_.across.size() == 1 && match_.order[0] == layout_.down.size();
    if (heads_families && !column_sums_.contains(spot(entry).column) &&
        !label_above(entry).text.empty() &&
        table_.names_->member_of(label_above(entry).text) == NameTable::absent) {
      return skip(label_above(entry), "no family of the model");
    }
    if (entry == 0 && !layout_.heading && !layout_.has_only_data &&
        (is_year(cell(entry).text) || cell(entry).text == "0")) {
      if (cell(entry).text != "0") skip(row(entry)[layout_.down[0]], "a heading");
      return;  // 0 heads a Series of pandas
    }
    if (point_.counts_unknown()) {
      return point_.reject(
          stranger != nullptr && !stranger->is_blank() ? stranger->text : labels(entry), place);
    }
    point_.fail(place, why_no_name(entry, stranger));
  }

  [[nodiscard]] std::string why_no_name(std::size_t entry, const Label* stranger) const {
    const auto hit = std::ranges::find_if(match_.found, [](int column) { return column >= 0; });
    const std::string family =
        hit == match_.found.end() ? "no column" : "no column like " + name(*hit);
    if (stranger == nullptr) {
      return fmt::format("the model has {} for {}, so its value must be 0 or empty, not {}", family,
                         quote(labels(entry)), quote(cell(entry).text));
    }
    if (stranger->is_blank())
      return fmt::format("the number {} lacks a label", quote(cell(entry).text));
    if (is_spreadsheet_fault(stranger->text))
      return "a label is missing: " + why_no_value(stranger->text);
    const std::string all = labels(entry);
    return fmt::format("the model has {} with the label {}{}", family, quote(stranger->text),
                       all == stranger->text ? "" : ", as in " + quote(all));
  }

  static constexpr std::size_t rows_checked = 64;

  const LabelledTable& table_;
  const LabelLayout& layout_;
  const std::vector<Row>& rows_;
  char separator_;
  const Match& match_;
  PointBuilder& point_;
  char mark_ = '.';
  std::map<std::size_t, Sum> row_sums_;  ///< of the rows that have a name
  std::map<std::size_t, Sum> column_sums_;
  std::unordered_set<const Cell*> skipped_;
};

void LabelledTable::read(PointBuilder& point) {
  choose_values(point);
  Reader(*this, point).read();
}

}  // namespace circuitlp::io
