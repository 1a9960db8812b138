#pragma once

#include <memory>
#include <string>

#include "io/text/byte_source.hpp"

namespace circuitlp::io {

/// Gives the bytes of the member that is open. The limits on size hold for all members together.
/// Throws ReadFault.
class ZipArchive : public ByteSource {
 public:
  /// Whatever its letter case. False if there is no such member.
  virtual bool open(std::string_view name) = 0;
  /// Folders, and what systems and editors leave in them, do not count.
  virtual void open_only_member() = 0;
};

/// The archive is given whole, because its directory is at its end.
[[nodiscard]] std::unique_ptr<ZipArchive> open_zip(std::string archive);

}  // namespace circuitlp::io
