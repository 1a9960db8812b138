#define ZLIB_CONST
#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <new>
#include <optional>

#include "base/model/basis_status.hpp"
#include "base/model/huge_bounds.hpp"
#include "base/model/relaxation.hpp"
#include "base/rational/numbers.hpp"
#include "base/support/text.hpp"
#include "circuitlp/io.hpp"
#include "circuitlp/output.hpp"
#include "io/common/writers.hpp"
#include "io/text/words.hpp"

namespace circuitlp {
namespace {

constexpr std::size_t piece_bytes = std::size_t{1} << 16;

bool take_extension(std::string_view& path, std::string_view extension) {
  if (path.size() < extension.size()) return false;
  if (!io::is_keyword(path.substr(path.size() - extension.size()), extension)) return false;
  path.remove_suffix(extension.size());
  return true;
}

/// Gathers text into large pieces for a file, and packs them with gzip if asked.
class Packer {
 public:
  Packer(OutputFile& file, bool gzip) : file_(file), gzip_(gzip) {
    constexpr int gzip_window = 16 + MAX_WBITS;
    constexpr int default_memory = 8;
    if (gzip && deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window,
                             default_memory, Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  Packer(const Packer&) = delete;
  Packer& operator=(const Packer&) = delete;
  ~Packer() {
    if (gzip_) deflateEnd(&stream_);
  }

  void write(std::string_view text) {
    pending_ += text;
    if (pending_.size() >= piece_bytes) flush(Z_NO_FLUSH);
  }

  void finish() { flush(Z_FINISH); }

 private:
  void flush(int mode) {
    gzip_ ? deflate_pending(mode) : file_.write(pending_);
    pending_.clear();
  }

  void deflate_pending(int mode) {
    stream_.next_in = reinterpret_cast<const Bytef*>(pending_.data());
    stream_.avail_in = static_cast<uInt>(pending_.size());
    std::string packed(piece_bytes, '\0');
    do {
      stream_.next_out = reinterpret_cast<Bytef*>(packed.data());
      stream_.avail_out = piece_bytes;
      deflate(&stream_, mode);
      file_.write({packed.data(), piece_bytes - stream_.avail_out});
    } while (stream_.avail_out == 0);
  }

  OutputFile& file_;
  bool gzip_;
  z_stream stream_ = {};
  std::string pending_;
};

/// Calls write(stem, sink), where the stem is the path without any .gz, and returns its warnings.
template <class Write>
std::vector<std::string> write_file(const std::string& path, Write write) {
  std::string_view stem = path;
  const bool gzip = take_extension(stem, ".gz");
  OutputFile file(path);
  Packer packer(file, gzip);
  std::vector<std::string> warnings =
      write(stem, [&](std::string_view text) { packer.write(text); });
  packer.finish();
  file.commit();
  for (std::string& warning : warnings) warning.insert(0, printable(path) + ": ");
  return warnings;
}

/// A file gets each number's double, which may not be the number that is kept for exact work.
std::optional<std::string> rounding_warning(const Model& model) {
  int count = 0;
  std::string first;
  for (const Literal& literal : model.literals) {
    exact::Rational number;
    for (const std::string& term : literal.terms) number += exact::parse_rational(term).value_or(0);
    const double rounded = exact::to_double(number);
    if (std::isfinite(rounded) && number == exact::from_double(rounded)) continue;
    if (count++ > 0) continue;
    const std::string text = literal.terms.size() == 1 ? literal.terms[0] : number.get_str();
    first = fmt::format("{} is written as {}", io::quote(text), rounded);
  }
  if (count == 0) return std::nullopt;
  return fmt::format("{} exact number{} rounded: {}", count, count == 1 ? " is" : "s are", first);
}

}  // namespace

std::vector<std::string> write_model(const std::string& path, const Model& model,
                                     const WriteOptions& options) {
  const Admitted admitted(model);
  const auto relaxed = options.keep_integers ? std::nullopt : relaxation_warning(model, "written");
  std::optional<Model> relaxation;
  if (relaxed) relaxation.emplace(admitted.model()).integer.clear();
  const Model& written = relaxation ? *relaxation : admitted.model();
  return write_file(path, [&](std::string_view stem, const io::TextSink& sink) {
    const bool is_exact = take_extension(stem, ".ine");
    std::vector<std::string> warnings = is_exact ? io::write_ine(written, sink)
                                        : take_extension(stem, ".lp")
                                            ? io::write_lp(written, sink)
                                            : io::write_mps(written, sink);
    if (relaxed) warnings.push_back(*relaxed + ", since keep_integers is not set");
    if (is_exact) return warnings;
    if (const auto rounded = rounding_warning(written)) warnings.push_back(*rounded);
    return warnings;
  });
}

std::vector<std::string> write_basis(const std::string& path, const Model& given,
                                     std::span<const BasisStatus> basis) {
  const Admitted admitted(given);
  const Model& model = admitted.model();
  if (std::ssize(basis) != model.columns() + model.rows() ||
      std::ranges::count(basis, BasisStatus::basic) != model.rows()) {
    throw InputError(
        "a basis needs a status for each column and each row, with as many basic ones as rows");
  }
  if (!is_of_a_vertex(model, basis)) {
    throw InputError("the basis is not that of a vertex: a nonbasic variable is off its bounds");
  }
  return write_file(path, [&](std::string_view stem, const io::TextSink& sink) {
    return take_extension(stem, ".highs") ? io::write_highs_basis(model, basis, sink)
                                          : io::write_mps_basis(model, basis, sink);
  });
}

}  // namespace circuitlp
