// Gives tests/test_formats_peers.py the library's readers and writers: convert_model FROM TO...

#include <cstdio>

#include "circuitlp/io.hpp"

int main(int count, char** arguments) {
  if (count < 3) return 2;
  try {
    const circuitlp::Model model = circuitlp::read_model(arguments[1]).model;
    for (int at = 2; at < count; ++at) circuitlp::write_model(arguments[at], model);
  } catch (const circuitlp::InputError& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
