#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/linalg/sparse.hpp"

namespace circuitlp {

/// Many short lists in one array. A list that outgrows its room moves to the end of the array,
/// which keeps its size from one reset() to the next. Growing a list may move every list.
template <class T>
class ListPool {
 public:
  ListPool(int lists, std::size_t items) : range_(lists), limit_(lists), items_(items) {}

  /// Forgets every list. Each must be opened again before it is used.
  void reset() { used_ = 0; }

  /// Starts an empty list with room for `room` items.
  void open(int list, int room) {
    const int begin = claim(room);
    range_[list] = {begin, begin};
    limit_[list] = begin + room;
  }
  /// Forgets every list, and starts the first few empty, in order, with this room and `spare` more.
  void lay_out(std::span<const int> room, int spare = 0) {
    int end = 0;
    for (std::size_t list = 0; list < room.size(); ++list) {
      range_[list] = {end, end};
      limit_[list] = end += room[list] + spare;
    }
    reset();
    claim(end);
  }
  /// Room for the caller to write a list of at most this many items, which close() then names.
  [[nodiscard]] T* draft(int room) {
    used_ = claim(room);
    return items_.data() + used_;
  }
  void close(int list, const T* end) {
    range_[list] = {used_, static_cast<int>(end - items_.data())};
    used_ = limit_[list] = range_[list].end;
  }

  /// Appends to a list that is known to have room.
  void place(int list, const T& item) { items_[range_[list].end++] = item; }
  void place_if(bool wanted, int list, const T& item) {
    append_if(wanted, items_.data(), range_[list].end, item);
  }
  void append(int list, const T& item) {
    if (range_[list].end == limit_[list]) [[unlikely]] {
      relocate(list, 2 * size(list) + 4);
    }
    place(list, item);
  }
  void clear(int list) { range_[list].end = range_[list].begin; }
  /// Removes an item by moving the list's last one into its place.
  void erase(int list, T* item) { *item = items_[--range_[list].end]; }

  [[nodiscard]] int size(int list) const { return range_[list].end - range_[list].begin; }
  [[nodiscard]] int used() const { return used_; }
  /// The front of the array, across lists.
  [[nodiscard]] std::span<const T> first(int count) const {
    return {items_.data(), items_.data() + count};
  }
  [[nodiscard]] std::span<T> operator[](int list) {
    return {items_.data() + range_[list].begin, items_.data() + range_[list].end};
  }
  [[nodiscard]] std::span<const T> operator[](int list) const {
    return {items_.data() + range_[list].begin, items_.data() + range_[list].end};
  }

 private:
  struct Range {
    int begin;
    int end;
  };

  int claim(int room) {
    const int begin = used_;
    used_ += room;
    if (static_cast<std::size_t>(used_) > items_.size()) [[unlikely]] {
      grow();
    }
    return begin;
  }
  [[gnu::noinline]] void grow() { items_.resize(2 * static_cast<std::size_t>(used_)); }
  void relocate(int list, int room) {
    const Range old = range_[list];
    open(list, room);
    for (int k = old.begin; k < old.end; ++k) place(list, items_[k]);
  }

  Buffer<Range> range_;
  Buffer<int> limit_;
  Buffer<T> items_;
  int used_ = 0;
};

}  // namespace circuitlp
