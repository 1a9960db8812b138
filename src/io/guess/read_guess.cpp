#include <algorithm>
#include <utility>

#include "base/model/basis_status.hpp"
#include "io/common/readers.hpp"
#include "io/guess/builder.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// Hands the duals and the basis of a result to the guess.
class ResultParts final : public ResultListener {
 public:
  explicit ResultParts(GuessBuilder& guess) : guess_(guess) {}

  void on_dual(std::string_view row, std::string_view number, LineNumber line) override {
    guess_.set_dual(row, number, line);
  }
  void on_basis() override { guess_.begin_basis(); }
  void on_status(std::string_view kind, std::string_view status, std::string_view name,
                 LineNumber line) override {
    const auto word = std::ranges::find(basis_status_names, status);
    if ((kind != "columns" && kind != "rows") || word == basis_status_names.end()) return;
    guess_.set_status(kind == "rows" ? Kind::row : Kind::column, name,
                      static_cast<BasisStatus>(word - basis_status_names.begin()), line);
  }

 private:
  GuessBuilder& guess_;
};

using Reader = void (*)(LineReader& lines, GuessBuilder& guess);

void read_values(LineReader& lines, GuessBuilder& guess) {
  ResultParts parts(guess);
  read_by_content(lines, guess.point(), &parts);
}

GuessFile read_with(Reader read, LineReader& lines, const Model& model) {
  return lines.locating_faults([&] {
    GuessBuilder guess(lines, model);
    read(lines, guess);
    return std::move(guess).finish();
  });
}

bool is_mps_basis(std::string_view text) {
  int records = 0;
  int others = 0;
  for (LineReader lines(open_memory(text), ""); lines.next();) {
    const std::string_view line = lines.line();
    if (is_keyword(trim(line), "ENDATA")) return true;
    if (line.starts_with('*')) continue;
    ++(is_space(line[0]) && is_mps_basis_record(line) ? records : others);
  }
  return records >= others;
}

/// Values may begin with the word NAME too, so all the lines are looked at before any is read.
void read_basis_or_values(LineReader& lines, GuessBuilder& guess) {
  const std::string text = lines.take_rest();
  LineReader again(open_memory(text), lines.name());
  const bool is_basis = !is_xpress_slx(text, guess.point()) && is_mps_basis(text);
  (is_basis ? read_mps_basis : read_values)(again, guess);
}

}  // namespace

GuessFile read_guess(LineReader& lines, const Model& model) {
  return lines.locating_faults([&] {
    if (lines.workbook() != nullptr || !lines.next()) return read_with(read_values, lines, model);
    const std::string_view first = lines.line();
    lines.put_back();
    if (opens_highs_basis(first)) return read_with(read_highs_basis, lines, model);
    if (first.starts_with('*') || is_keyword(first_word(first), "NAME") ||
        (is_space(first[0]) && is_mps_basis_record(first))) {
      return read_with(read_basis_or_values, lines, model);
    }
    return read_with(read_values, lines, model);
  });
}

}  // namespace circuitlp::io

circuitlp::GuessFile circuitlp::read_guess(const std::string& path, const Model& model) {
  io::LineReader lines(path);
  return io::read_guess(lines, model);
}
