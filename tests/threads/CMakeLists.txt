# `make sanitize` builds and runs this. ThreadSanitizer sees only the code that was compiled for it,
# so the solver is compiled again, without the files and the exact arithmetic that it does not call.
set(solver_sources ${library_sources})
list(FILTER solver_sources EXCLUDE REGEX "/src/(io|exact)/[^/]*$")
add_executable(test_threads threads_test.cpp ${solver_sources})
target_include_directories(test_threads PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_compile_options(test_threads PRIVATE -O0 -fsanitize=thread)
target_link_options(test_threads PRIVATE -fsanitize=thread)
target_link_libraries(test_threads PRIVATE PkgConfig::circuitlp_clp fmt::fmt GTest::gtest_main)
