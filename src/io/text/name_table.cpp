#include "io/text/name_table.hpp"

#include <utility>

namespace circuitlp::io {
namespace {

bool is_short(std::string_view name) { return name.size() <= sizeof(std::uint64_t); }

std::uint64_t key_of(std::string_view name) {
  if (!is_short(name)) return std::hash<std::string_view>{}(name);
  std::uint64_t key = 0;
  for (const char c : name) key = key << 8 | static_cast<unsigned char>(c);
  return key;
}

}  // namespace

std::size_t NameTable::home(std::uint64_t key) const {
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
  key *= golden_ratio;
  return (key ^ key >> 32) * golden_ratio >> 32 & (slots_.size() - 1);
}

void NameTable::prefetch(std::string_view name) const {
  __builtin_prefetch(&slots_[home(key_of(name))]);
}

int NameTable::find(std::string_view name) const {
  const std::uint64_t key = key_of(name);
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t at = home(key);; at = (at + 1) & mask) {
    const Slot& slot = slots_[at];
    if (slot.index == absent) return absent;
    if (slot.key == key && slot.length == name.size() &&
        (is_short(name) || (*this)[slot.index] == name)) {
      return slot.index;
    }
  }
}

int NameTable::add(std::string_view name) {
  if (2 * ends_.size() > slots_.size()) {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.index != absent) place(slot);
    }
  }
  const int index = size();
  place({key_of(name), static_cast<std::uint32_t>(name.size()), index});
  characters_ += name;
  ends_.push_back(characters_.size());
  return index;
}

void NameTable::place(Slot slot) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = home(slot.key);
  while (slots_[at].index != absent) at = (at + 1) & mask;
  slots_[at] = slot;
}

std::string NameTable::unused(const std::string& wish) const {
  std::string name = wish;
  for (int suffix = 2; find(name) != absent; ++suffix) name = wish + '_' + std::to_string(suffix);
  return name;
}

}  // namespace circuitlp::io
