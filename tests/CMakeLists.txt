find_package(GTest REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)

# Most of the time to compile goes on the standard headers. ccache saves more, and cannot be used
# with precompiled ones.
set(common_headers <algorithm> <array> <chrono> <cmath> <functional> <map> <memory> <numeric>
                   <optional> <span> <stdexcept> <string> <vector> <fmt/core.h>)
if(CMAKE_CXX_COMPILER_LAUNCHER)
  set(common_headers "")
endif()
target_precompile_headers(circuitlp PRIVATE ${common_headers})

# For a target that compiles the library's sources again.
function(circuitlp_like_library target)
  foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS LINK_LIBRARIES INTERFACE_LINK_LIBRARIES
                   PRECOMPILE_HEADERS)
    get_property(value TARGET circuitlp PROPERTY ${property})
    set_property(TARGET ${target} PROPERTY ${property} ${value})
  endforeach()
  circuitlp_join_folders(${target})
  # Otherwise clang-tidy would check each of these files again.
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endfunction()

# One program for each folder under unit/. A folder's links.cmake adds what only it needs.
file(GLOB folders CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/*)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS unit/${folder}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  add_executable(test_${folder} ${sources})
  circuitlp_join_folders(test_${folder})
  target_include_directories(test_${folder} PRIVATE ${PROJECT_SOURCE_DIR}/src ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(test_${folder} PRIVATE CIRCUITLP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(test_${folder} PRIVATE -O0)  # halves the time to build the tests
  target_link_libraries(test_${folder} PRIVATE circuitlp fmt::fmt GTest::gtest_main ${GLPK_LIBRARY})
  include(${CMAKE_CURRENT_SOURCE_DIR}/unit/${folder}/links.cmake OPTIONAL)
  if(common_headers AND unit_folders)
    list(GET unit_folders 0 first)
    target_precompile_headers(test_${folder} REUSE_FROM test_${first})
  elseif(common_headers)
    target_precompile_headers(test_${folder} PRIVATE ${common_headers} <gtest/gtest.h>)
  endif()
  list(APPEND unit_folders ${folder})
  add_test(NAME ${folder} COMMAND test_${folder})
endforeach()
# The longest program starts first, so that the others run beside it.
set_tests_properties(solver PROPERTIES COST 1000)

add_subdirectory(sanitized EXCLUDE_FROM_ALL)
add_subdirectory(threads EXCLUDE_FROM_ALL)
