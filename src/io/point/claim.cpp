#include "io/point/claim.hpp"

#include <algorithm>

#include "io/point/headings.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {

Claim claim_by(std::span<const Caption> captions, Naming naming, std::string_view example,
               bool for_weights) {
  Claim claim = naming == Naming::named       ? Claim::headed
                : naming == Naming::mentioned ? Claim::mentioned
                                              : Claim::unsaid;
  bool is_sheet_of_other = false;
  bool says_other = false;
  bool says_plan = false;
  for (const Caption& caption : captions) {
    const Words words(caption.text);
    const bool is_sheet = caption.kind == Caption::sheet;
    const bool is_family = words.size() > 0 && example.starts_with(words.key());
    if (is_family || (is_sheet && is_keyword(caption.text, "plan"))) {
      claim = std::max(claim, is_sheet ? Claim::sheet_named : Claim::headed);
      says_plan = says_plan || !is_sheet;
      continue;
    }
    const Topic topic = topic_of(caption.text);
    if (for_weights && topic == Topic::weights) return Claim::weights;
    says_plan = says_plan || topic == Topic::plan;
    if (topic == Topic::unsaid || topic == Topic::plan) continue;
    is_sheet_of_other = is_sheet_of_other || is_sheet;
    // On the family's own sheet, a title such as "At the least cost" says nothing against it.
    says_other = says_other || words.size() == 1 || claim != Claim::sheet_named;
  }
  if (is_sheet_of_other || (says_other && !says_plan)) return Claim::other_thing;
  return says_plan ? std::max(claim, Claim::mentioned) : claim;
}

}  // namespace circuitlp::io
