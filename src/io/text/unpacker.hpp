#pragma once

#include <memory>

#include "io/text/zip.hpp"

namespace circuitlp::io {

/// A file that is unpacked if it begins as gzip, bzip2, xz or zip does, within the limits on size.
class UnpackedSource : public ByteSource {
 public:
  /// The file as an archive if it is an .xlsx workbook, which read() would refuse; otherwise null.
  /// It must be called first, if at all.
  virtual ZipArchive* workbook() = 0;
};

[[nodiscard]] std::unique_ptr<UnpackedSource> unpacked(std::unique_ptr<ByteSource> source);

}  // namespace circuitlp::io
