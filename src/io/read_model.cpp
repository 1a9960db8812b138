#include "io/readers.hpp"

namespace circuitlp {

ModelFile io::read_model(LineReader& lines, const ReadOptions& options) {
  return lines.locating_faults([&] {
    if (!lines.next()) lines.fail("the file is empty");
    lines.put_back();
    return read_mps(lines, options);
  });
}

ModelFile read_model(const std::string& path, const ReadOptions& options) {
  io::LineReader lines(path);
  return io::read_model(lines, options);
}

}  // namespace circuitlp
