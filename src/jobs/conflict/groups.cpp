#include "jobs/conflict/groups.hpp"

#include <algorithm>
#include <map>
#include <string_view>
#include <tuple>
#include <utility>

namespace circuitlp {
namespace {

/// A name as the texts between its indices, of which there is one more than of those.
struct Pieces {
  std::vector<std::string> texts = {""};
  std::vector<std::string> indices;
};

/// Where the bracket that was opened just before `begin` is closed, or the end.
std::size_t closing(std::string_view name, std::size_t begin) {
  int depth = 1;
  for (std::size_t k = begin; k < name.size(); ++k) {
    if (name[k] == '(' || name[k] == '[' || name[k] == '{') ++depth;
    if ((name[k] == ')' || name[k] == ']' || name[k] == '}') && --depth == 0) return k;
  }
  return name.size();
}

Pieces pieces_of(std::string_view name) {
  Pieces pieces;
  for (std::size_t k = 0; k < name.size();) {
    std::size_t end = std::min(name.find_first_not_of("0123456789", k), name.size());
    if (end == k) {
      const char letter = name[k++];
      pieces.texts.back() += letter;
      if (letter != '(' && letter != '[' && letter != '{') continue;
      end = closing(name, k);
    }
    pieces.indices.emplace_back(name.substr(k, end - k));
    pieces.texts.emplace_back();
    k = end;
  }
  return pieces;
}

/// The number of terms, and whether there is a lower and an upper bound.
using Shape = std::tuple<int, bool, bool>;

std::vector<Shape> shapes_of(const Model& system, bool of_rows) {
  const std::vector<double>& lower = of_rows ? system.row_lower : system.column_lower;
  const std::vector<double>& upper = of_rows ? system.row_upper : system.column_upper;
  std::vector<Shape> shapes(lower.size());
  for (std::size_t k = 0; k < shapes.size(); ++k)
    shapes[k] = {0, lower[k] > -infinity, upper[k] < infinity};
  if (!of_rows) return shapes;
  for (const int row : system.matrix.index) ++std::get<0>(shapes[row]);
  return shapes;
}

}  // namespace

std::vector<NameGroup> name_groups(const Model& system, bool of_rows) {
  struct Gathered {
    std::vector<std::string> indices;  ///< * where the members differ
    std::vector<int> members;
    std::map<Shape, int> shapes;
  };
  const std::vector<Shape> shapes = shapes_of(system, of_rows);
  std::map<std::vector<std::string>, Gathered> by_texts;
  for (int k = 0; k < std::ssize(shapes); ++k) {
    if (!std::get<1>(shapes[k]) && !std::get<2>(shapes[k])) continue;
    const Pieces pieces = pieces_of(of_rows ? system.row_name(k) : system.column_name(k));
    Gathered& group = by_texts[pieces.texts];
    if (group.members.empty()) group.indices = pieces.indices;
    for (std::size_t i = 0; i < pieces.indices.size(); ++i) {
      if (group.indices[i] != pieces.indices[i]) group.indices[i] = std::string(1, '*');
    }
    group.members.push_back(k);
    ++group.shapes[shapes[k]];
  }

  std::vector<NameGroup> groups;
  for (auto& entry : by_texts) {
    const std::vector<std::string>& texts = entry.first;
    Gathered& group = entry.second;
    std::string pattern = texts[0];
    for (std::size_t i = 0; i < group.indices.size(); ++i)
      pattern += group.indices[i] + texts[i + 1];
    std::ranges::stable_sort(group.members, {}, [&](int k) { return group.shapes[shapes[k]]; });
    groups.push_back({std::move(pattern), std::move(group.members)});
  }
  std::ranges::sort(groups, {}, [](const NameGroup& group) {
    return std::pair(group.members.size(), group.members.front());
  });
  return groups;
}

}  // namespace circuitlp
