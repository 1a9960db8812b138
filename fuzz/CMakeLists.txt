# A project of its own, built by fuzz/run: it needs Clang, and only the readers and writers.
cmake_minimum_required(VERSION 3.21)
project(circuitlp_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(root ${PROJECT_SOURCE_DIR}/..)
include(${root}/cmake/dependencies.cmake)
include(${root}/cmake/join.cmake)
find_package(nlohmann_json REQUIRED)

add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined
                    -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
add_link_options(-fsanitize=fuzzer,address,undefined)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/src/io/*.cpp ${root}/src/base/support/*.cpp
     ${root}/src/base/model/*.cpp)
list(FILTER sources EXCLUDE REGEX "/io/json/")
set(rational linear_system.cpp modular.cpp numbers.cpp rational_model.cpp)
list(TRANSFORM rational PREPEND ${root}/src/base/rational/)
add_library(formats STATIC ${sources} ${rational})
circuitlp_join_folders(formats)
target_include_directories(formats PUBLIC ${root}/include ${root}/src ${root}/tests)
target_link_libraries(formats PUBLIC fmt::fmt nlohmann_json::nlohmann_json ZLIB::ZLIB BZip2::BZip2
                      LibLZMA::LibLZMA PkgConfig::circuitlp_zip PkgConfig::circuitlp_gmp EXPAT::EXPAT)

foreach(format mps lp dimacs)
  add_executable(fuzz_${format} fuzz_model.cpp)
  target_compile_definitions(fuzz_${format} PRIVATE READER=read_${format})
  target_link_libraries(fuzz_${format} PRIVATE formats)
endforeach()
foreach(reader ine point workbook guess)
  add_executable(fuzz_${reader} fuzz_${reader}.cpp)
  target_link_libraries(fuzz_${reader} PRIVATE formats)
endforeach()
