find_package(GTest REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)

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
  add_test(NAME ${folder} COMMAND test_${folder})
endforeach()
# The longest program starts first, so that the others run beside it.
set_tests_properties(solver PROPERTIES COST 1000)
