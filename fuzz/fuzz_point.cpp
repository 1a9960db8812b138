// Feeds the point reader.

#include <cstdint>

#include "any_point.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  check_any_point({reinterpret_cast<const char*>(data), size});
  return 0;
}
