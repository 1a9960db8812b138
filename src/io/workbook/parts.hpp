#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/text/xml_parser.hpp"
#include "io/workbook/dates.hpp"
#include "io/workbook/workbook.hpp"

/// A workbook is a zip archive of parts in XML. All of this throws ReadFault.
namespace circuitlp::io {

class PartParser : public XmlParser {
 public:
  /// False if the archive has no such part.
  bool read(ZipArchive& archive, const std::string& path);

 protected:
  [[noreturn]] void fail(std::string_view cause) const override;
  /// An attribute or a text that must be a whole number, at least 0.
  [[nodiscard]] int whole(std::string_view text) const;

 private:
  std::string path_;
};

/// What is left of the limits on a workbook's cells and on their text.
class CellAllowance {
 public:
  explicit CellAllowance(std::size_t most_cells) : most_cells_(most_cells) {}

  void spend(std::size_t cells, std::size_t bytes);

 private:
  std::size_t most_cells_;
  std::size_t cells_ = 0;
  std::size_t bytes_ = 0;
};

/// What the cells of every sheet refer to.
struct SharedParts {
  std::vector<std::string> texts;
  std::vector<Shown> styles;
  bool counts_from_1904 = false;
};

[[nodiscard]] std::vector<std::string> read_shared_texts(ZipArchive& archive,
                                                         const std::string& path,
                                                         CellAllowance allowance);

struct SheetPart {
  std::vector<StoredCell> cells;
  /// The formulas whose stored value is 0, by their places among the cells.
  std::vector<std::pair<std::size_t, std::string>> zero_formulas;
  bool has_other_formulas = false;
};

[[nodiscard]] SheetPart read_sheet_part(ZipArchive& archive, const std::string& path,
                                        const SharedParts& shared, CellAllowance& allowance);

}  // namespace circuitlp::io
