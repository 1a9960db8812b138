#include "io/labels/name_index.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "io/text/encoding.hpp"
#include "io/text/read_limits.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

constexpr int no_name = NameTable::absent;
/// These keep the work for one name, and for one cell, within bounds.
constexpr int most_words_in_tail = 48;
constexpr int most_tries = 256;

std::size_t hash_of(std::string_view tail) { return std::hash<std::string_view>{}(tail); }
std::uint32_t check_of(std::uint64_t hash) { return static_cast<std::uint32_t>(hash >> 32U); }

}  // namespace

NameIndex::NameIndex(std::vector<std::string> names) : names_(std::move(names)) {
  Words words;
  for (std::string& name : names_) {
    if (!is_ascii(name)) name = clean_text(name).text;
    words.cut(without_serial(name));
    const int index = static_cast<int>(key_of_.size());
    int key = keys_.find(words.key());
    if (key == no_name) key = keys_.add(words.key());
    key_of_.push_back(key);
    last_named_.resize(keys_.size(), no_name);
    namesake_.push_back(std::exchange(last_named_[key], index));
    std::string_view rest = words.key();
    for (std::size_t k = 0; k < words.size(); ++k) {
      const std::string_view word = take_word(rest);
      int number = words_.find(word);
      if (number == no_name) number = words_.add(word);
      first_with_.resize(words_.size(), no_name);
      if (k == 0 && words.size() > 1 && first_with_[number] == no_name) first_with_[number] = index;
    }
  }
  add_tails();
}

void NameIndex::add_tails() {
  std::vector<std::size_t> hashes;
  for (int index = 0; index < size(); ++index) {
    const std::string_view whole = key(index);
    std::size_t start = whole.size();
    for (int words = 1; start > 0 && words <= most_words_in_tail; ++words) {
      start = whole.rfind(' ', start - 2) + 1;
      if (start == 0 && words == 1) break;
      hashes.push_back(hash_of(whole.substr(start)));
      links_.push_back({index, no_name});
    }
  }
  if (!std::in_range<int>(links_.size())) throw std::bad_alloc();
  tails_.resize(std::bit_ceil(hashes.size() + hashes.size() / 4 + 1));
  constexpr std::size_t fetched_ahead = 16;
  for (std::size_t link = hashes.size(); link-- > 0;) {
    if (link >= fetched_ahead) {
      __builtin_prefetch(&tails_[hashes[link - fetched_ahead] & (tails_.size() - 1)]);
    }
    TailSlot& slot = tails_[slot_of(hashes[link])];
    slot.check = check_of(hashes[link]);
    links_[link].next = std::exchange(slot.first, static_cast<int>(link));
  }
}

std::size_t NameIndex::slot_of(std::size_t hash) const {
  const std::size_t mask = tails_.size() - 1;
  std::size_t at = hash & mask;
  while (tails_[at].first != no_name && tails_[at].check != check_of(hash)) at = (at + 1) & mask;
  return at;
}

bool NameIndex::has_tail(std::string_view tail) const {
  return tails_[slot_of(hash_of(tail))].first != no_name;
}

std::vector<std::string_view> NameIndex::stems(std::string_view tail, std::size_t most) const {
  std::vector<std::string_view> found;
  const auto tail_size = static_cast<std::size_t>(std::ranges::count(tail, ' '));
  Words words;
  for (int link = tails_[slot_of(hash_of(tail))].first; link != no_name && found.size() < most;
       link = links_[link].next) {
    if (!key(links_[link].name).ends_with(tail)) continue;
    words.cut(without_serial(names_[links_[link].name]));
    found.push_back(words.run(0, words.size() - tail_size));
  }
  return found;
}

int NameIndex::member_of(std::string_view text) const {
  const Words family(text);
  const int word = words_.find(first_word(family.key()));
  if (word == no_name || first_with_[word] == no_name) return no_name;
  for (int index = first_with_[word]; index < size(); ++index) {
    if (key(index).starts_with(family.key()) && key(index) != family.key()) return index;
  }
  return no_name;
}

