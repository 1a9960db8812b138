cmake_minimum_required(VERSION 3.21)
project(circuitlp VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Linear programming by steepest-descent circuit augmentation")

option(CIRCUITLP_BUILD_APP "Build the circuitlp command" ON)
option(CIRCUITLP_BUILD_TESTS "Build the tests" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# Without fused multiply-add, every processor takes the same walk.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off -fno-semantic-interposition)

find_package(PkgConfig REQUIRED)
pkg_check_modules(Clp REQUIRED IMPORTED_TARGET clp)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
add_library(circuitlp STATIC ${library_sources})
add_library(circuitlp::circuitlp ALIAS circuitlp)
target_compile_features(circuitlp PUBLIC cxx_std_20)
target_include_directories(circuitlp PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE src)
target_link_libraries(circuitlp PRIVATE PkgConfig::Clp fmt::fmt ZLIB::ZLIB
                      $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

if(CIRCUITLP_BUILD_APP AND EXISTS ${PROJECT_SOURCE_DIR}/app/CMakeLists.txt)
  add_subdirectory(app)
endif()
if(CIRCUITLP_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
