#include "io/point/sheets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "circuitlp/error.hpp"
#include "io/point/claim.hpp"
#include "io/point/label_layout.hpp"
#include "io/point/labelled_table.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// A table that has some of the model's columns.
struct Offer {
  const Sheet* sheet;
  std::optional<LabelledTable> table;  ///< if there is none, the sheet is a list of whole names
  std::vector<int> columns = {};
  LineNumber line = 0;
  Claim claim = Claim::unsaid;
  std::string title = {};  ///< for messages

  /// Nothing says that it is wanted, and most of it is not of the model.
  [[nodiscard]] bool is_far_fetched() const {
    return claim <= Claim::unsaid && table &&
           table->matches()->best.strangers > table->matches()->best.hits;
  }
};

class SheetReader {
 public:
  SheetReader(std::span<const Sheet> sheets, PointBuilder& point)
      : sheets_(sheets), point_(point), names_(index_of_names(point)) {}

  bool read() {
    for (const Sheet& sheet : sheets_) survey(sheet);
    if (offers_.empty()) return false;
    std::ranges::stable_sort(offers_, std::greater(), &Offer::claim);
    owners_.resize(point_.size());
    has_likely_offer_ = std::ranges::any_of(offers_, [](const Offer& offer) {
      return offer.claim != Claim::other_thing && !offer.is_far_fetched();
    });
    std::vector<const LabelledTable*> tables;
    for (Offer& offer : offers_) {
      if (offers_.size() > 1 && !is_wanted(offer)) continue;
      for (const int column : offer.columns) owners_[column] = &offer;
      read_sheets_.insert(offer.sheet);
      if (offer.table) {
        offer.table->read(point_);
        tables.push_back(&*offer.table);
      } else {
        read_names(offer.sheet->grid, point_);
      }
    }
    for (const Sheet& sheet : sheets_) {
      if (read_sheets_.contains(&sheet)) {
        account_for_the_rest(sheet);
      } else {
        check_unread(sheet);
      }
    }
    warn_of_gaps(tables, point_);
    return true;
  }

 private:
  [[nodiscard]] Claim claim_of(const Offer& offer, std::span<const Caption> captions) const {
    if (offer.sheet->is_hidden) return Claim::other_thing;
    Naming naming = Naming::none;
    if (offer.table) {
      const LabelLayout& layout = offer.table->layout();
      naming = layout.by_sheet || layout.by_section ? Naming::named
                                                    : offer.table->matches()->best.naming;
    }
    const std::string_view example = offer.columns.empty() ? "" : names_.key(offer.columns[0]);
    return claim_by(captions, naming, example, point_.options().weights);
  }

  void survey(const Sheet& sheet) {
    const std::size_t whole_names = count_names(sheet.grid);
    std::vector<Offer> found;
    std::size_t hits = 0;
    if (2 * whole_names < sheet.grid.rows.size()) {
      for (LabelLayout& layout : find_label_layouts(names_, sheet, point_.options().weights)) {
        LabelledTable table(names_, sheet, std::move(layout), point_);
        if (table.matches() == nullptr || is_list_in_other_case(table, sheet)) continue;
        hits += table.matches()->best.hits;
        found.push_back({&sheet, std::move(table)});
      }
    }
    if (hits <= whole_names) return survey_list(sheet);
    for (Offer& offer : found) {
      const LabelledTable& table = *offer.table;
      offer.columns = table.columns(table.matches()->best);
      offer.line = table.line();
      offer.claim = claim_of(offer, table.captions());
      offer.title = sheet.name.empty() ? "" : "the sheet " + quote(sheet.name);
      if (found.size() > 1 || sheet.name.empty()) {
        const Row& head = sheet.grid.rows[table.layout().top];
        offer.title = "the table that begins with " + head.shown();
      }
      offers_.push_back(std::move(offer));
    }
  }

  /// read_names has its own rules for that.
  static bool is_list_in_other_case(const LabelledTable& table, const Sheet& sheet) {
    const Match& match = table.matches()->best;
    return sheet.name.empty() && match.stem.empty() && match.order.size() == 1 &&
           match.first_in_other_case;
  }

  /// A sheet that has a name beside or over a number.
  void survey_list(const Sheet& sheet) {
    if (sheet.name.empty()) return;
    const std::vector<Row>& rows = sheet.grid.rows;
    Offer offer = {&sheet, std::nullopt};
    std::vector<Caption> captions = {{sheet.name, Caption::sheet}};
    for (std::size_t r = 0; r < rows.size(); ++r) {
      const bool has_figure = rows[r].has_figure();
      for (std::size_t k = 0; k < rows[r].cells.size(); ++k) {
        const Cell& cell = rows[r][k];
        if (cell.is_word_name() &&
            (has_figure || (r + 1 < rows.size() && is_figure(rows[r + 1][k])))) {
          if (offer.columns.empty()) offer.line = cell.line;
          offer.columns.push_back(point_.find(cell.text));
        } else if (offer.columns.empty() && !has_figure && !cell.text.empty()) {
          captions.push_back({cell.text});
        }
      }
    }
    if (offer.columns.empty()) return;
    offer.claim = claim_of(offer, captions);
    offer.title = "the sheet " + quote(sheet.name);
    offers_.push_back(std::move(offer));
  }

  [[nodiscard]] const Offer* owner_of(std::span<const int> columns) const {
    const auto owned = std::ranges::find_if(columns, [&](int k) { return owners_[k] != nullptr; });
    return owned == columns.end() ? nullptr : owners_[*owned];
  }

  [[nodiscard]] std::string example(const Offer& offer) const {
    const auto owned =
        std::ranges::find_if(offer.columns, [&](int k) { return owners_[k] != nullptr; });
    return quote(point_.name_of(owned == offer.columns.end() ? offer.columns[0] : *owned));
  }

