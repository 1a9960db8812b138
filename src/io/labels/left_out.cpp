#include "io/labels/left_out.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// Cuts a name's tail into the labels that a table knows, and at most one other.
class TailCutter {
 public:
  struct Cut {
    std::size_t index = 0;  ///< of the other label, which is the words from `first` to `end`
    std::size_t first = 0;
    std::size_t end = 0;
  };

  explicit TailCutter(const Match& match) : known_(match.order.size()) {
    for (std::size_t k = 0; k < known_.size(); ++k) {
      for (const Label* label : match.known[match.order[k]]) {
        for (const Label::Form& form : label->forms) known_[k].insert(form.words.key());
      }
    }
  }

  /// The cut whose other label is the shortest, which is empty if all are known.
  std::optional<Cut> cut(std::string_view tail) {
    constexpr std::size_t most_words = 32;
    tail_ = tail;
    starts_ = {0};
    for (std::size_t at = 0; at < tail.size(); ++at) {
      if (tail[at] == ' ') starts_.push_back(at + 1);
    }
    best_.reset();
    steps_left_ = most_words * most_words;
    if (starts_.size() <= most_words) go_on(0, 0, {});
    return best_;
  }

 private:
  void go_on(std::size_t index, std::size_t word, Cut cut) {
    if (index == known_.size()) {
      const bool is_shorter = !best_ || cut.end - cut.first < best_->end - best_->first;
      if (word + 1 == starts_.size() && is_shorter) best_ = cut;
      return;
    }
    for (std::size_t end = word; end < starts_.size() && steps_left_ > 0; ++end) {
      --steps_left_;
      if (known_[index].contains(tail_.substr(starts_[word], starts_[end] - starts_[word]))) {
        go_on(index + 1, end, cut);
      } else if (cut.end == 0 && end > word) {
        go_on(index + 1, end, {index, word, end});
      }
    }
  }

  std::vector<std::unordered_set<std::string_view>> known_;  ///< keys, in the names' order
  std::string_view tail_;
  std::vector<std::size_t> starts_;  ///< of its words, and then its end
  std::optional<Cut> best_;
  std::size_t steps_left_ = 0;
};

/// The names that begin with one word.
struct Family {
  std::size_t given = 0;
  std::vector<std::string_view> missing;
  std::size_t words = 0;  ///< in each name; 0 if they differ
  NameTable seen;         ///< the traits of the given names

  /// A word anywhere, or in a place that is the same index in every name.
  template <class Visit>
  void visit_traits(const Words& name, Visit visit) const {
    for (std::size_t k = 1; k < name.size(); ++k) {
      visit(name[k], k);
      const bool is_last = k + 1 == name.size();
      if (words > 0 || k == 1) visit(fmt::format("{} {}", name[k], k), k);
      if (words == 0 && is_last) visit(fmt::format("{} last", name[k]), k);
    }
  }
};

struct Occurrence {
  std::string_view name;
  std::size_t word = 0;
};

/// The word with those around it that go with it in every name, as Shop goes with 3.
std::string widened(std::span<const Occurrence> uses) {
  const Words first(without_serial(uses[0].name));
  const std::size_t word = uses[0].word;
  std::size_t before = word - 1;
  std::size_t after = first.size() - word - 1;
  for (const Occurrence& use : uses) {
    const Words other(without_serial(use.name));
    std::size_t k = 0;
    while (k < before && k < use.word && other[use.word - k - 1] == first[word - k - 1]) ++k;
    before = k;
    for (k = 0; k < after && use.word + k + 1 < other.size();) {
      if (other[use.word + k + 1] != first[word + k + 1]) break;
      ++k;
    }
    after = k;
  }
  return std::string(first.run(word - before, word + after + 1));
}

