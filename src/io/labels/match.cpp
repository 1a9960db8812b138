#include "io/labels/match.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

namespace circuitlp::io {
namespace {

bool has_run(const std::string& key, const std::string& run) {
  return (' ' + key).find(' ' + run) != std::string::npos;
}

/// A heading is nearer to its table than the sheet's name is, and P is not p if there are both.
std::pair<Naming, int> naming_of(std::string_view stem, std::span<const Caption> captions) {
  const Words family(stem);
  const std::string& key = family.key();
  if (key.empty()) return {Naming::named, -1};
  const std::string plural = key.substr(0, key.size() - 1) + "s ";
  std::pair<Naming, int> best = {Naming::none, 0};
  for (const Caption& caption : captions) {
    const Words words(caption.text);
    const int closeness = (caption.kind == Caption::sheet ? 0 : 2) +
                          (caption.text.find(stem) != std::string::npos ? 1 : 0);
    if (words.key() == key) best = std::max(best, {Naming::named, closeness});
    if (caption.kind == Caption::index) continue;
    // One letter may be a word of any title, as in "Plants x shops".
    if (stem.size() > 1 && (has_run(words.key(), key) || has_run(words.key(), plural))) {
      best = std::max(best, {Naming::mentioned, static_cast<int>(family.size())});
    }
  }
  return best;
}

std::size_t inversions(const std::vector<std::size_t>& order) {
  std::size_t count = 0;
  for (auto at = order.begin(); at != order.end(); ++at) {
    count += std::count_if(order.begin(), at, [&](std::size_t earlier) { return earlier > *at; });
  }
  return count;
}

/// A family that a caption names is taken even if it fits worse, so that the fault is shown.
auto demerit_of_family(const Match& match) {
  const bool is_named = match.naming == Naming::named && (!match.stem.empty() || match.misses == 0);
  return std::tuple(!is_named, is_named ? -match.closeness : 0, match.misses, match.strangers,
                    opens_index(match.stem), match.naming != Naming::mentioned, -match.closeness);
}

bool is_better(const Match& a, const Match& b) {
  const auto demerit = [](const Match& match) {
    return std::tuple(demerit_of_family(match), inversions(match.order));
  };
  return demerit(a) < demerit(b);
}

void look_up(Match& match, NameIndex& names, const Entries& entries) {
  match = {match.stem, match.order, match.dates, match.naming, match.closeness};
  match.found.reserve(entries.size());
  match.known.resize(entries.indices);
  const Words stem(match.stem);
  std::vector<const Label*> labels(entries.indices);
  for (std::size_t entry = 0; entry < entries.size(); ++entry) {
    for (std::size_t k = 0; k < labels.size(); ++k) labels[k] = entries[entry][match.order[k]];
    const NameIndex::Found found = names.find(stem, labels, match.dates);
    match.found.push_back(found.twin == NameTable::absent ? found.index : NameTable::absent);
    if (found.index == NameTable::absent) continue;
    ++match.hits;
    if (found.has_other_case && !match.first_in_other_case) match.first_in_other_case = entry;
    for (std::size_t k = 0; k < labels.size(); ++k) match.known[k].insert(entries[entry][k]);
  }
  for (std::size_t entry = 0; entry < entries.size(); ++entry) {
    if (match.found[entry] != NameTable::absent) continue;
    match.misses += entries.matters[entry] ? 1 : 0;
    match.strangers += match.knows_all(entries[entry]) ? 0 : 1;
  }
}

std::vector<DateOrder> date_orders(const Entries& entries) {
  const bool has_dates = std::ranges::any_of(entries.labels, [](const Label* label) {
    return std::ranges::any_of(
        label->forms, [](const Label::Form& form) { return form.order != DateOrder::either; });
  });
  if (has_dates) return {DateOrder::day_first, DateOrder::month_first};
  return {DateOrder::either};
}

/// Every stem that a few of the tails have, in each order of all the indices.
std::vector<Match> candidates(NameIndex& names, const Entries& sample,
                              std::span<const Caption> captions, std::span<const DateOrder> dates) {
  constexpr std::size_t most_orders = 24;
  constexpr std::size_t tails_asked = 8;
  constexpr std::size_t most_stems = 2000;
  std::vector<IndexOrder> orders = find_orders(names, sample);
  std::erase_if(orders, [&](const IndexOrder& o) { return o.indices.size() < sample.indices; });
  std::ranges::stable_sort(orders, std::greater(), &IndexOrder::evidence);
  orders.resize(std::min(orders.size(), most_orders));
  std::vector<Match> all;
  for (const IndexOrder& order : orders) {
    std::set<std::string_view> stems;
    for (std::size_t k = 0; k < order.tails.size(); k += order.tails.size() / tails_asked + 1) {
      for (const std::string_view stem : names.stems(order.tails[k], most_stems))
        stems.insert(stem);
    }
    for (const std::string_view stem : stems) {
      const auto [naming, closeness] = naming_of(stem, captions);
      for (const DateOrder date : dates) {
        all.push_back({std::string(stem), order.indices, date, naming, closeness});
      }
    }
  }
  std::ranges::stable_sort(all, std::greater(), &Match::naming);
  all.resize(std::min(all.size(), most_stems));
  return all;
}

/// Tries all on the sample, and then on every entry those that might be the best or its rival.
std::vector<Match> ranked(std::vector<Match> all, NameIndex& names, const Entries& sample,
                          const Entries& entries) {
  constexpr std::size_t most_finalists = 12;
  const auto rank = [&](const Entries& some) {
    for (Match& match : all) look_up(match, names, some);
    std::erase_if(all, [](const Match& match) { return match.hits == 0; });
    std::ranges::stable_sort(all, is_better);
  };
  rank(sample.size() < entries.size() ? sample : entries);
  if (all.empty() || sample.size() == entries.size()) return all;
  const Match first = all[0];
  std::erase_if(all, [&](const Match& match) {
    return match.stem != first.stem && match.misses > 2 * first.misses;
  });
  all.resize(std::min(all.size(), most_finalists));
  rank(entries);
  return all;
}

}  // namespace

NameIndex::Found Match::find(NameIndex& names, std::span<const Label* const> entry) const {
  std::vector<const Label*> labels;
  labels.reserve(order.size());
  for (const std::size_t index : order) labels.push_back(entry[index]);
  return names.find(Words(stem), labels, dates);
}

bool Match::knows_all(std::span<const Label* const> entry) const {
  for (std::size_t k = 0; k < entry.size(); ++k) {
    if (!known[k].contains(entry[k])) return false;
  }
  return true;
}

std::optional<Matches> match_labels(NameIndex& names, const Entries& entries,
                                    std::span<const Caption> captions) {
  const Entries sample = entries.sample();
  std::vector<Match> all =
      ranked(candidates(names, sample, captions, date_orders(entries)), names, sample, entries);
  if (all.empty()) return std::nullopt;
  Matches matches = {std::move(all[0])};
  const Match& best = matches.best;
  for (Match& other : std::span(all).subspan(1)) {
    const bool is_as_good = demerit_of_family(other) == demerit_of_family(best);
    std::optional<Match>* rival = nullptr;
    if (other.stem != best.stem) {
      if (is_as_good) rival = &matches.other_family;
    } else if (other.order == best.order) {
      if (is_as_good) rival = &matches.other_dates;
    } else if (is_as_good || (other.strangers <= best.strangers &&
                              inversions(other.order) < inversions(best.order))) {
      rival = &matches.other_order;
    }
    if (rival != nullptr && !*rival && other.found != best.found) *rival = std::move(other);
  }
  return matches;
}

}  // namespace circuitlp::io
