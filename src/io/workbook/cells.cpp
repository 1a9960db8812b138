#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <tuple>

#include "io/text/encoding.hpp"
#include "io/text/number.hpp"
#include "io/text/read_limits.hpp"
#include "io/text/words.hpp"
#include "io/workbook/parts.hpp"

namespace circuitlp::io {
namespace {

/// A character that XML cannot hold is written as _x000D_. A line break in a cell becomes a space.
std::string cell_text(std::string_view stored) {
  constexpr std::size_t escape_size = 7;
  std::string text;
  for (std::size_t at = 0; at < stored.size(); ++at) {
    const std::string_view escape = stored.substr(at, escape_size);
    std::uint16_t code = 0;
    if (escape.size() == escape_size && escape.starts_with("_x") && escape.ends_with('_') &&
        std::from_chars(&escape[2], &escape.back(), code, 16).ptr == &escape.back()) {
      if (code != '\r') append_utf8(text, code);
      at += escape_size - 1;
    } else {
      text += stored[at] == '\n' ? ' ' : stored[at];
    }
  }
  return std::string(trim(is_ascii(text) ? text : clean_text(text).text));
}

/// Gathers text from runs of several styles, without their phonetic guides.
class TextParser : public PartParser {
 protected:
  explicit TextParser(CellAllowance& allowance) : allowance_(allowance) {}

  void on_start(std::string_view tag, const Attributes& /*attribute*/) override {
    if (tag == "rPh") is_in_guide_ = true;
    if (tag == "t" && !is_in_guide_) target_ = &text_;
  }
  void on_end(std::string_view tag) override {
    if (tag == "rPh") is_in_guide_ = false;
    target_ = nullptr;
  }
  void on_text(std::string_view text) override {
    if (target_ == nullptr) return;
    allowance_.spend(0, text.size());
    *target_ += text;
  }

  CellAllowance& allowance_;
  std::string text_;
  std::string* target_ = nullptr;  ///< takes the text of the open element

 private:
  bool is_in_guide_ = false;
};

class SharedTextsParser final : public TextParser {
 public:
  explicit SharedTextsParser(CellAllowance& allowance) : TextParser(allowance) {}

  std::vector<std::string> texts;

 private:
  void on_end(std::string_view tag) override {
    TextParser::on_end(tag);
    if (tag != "si") return;
    allowance_.spend(1, 0);
    texts.push_back(cell_text(std::exchange(text_, {})));
  }
};

class SheetParser final : public TextParser {
 public:
  SheetParser(const SharedParts& shared, CellAllowance& allowance)
      : TextParser(allowance), shared_(shared) {}

  SheetPart sheet;

 private:
  void on_start(std::string_view tag, const Attributes& attribute) override {
    if (tag == "c") {
      move_to(attribute("r"));
      type_ = attribute("t");
      style_ = attribute("s").empty() ? 0 : whole(attribute("s"));
      text_.clear();
      formula_.clear();
      has_value_ = false;
    } else if (tag == "v") {
      has_value_ = true;
      target_ = &text_;
    } else if (tag == "f") {
      formula_ = "=";
      target_ = &formula_;
    } else if (tag == "row") {
      row_ = attribute("r").empty() ? row_ + 1 : whole(attribute("r")) - 1;
      column_ = -1;
      if (row_ >= most_sheet_rows) fail("a row is outside the sheet");
    } else {
      TextParser::on_start(tag, attribute);
    }
  }

  void on_end(std::string_view tag) override {
    TextParser::on_end(tag);
    if (tag != "c") return;
    StoredCell cell = stored_cell();
    if (cell.text.empty()) return;
    const StoredCell* last = sheet.cells.empty() ? nullptr : &sheet.cells.back();
    if (last != nullptr && std::tie(row_, column_) <= std::tie(last->row, last->column)) {
      fail(fmt::format("the cell {} is out of order", cell_address(row_, column_)));
    }
    allowance_.spend(column_ - (last != nullptr && last->row == row_ ? last->column : -1), 0);
    if (!formula_.empty() && cell.text == "0") {
      sheet.zero_formulas.emplace_back(sheet.cells.size(), cell_text(formula_));
    } else if (!formula_.empty() && !trim(text_).empty()) {
      sheet.has_other_formulas = true;
    }
    sheet.cells.push_back(std::move(cell));
  }

  /// A cell with no address follows the one before.
  void move_to(std::string_view address) {
    int column = 0;
    std::string_view rest = address;
    for (; !rest.empty() && rest[0] >= 'A' && rest[0] <= 'Z'; rest.remove_prefix(1)) {
      column = std::min(26 * column + (rest[0] - 'A' + 1), most_sheet_columns + 1);
    }
    column_ = address.empty() ? column_ + 1 : column - 1;
    if (!address.empty()) row_ = whole(rest) - 1;
    if (row_ < 0 || row_ >= most_sheet_rows || column_ < 0 || column_ >= most_sheet_columns) {
      fail(fmt::format("the cell {} is outside the sheet", quote(address)));
    }
  }

  StoredCell stored_cell() {
    const auto as_text = [&](std::string text) {
      return StoredCell{row_, column_, std::move(text)};
    };
    if (trim(text_).empty()) {
      return as_text(has_value_ && type_ == "str" ? "" : cell_text(formula_));
    }
    if (type_ == "s") {
      const std::size_t index = whole(trim(text_));
      if (index >= shared_.texts.size()) {
        fail(fmt::format("the text of the cell {} is missing", cell_address(row_, column_)));
      }
      allowance_.spend(0, shared_.texts[index].size());
      return as_text(shared_.texts[index]);
    }
    const bool may_be_number = type_.empty() || type_ == "n" || type_ == "b";
    const auto number = may_be_number ? parse_number(trim(text_)) : std::nullopt;
    if (!number) return as_text(cell_text(text_));
    const Shown shown = style_ < shared_.styles.size() ? shared_.styles[style_] : Shown::number;
    if (auto date = date_text(number->value, shown, shared_.counts_from_1904)) {
      return as_text(*std::move(date));
    }
    return {row_, column_, shortest_decimal(number->value), true};
  }

  const SharedParts& shared_;
  int row_ = -1;
  int column_ = -1;
  std::string type_;
  std::size_t style_ = 0;
  std::string formula_;  ///< with its = sign
  bool has_value_ = false;
};

}  // namespace

void CellAllowance::spend(std::size_t cells, std::size_t bytes) {
  if ((cells_ += cells) > most_cells_) {
    throw ReadFault(fmt::format("the workbook is past the limit of {} cells", most_cells_));
  }
  if ((bytes_ += bytes) > most_cells_ * limits::bytes_a_cell) {
    throw ReadFault(fmt::format("the workbook is past the limit of {} MiB of text",
                                most_cells_ * limits::bytes_a_cell / limits::mebibyte));
  }
}

std::vector<std::string> read_shared_texts(ZipArchive& archive, const std::string& path,
                                           CellAllowance allowance) {
  SharedTextsParser parser(allowance);
  parser.read(archive, path);
  return std::move(parser.texts);
}

SheetPart read_sheet_part(ZipArchive& archive, const std::string& path, const SharedParts& shared,
                          CellAllowance& allowance) {
  SheetParser parser(shared, allowance);
  if (!parser.read(archive, path)) {
    throw ReadFault("the workbook is damaged: it lacks its part " + quote(path));
  }
  return std::move(parser.sheet);
}

}  // namespace circuitlp::io