std::optional<LeftOut> left_out_of(const Family& family) {
  NameTable traits;
  std::vector<std::vector<Occurrence>> uses;
  Words words;
  for (const std::string_view name : family.missing) {
    words.cut(without_serial(name));
    family.visit_traits(words, [&](std::string_view trait, std::size_t word) {
      if (family.seen.find(trait) != NameTable::absent) return;
      int number = traits.find(trait);
      if (number == NameTable::absent) number = traits.add(trait);
      uses.resize(traits.size());
      if (uses[number].empty() || uses[number].back().name != name) {
        uses[number].push_back({name, word});
      }
    });
  }
  const auto most = std::ranges::max_element(uses, {}, &std::vector<Occurrence>::size);
  if (most == uses.end() || most->size() < 2) return std::nullopt;
  return LeftOut{widened(*most), std::string(most->front().name), most->size()};
}

}  // namespace

std::string LeftOut::warning() const {
  return fmt::format("the plan has nothing for {}{}, so {} left out", quote(label),
                     other_labels == 0   ? ""
                     : other_labels == 1 ? " (nor for 1 other label)"
                                         : fmt::format(" (nor for {} other labels)", other_labels),
                     columns == 1
                         ? quote(example) + " is"
                         : fmt::format("{} and {} more like it are", quote(example), columns - 1));
}

std::optional<LeftOut> label_left_out(const NameIndex& names, const Match& match,
                                      std::span<const int> missing) {
  const Words stem(match.stem);
  TailCutter cutter(match);
  std::map<std::pair<std::size_t, std::string>, std::size_t> counts;
  std::optional<LeftOut> first;
  std::size_t first_index = 0;
  std::size_t in_family = 0;
  for (const int index : missing) {
    if (!names.key(index).starts_with(stem.key())) continue;
    const Words words(without_serial(names.name(index)));
    if (words.run(0, stem.size()) != match.stem) continue;
    const auto cut = cutter.cut(names.key(index).substr(stem.key().size()));
    const bool is_other_family = cut && stem.size() == 0 && cut->index == 0 && cut->end > 0;
    if (!cut || is_other_family) continue;
    if (++in_family >= match.hits) return std::nullopt;
    if (cut->end == 0) continue;
    const std::string label(words.run(stem.size() + cut->first, stem.size() + cut->end));
    ++counts[{cut->index, label}];
    if (first) continue;
    first = {label, names.name(index)};
    first_index = cut->index;
  }
  if (first) {
    first->columns = counts[{first_index, first->label}];
    first->other_labels = counts.size() - 1;
  }
  return first;
}

std::optional<LeftOut> word_left_out(std::span<const std::string> names,
                                     const std::vector<bool>& is_missing) {
  std::map<std::string_view, Family> families;
  Words words;
  const auto visit_members = [&](bool missing, auto visit) {
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (is_missing[k] != missing) continue;
      words.cut(without_serial(names[k]));
      if (words.size() < 3 || (!missing && !families.contains(words[0]))) continue;
      visit(families[words[0]], names[k]);
    }
  };
  visit_members(true, [&](Family& family, const std::string& name) {
    family.words = family.missing.empty() || family.words == words.size() ? words.size() : 0;
    family.missing.emplace_back(name);
  });
  if (families.empty()) return std::nullopt;
  visit_members(false, [&](Family& family, const std::string&) {
    if (family.words != words.size()) family.words = 0;
    ++family.given;
  });
  std::erase_if(families, [](const auto& entry) {
    return entry.second.given <= entry.second.missing.size() || entry.second.missing.size() < 2;
  });
  if (families.empty()) return std::nullopt;
  visit_members(false, [&](Family& family, const std::string&) {
    family.visit_traits(words, [&](std::string_view trait, std::size_t) {
      if (family.seen.find(trait) == NameTable::absent) family.seen.add(trait);
    });
  });
  for (const auto& [word, family] : families) {
    if (std::optional<LeftOut> found = left_out_of(family)) return found;
  }
  return std::nullopt;
}

}  // namespace circuitlp::io
