#include "io/name_table.hpp"

#include <utility>

namespace circuitlp::io {
namespace {

std::uint32_t hash_of(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
}

}  // namespace

int NameTable::find(std::string_view name) const {
  const std::uint32_t hash = hash_of(name);
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t at = hash & mask;; at = (at + 1) & mask) {
    const Slot& slot = slots_[at];
    if (slot.index == absent || (slot.hash == hash && (*this)[slot.index] == name)) {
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
  place({hash_of(name), index});
  characters_ += name;
  ends_.push_back(characters_.size());
  return index;
}

void NameTable::place(Slot slot) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = slot.hash & mask;
  while (slots_[at].index != absent) at = (at + 1) & mask;
  slots_[at] = slot;
}

std::string NameTable::unused(const std::string& wish) const {
  std::string name = wish;
  for (int suffix = 2; find(name) != absent; ++suffix) name = wish + '_' + std::to_string(suffix);
  return name;
}

}  // namespace circuitlp::io