int NameIndex::relative_of(std::string_view stem, std::string_view tail) const {
  const std::string run = ' ' + std::string(tail);
  for (int index = 0; index < size(); ++index) {
    const std::string_view other = key(index);
    if (!other.starts_with(stem) && other.size() > stem.size() + tail.size() &&
        other.find(run) != std::string_view::npos) {
      return index;
    }
  }
  return no_name;
}

const Label* NameIndex::label(std::string_view text) {
  if (const int known = label_texts_.find(text); known != no_name) return &labels_[known];
  label_texts_.add(text);
  Label& label = labels_.emplace_back(Label{std::string(text), {}});
  if (text.size() > limits::name_bytes) return &label;
  for (Spelling& spelling : spellings_of(text)) {
    const Words words(spelling.text);
    bool occurs = words.size() > 0 || text.empty();
    for (std::string_view rest = words.key(); occurs && rest.size() > 1;) {
      occurs = words_.find(take_word(rest)) != no_name;
    }
    if (occurs) label.forms.push_back({std::move(spelling)});
  }
  for (Label::Form& form : label.forms) form.words.cut(form.text);
  return &label;
}

NameIndex::Found NameIndex::find(const Words& stem, std::span<const Label* const> labels,
                                 DateOrder order) {
  Found best;
  wanted_ = stem.key();
  chosen_.clear();
  tries_left_ = most_tries;
  try_forms(stem, labels, order, best);
  return best;
}

void NameIndex::try_forms(const Words& stem, std::span<const Label* const> labels, DateOrder order,
                          Found& best) {
  if (labels.empty()) {
    const int key = wanted_.size() > stem.key().size() ? keys_.find(wanted_) : no_name;
    int index = key == no_name ? no_name : last_named_[key];
    for (--tries_left_; index != no_name && --tries_left_ > 0; index = namesake_[index]) {
      weigh(index, stem, best);
    }
    if (index != no_name && best.index != no_name) best.twin = index;  // it may fit better
    return;
  }
  const std::size_t size = wanted_.size();
  for (const Label::Form& form : labels[0]->forms) {
    if (order != DateOrder::either && form.order != DateOrder::either && form.order != order) {
      continue;
    }
    wanted_ += form.words.key();
    chosen_.push_back(&form);
    try_forms(stem, labels.subspan(1), order, best);
    chosen_.pop_back();
    wanted_.resize(size);
    if (best.index != no_name || --tries_left_ <= 0) return;
  }
}

/// The name has the words of the stem and of the chosen forms, but its marks may be others.
void NameIndex::weigh(int index, const Words& stem, Found& best) {
  const std::string_view name = without_serial(names_[index]);
  candidate_.cut(name);
  if (candidate_.run(0, stem.size()) != stem.run(0, stem.size())) return;
  Found found = {.index = index};
  std::size_t at = stem.size();
  std::string between;  // what the labels have before the name's next word
  const auto fits = [&](bool is_joint) {
    const std::optional<int> misfit = gap_misfit(candidate_.gap(at), between, is_joint);
    found.misfit += misfit.value_or(0);
    return misfit.has_value();
  };
  for (const Label::Form* form : chosen_) {
    if (form->is_linopys && name.size() == names_[index].size()) return;
    const bool is_family = at == 0 && chosen_.size() > 1;
    between += form->words.gap(0);
    for (std::size_t k = 0; k < form->words.size(); ++k, ++at) {
      if (!fits(k == 0 && at > 0)) return;
      between = form->words.gap(k + 1);
      if (candidate_[at] == form->words[k]) continue;
      constexpr int other_case = 1024;  // outweighs any marks
      found.misfit += other_case;
      found.has_other_case = found.has_other_case || !is_family;
    }
  }
  if (!fits(false)) return;
  if (best.index == no_name || found.misfit < best.misfit) {
    best = found;
  } else if (found.misfit == best.misfit) {
    best.twin = index;
  }
}

}  // namespace circuitlp::io
