#include "io/workbook/workbook.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>

#include "io/text/read_limits.hpp"
#include "io/text/words.hpp"
#include "io/workbook/parts.hpp"

namespace circuitlp::io {
namespace {

bool is_true(std::string_view flag) { return flag == "1" || flag == "true"; }

void check_sheets(std::size_t count) {
  if (count > limits::sheets) {
    throw ReadFault(fmt::format("the workbook is past the limit of {} sheets", limits::sheets));
  }
}

/// Says where the other parts are.
class RelationsParser final : public PartParser {
 public:
  std::map<std::string, std::string> sheets;  ///< by id; empty for one that is a chart
  std::string texts = "xl/sharedStrings.xml";
  std::string styles = "xl/styles.xml";

 private:
  void on_start(std::string_view tag, const Attributes& attribute) override {
    if (tag != "Relationship") return;
    const std::string_view type = attribute("Type");
    const std::string_view target = attribute("Target");
    if (target.size() > limits::name_bytes) fail("the name of a part is too long");
    const std::string path =
        (std::filesystem::path("/xl") / target).lexically_normal().relative_path();
    if (type.ends_with("/sharedStrings")) texts = path;
    if (type.ends_with("/styles")) styles = path;
    if (!type.ends_with("sheet")) return;
    sheets[std::string(attribute("Id"))] = type.ends_with("/worksheet") ? path : "";
    check_sheets(sheets.size());
  }
};

class BookParser final : public PartParser {
 public:
  std::vector<std::pair<std::string, StoredSheet>> sheets;  ///< with their ids, and no cells yet
  bool counts_from_1904 = false;
  bool wants_calculating = false;

 private:
  void on_start(std::string_view tag, const Attributes& attribute) override {
    if (tag == "workbookPr" && is_true(attribute("date1904"))) counts_from_1904 = true;
    if (tag == "calcPr") wants_calculating = is_true(attribute("fullCalcOnLoad"));
    if (tag != "sheet") return;
    check_sheets(sheets.size() + 1);
    const bool is_hidden = is_one_of(attribute("state"), {"hidden", "veryHidden"});
    sheets.emplace_back(attribute("id"),
                        StoredSheet{std::string(attribute("name")), is_hidden, {}});
  }
};

class StylesParser final : public PartParser {
 public:
  explicit StylesParser(CellAllowance allowance) : allowance_(allowance) {}

  std::vector<Shown> styles;

 private:
  void on_start(std::string_view tag, const Attributes& attribute) override {
    allowance_.spend(tag == "numFmt" || tag == "xf" ? 1 : 0, 0);
    if (tag == "cellXfs") is_in_cell_styles_ = true;
    const std::string_view id = attribute("numFmtId");
    const int format = id.empty() ? 0 : whole(id);
    if (tag == "numFmt") own_[format] = shown_by(attribute("formatCode"));
    if (tag == "xf" && is_in_cell_styles_) {
      styles.push_back(own_.contains(format) ? own_[format] : shown_by_built_in(format));
    }
  }
  void on_end(std::string_view tag) override {
    if (tag == "cellXfs") is_in_cell_styles_ = false;
  }

  CellAllowance allowance_;
  std::map<int, Shown> own_;  ///< the formats that the workbook defines
  bool is_in_cell_styles_ = false;
};

/// A library that cannot calculate, such as XlsxWriter, stores 0 for every formula, and asks the
/// program that opens the workbook to put that right.
void forget_stand_in_zeros(std::vector<SheetPart>& parts) {
  if (std::ranges::any_of(parts, &SheetPart::has_other_formulas)) return;
  for (SheetPart& part : parts) {
    for (auto& [place, formula] : part.zero_formulas) {
      part.cells[place].text = std::move(formula);
      part.cells[place].is_number = false;
    }
  }
}

}  // namespace

bool PartParser::read(ZipArchive& archive, const std::string& path) {
  path_ = path;
  if (!archive.open(path)) return false;
  for (auto piece = archive.read(); !piece.empty(); piece = archive.read()) feed(piece);
  finish();
  return true;
}

void PartParser::fail(std::string_view cause) const {
  throw ReadFault(fmt::format("the workbook is damaged in its part {}: {}", quote(path_), cause));
}

int PartParser::whole(std::string_view text) const {
  int number = 0;
  if (!is_digits(text) || std::from_chars(text.begin(), text.end(), number).ec != std::errc()) {
    fail("expected a whole number, not " + quote(text));
  }
  return number;
}

std::string cell_address(int row, int column) {
  std::string letters;
  for (++column; column > 0; column = (column - 1) / 26) {
    letters.insert(letters.begin(), static_cast<char>('A' + (column - 1) % 26));
  }
  return letters + std::to_string(row + 1);
}

std::vector<StoredSheet> read_workbook(ZipArchive& archive, std::size_t most_cells) {
  CellAllowance allowance(most_cells);
  BookParser book;
  book.read(archive, "xl/workbook.xml");
  RelationsParser relations;
  relations.read(archive, "xl/_rels/workbook.xml.rels");
  StylesParser styles(allowance);
  styles.read(archive, relations.styles);
  const SharedParts shared = {read_shared_texts(archive, relations.texts, allowance),
                              std::move(styles.styles), book.counts_from_1904};

  std::vector<StoredSheet> sheets;
  std::vector<SheetPart> parts;
  for (auto& [id, sheet] : book.sheets) {
    const auto path = relations.sheets.find(id);
    if (path == relations.sheets.end()) {
      throw ReadFault("the workbook is damaged: it lacks its sheet " + quote(sheet.name));
    }
    if (path->second.empty()) continue;
    parts.push_back(read_sheet_part(archive, path->second, shared, allowance));
    sheets.push_back(std::move(sheet));
  }
  if (book.wants_calculating) forget_stand_in_zeros(parts);
  for (std::size_t k = 0; k < sheets.size(); ++k) sheets[k].cells = std::move(parts[k].cells);
  return sheets;
}

}  // namespace circuitlp::io
