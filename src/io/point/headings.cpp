#include "io/point/headings.hpp"

#include <algorithm>
#include <string>

#include "io/labels/spelling.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {

Heading heading_of(std::string_view text) {
  if (text.starts_with("Unnamed: ")) return Heading::index;  // as pandas saves one a second time
  std::string spaced(text.substr(0, text.find_first_of("([:")));
  std::ranges::replace_if(
      spaced, [](char c) { return contains("_-.*", c); }, ' ');
  const std::string_view words = trim(spaced);
  if (is_one_of(words, {"name", "names", "variable", "variables", "var", "column", "col"})) {
    return Heading::name;
  }
  if (is_one_of(words, {"#", "index", "idx", "id", "no", "nr", "row"})) return Heading::index;
  if (is_one_of(words, {"value", "values"})) return Heading::value;
  if (is_one_of(words, {"level", "activity", "primal", "solution", "final value", "plan", "amount",
                        "quantity", "qty", "flux", "fluxes"})) {
    return Heading::amount;
  }
  if (is_one_of(words, {"weight", "weights"})) return Heading::weight;
  if (is_one_of(words, {"cost",     "costs",   "price", "reduced cost", "reduced costs", "dual",
                        "marginal", "lower",   "upper", "lower bound",  "upper bound",   "lb",
                        "ub",       "min",     "max",   "minimum",      "maximum",       "year",
                        "share",    "percent", "%"})) {
    return Heading::other;
  }
  if (is_one_of(words,
                {"total", "totals", "subtotal", "grand total", "sum", "summe", "gesamt", "somme",
                 "suma", "totale", "totaal", "objective", "objective value", "=obj="})) {
    return Heading::total;
  }
  if (is_one_of(words, {"note", "notes", "comment", "comments", "remark", "remarks"}))
    return Heading::note;
  return Heading::unknown;
}

bool is_margin(std::string_view text) {
  const Heading whole = heading_of(text);
  if (whole == Heading::total || whole == Heading::note || whole == Heading::index) return true;
  const Words words(text);
  return words.size() > 1 && (heading_of(words[0]) == Heading::total ||
                              heading_of(words[words.size() - 1]) == Heading::total);
}

Topic topic_of(std::string_view text) {
  const Words words(text);
  Topic topic = Topic::unsaid;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const Heading heading = heading_of(words[k]);
    if (heading == Heading::weight) return Topic::weights;
    if (heads_values(heading)) topic = Topic::plan;
    const bool is_other =
        heading == Heading::other || heading == Heading::note ||
        is_one_of(words[k],
                  {"prices", "demand", "demands", "supply", "capacity", "capacities", "limit",
                   "limits", "bounds", "distance", "distances", "rate", "rates", "available",
                   "availability", "required", "requirements", "parameters"});
    if (is_other && topic == Topic::unsaid && !is_keyword(words[k], "year")) topic = Topic::other;
  }
  return topic;
}

}  // namespace circuitlp::io