  [[nodiscard]] std::string advice() const {
    return point_.options().weights ? "put 'weights' in the name of each that is to be read"
                                    : "name each that is to be read after its family, or 'plan'";
  }

  bool pass_over(const Offer& offer, std::string_view why) {
    point_.warn(offer.line, fmt::format("{} is passed over, {}: {}", offer.title, why, advice()));
    return false;
  }

  /// For one of several offers, once those with a better claim have been read.
  bool is_wanted(Offer& offer) {
    const Claim best = offers_[0].claim;
    if (offer.columns.empty()) return offer.claim >= Claim::headed;  // it is blank
    if (best == Claim::weights && offer.claim != best) return false;
    const Matches* matches = offer.table ? offer.table->matches() : nullptr;
    const Offer* owner = owner_of(offer.columns);
    const bool is_other = offer.claim == Claim::other_thing && best != offer.claim;
    if (owner != nullptr && owner->claim > offer.claim) {
      const auto is_owned = [&](int column) { return owners_[column] != nullptr; };
      const bool may_be_other_family =
          matches != nullptr && matches->other_family &&
          owner_of(offer.table->columns(*matches->other_family)) == nullptr;
      if (is_other) return false;
      if (may_be_other_family) return true;  // which reading it will report
      if (owner->claim >= Claim::sheet_named && std::ranges::all_of(offer.columns, is_owned))
        return false;
      return pass_over(offer, fmt::format("since {} gives {} too", owner->title, example(offer)));
    }
    const bool is_unsure = offer.claim <= Claim::unsaid;
    if (is_other || (offer.is_far_fetched() && has_likely_offer_)) {
      return pass_over(offer, "though it has labels that fit " + example(offer));
    }
    if (owner != nullptr) {
      point_.fail(offer.line, fmt::format("both {} and {} give {}: {}", owner->title, offer.title,
                                          example(offer), advice()));
    }
    if (!is_unsure || !offer.table || matches->other_family) return true;
    try {
      offer.table->choose_values(point_);
    } catch (const InputError&) {
      if (best == offer.claim) throw;
      return pass_over(offer, "though it has labels that fit " + example(offer));
    }
    point_.warn(offer.line, fmt::format("{} is read, since its labels fit {}: {}", offer.title,
                                        example(offer), advice()));
    return true;
  }

  /// A sheet that is named after a family is not passed over in silence.
  void check_unread(const Sheet& sheet) {
    const auto row = std::ranges::find_if(sheet.grid.rows, &Row::has_figure);
    const auto is_here = [&](const Offer& offer) { return offer.sheet == &sheet; };
    if (row == sheet.grid.rows.end() || sheet.is_hidden || offers_[0].claim == Claim::weights ||
        std::ranges::any_of(offers_, is_here)) {
      return;
    }
    const int member = names_.member_of(sheet.name);
    if (member == NameTable::absent || owners_[member] != nullptr) return;
    const std::string cause = fmt::format(
        "the sheet is named after columns such as {}, but none has its labels, as in {}",
        quote(point_.name_of(member)), row->shown());
    if (!point_.options().lenient) point_.fail(row->cells[0].line, cause);
    point_.warn(row->cells[0].line, cause);
  }

  /// Nor is a number that stands outside the tables of a sheet that is read, but for a few in the
  /// titles at its top.
  void account_for_the_rest(const Sheet& sheet) {
    constexpr std::size_t most_titles_with_numbers = 3;
    const std::vector<Row>& rows = sheet.grid.rows;
    std::vector<bool> is_in_table(rows.size());
    for (const Offer& offer : offers_) {
      if (offer.sheet != &sheet) continue;
      if (!offer.table) return;
      const LabelLayout& layout = offer.table->layout();
      std::fill(is_in_table.begin() + layout.head(), is_in_table.begin() + layout.end, true);
    }
    std::size_t titles = 0;
    bool has_warned = false;
    for (std::size_t r = 0; r < rows.size(); ++r) {
      if (is_in_table[r]) titles = most_titles_with_numbers;
      if (is_in_table[r] || !rows[r].has_figure()) continue;
      if (read_if_named(rows[r], sheet.grid.separator, point_)) continue;
      if (rows[r].filled() <= 2 && titles++ < most_titles_with_numbers) continue;
      if (std::exchange(has_warned, true)) continue;
      point_.doubt(rows[r].line(), fmt::format("{} is skipped, as is any other row that is in no "
                                               "table of the model's labels",
                                               rows[r].shown()));
    }
  }

  std::span<const Sheet> sheets_;
  PointBuilder& point_;
  NameIndex names_;
  std::vector<Offer> offers_;
  bool has_likely_offer_ = false;
  std::vector<const Offer*> owners_;  ///< by column, the offer that was read
  std::unordered_set<const Sheet*> read_sheets_;
};

}  // namespace

NameIndex index_of_names(const PointBuilder& point) {
  std::vector<std::string> names(point.size());
  for (int column = 0; column < point.size(); ++column) names[column] = point.name_of(column);
  return NameIndex(std::move(names));
}

bool read_sheets(std::span<const Sheet> sheets, PointBuilder& point) {
  return SheetReader(sheets, point).read();
}

void read_table(LineReader& lines, PointBuilder& point) {
  TextGrids grids = read_grids(lines, point);
  if (grids.has_few_names) {
    Grid& cells = grids.by_numbers ? *grids.by_numbers : grids.by_names;
    Sheet sheet = {"", std::move(cells)};
    if (read_sheets({&sheet, 1}, point)) return;
    cells = std::move(sheet.grid);
  }
  read_names(std::move(grids.by_names), point);
}

}  // namespace circuitlp::io
