#include "io/point/headings.hpp"

#include <algorithm>
#include <string>

#include "io/text/words.hpp"

namespace circuitlp::io {

Label label_of(std::string_view text) {
  if (text.starts_with("Unnamed: ")) return Label::index;  // as pandas saves one a second time
  std::string spaced(text.substr(0, text.find_first_of("([:")));
  std::ranges::replace_if(
      spaced, [](char c) { return contains("_-.*", c); }, ' ');
  const std::string_view words = trim(spaced);
  if (is_one_of(words, {"name", "names", "variable", "variables", "var", "column", "col"})) {
    return Label::name;
  }
  if (is_one_of(words, {"#", "index", "idx", "id", "no", "nr", "row"})) return Label::index;
  if (is_one_of(words, {"value", "values"})) return Label::value;
  if (is_one_of(words, {"level", "activity", "primal", "solution", "final value", "plan", "amount",
                        "quantity", "qty", "flux", "fluxes"})) {
    return Label::amount;
  }
  if (is_one_of(words, {"weight", "weights"})) return Label::weight;
  if (is_one_of(words, {"cost",     "costs",   "price", "reduced cost", "reduced costs", "dual",
                        "marginal", "lower",   "upper", "lower bound",  "upper bound",   "lb",
                        "ub",       "min",     "max",   "minimum",      "maximum",       "year",
                        "share",    "percent", "%"})) {
    return Label::other;
  }
  if (is_one_of(words,
                {"total", "totals", "subtotal", "grand total", "sum", "summe", "gesamt", "somme",
                 "suma", "totale", "totaal", "objective", "objective value", "=obj="})) {
    return Label::total;
  }
  if (is_one_of(words, {"note", "notes", "comment", "comments", "remark", "remarks"}))
    return Label::note;
  return Label::unknown;
}

}  // namespace circuitlp::io
