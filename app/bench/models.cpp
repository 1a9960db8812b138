#include "bench/models.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <map>
#include <set>

#include "base/support/text.hpp"
#include "circuitlp/error.hpp"

namespace circuitlp::app {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 7> extensions = {".mps", ".lp",     ".sif", ".min",
                                                        ".max", ".dimacs", ".ine"};

/// The length of the name without a model's extension, or npos if it has none.
std::size_t stem_length(std::string name) {
  for (char& letter : name) letter = static_cast<char>(std::tolower(letter & 0xff));
  for (const std::string_view packing : {".gz", ".bz2", ".xz", ".zip"}) {
    if (name.ends_with(packing)) name.resize(name.size() - packing.size());
  }
  for (const std::string_view extension : extensions) {
    if (name.ends_with(extension)) return name.size() - extension.size();
  }
  return std::string::npos;
}

std::vector<fs::path> models_in(const std::string& folder) {
  std::vector<fs::path> files;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with('.') || stem_length(name) == std::string::npos) continue;
    std::error_code broken_link;  // is listed, so that it is reported
    if (entry.is_regular_file(broken_link) || broken_link) files.push_back(entry.path());
  }
  if (error) throw InputError(fmt::format("{}: {}", folder, error.message()));
  if (files.empty()) {
    std::string known;
    for (const std::string_view extension : extensions) known += fmt::format(" {}", extension);
    throw InputError(fmt::format(
        "{}: no file here has a model's extension,{}; name any others one by one", folder, known));
  }
  std::ranges::sort(files);
  return files;
}

/// A file that cannot be read counts as empty here. Its turn to be solved brings out the cause.
ModelEntry describe_file(const fs::path& path) {
  ModelEntry entry;
  entry.path = path.string();
  entry.name = printable(path.filename().string());
  entry.label = entry.name.substr(0, stem_length(entry.name));
  std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a
  std::ifstream file(path, std::ios::binary);
  std::vector<char> piece(1 << 16);
  while (file.read(piece.data(), std::ssize(piece)).gcount() > 0) {
    for (int k = 0; k < file.gcount(); ++k) hash = (hash ^ (piece[k] & 0xff)) * 0x100000001b3;
    entry.bytes += file.gcount();
  }
  entry.checksum = fmt::format("x{:016x}", hash);  // the letter keeps it text in a spreadsheet
  return entry;
}

}  // namespace

std::vector<ModelEntry> list_models(const std::vector<std::string>& paths) {
  std::vector<ModelEntry> models;
  std::set<std::string> seen;
  std::map<std::string, int> uses;
  const auto add = [&](const fs::path& path) {
    ModelEntry entry = describe_file(path);
    if (!seen.insert(entry.checksum + entry.name).second) return;
    ++uses[entry.label];
    models.push_back(std::move(entry));
  };
  for (const std::string& path : paths) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (fs::is_directory(status)) {
      std::ranges::for_each(models_in(path), add);
    } else if (fs::is_regular_file(status)) {
      add(path);
    } else {
      throw InputError(
          fmt::format("{}: {}", path, error ? error.message() : "it is not a file or a folder"));
    }
  }
  for (ModelEntry& entry : models) {
    if (uses[entry.label] > 1) entry.label = printable(entry.path);
  }
  return models;
}

}  // namespace circuitlp::app
