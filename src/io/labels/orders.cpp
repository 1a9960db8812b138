#include "io/labels/orders.hpp"

#include <algorithm>

namespace circuitlp::io {
namespace {

class OrderSearch {
 public:
  OrderSearch(const NameIndex& names, const Entries& entries) : names_(names), entries_(entries) {}

  std::vector<IndexOrder> run() && {
    std::vector<Tail> tails(entries_.size());
    for (std::size_t entry = 0; entry < tails.size(); ++entry) tails[entry].entry = entry;
    extend(tails);
    return std::move(found_);
  }

 private:
  struct Tail {
    std::size_t entry = 0;
    std::string key;
    std::size_t labels = 0;
  };

  [[nodiscard]] std::vector<Tail> longer(const std::vector<Tail>& tails, std::size_t index) const {
    std::vector<Tail> kept;
    std::string key;
    for (const Tail& tail : tails) {
      const Label& label = *entries_[tail.entry][index];
      for (const Label::Form& form : label.forms) {
        key.assign(form.words.key()).append(tail.key);
        if (!label.is_blank() && !names_.has_tail(key)) continue;
        kept.push_back({tail.entry, key, tail.labels + (label.is_blank() ? 0 : 1)});
        break;
      }
    }
    return kept;
  }

  void extend(const std::vector<Tail>& tails) {
    // Indices that are all small numbers fit in any order, and the orders of seven are too many.
    constexpr std::size_t most_orders = 2000;
    for (std::size_t index = entries_.indices; index-- > 0 && tried_ < most_orders;) {
      if (std::ranges::count(order_, index) > 0) continue;
      const std::vector<Tail> kept = longer(tails, index);
      if (kept.empty()) continue;
      ++tried_;
      order_.insert(order_.begin(), index);
      record(kept);
      extend(kept);
      order_.erase(order_.begin());
    }
  }

  void record(const std::vector<Tail>& tails) {
    IndexOrder order = {order_, {}};
    NameTable seen;
    for (const Tail& tail : tails) {
      if (tail.key.empty() || seen.find(tail.key) != NameTable::absent) continue;
      seen.add(tail.key);
      order.tails.push_back(tail.key);
      order.evidence += tail.labels;
    }
    if (order.evidence > 0) found_.push_back(std::move(order));
  }

  const NameIndex& names_;
  const Entries& entries_;
  std::vector<std::size_t> order_;
  std::vector<IndexOrder> found_;
  std::size_t tried_ = 0;
};

}  // namespace

Entries Entries::sample() const {
  constexpr std::size_t most = 256;
  Entries some = {indices};
  for (const bool kind : {true, false}) {
    const auto count = static_cast<std::size_t>(std::count(matters.begin(), matters.end(), kind));
    const std::size_t wanted = std::min(count, most - some.size());
    std::size_t share = 0;
    for (std::size_t entry = 0; entry < size(); ++entry) {
      if (matters[entry] != kind || (share += wanted) < count) continue;
      share -= count;
      some.add((*this)[entry], kind);
    }
  }
  return some;
}

std::vector<IndexOrder> find_orders(const NameIndex& names, const Entries& entries) {
  return OrderSearch(names, entries).run();
}

}  // namespace circuitlp::io
