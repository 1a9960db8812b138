# `make sanitize` builds and runs this. ThreadSanitizer sees only the code that was compiled for it,
# so what can run on a second thread is compiled again. The rest comes from the library.
add_compile_options(-O0 -fsanitize=thread)
add_link_options(-fsanitize=thread)

set(solver_sources ${library_sources})
list(FILTER solver_sources INCLUDE REGEX "/src/(base|engine|walk|jobs/(hybrid|solver))/")
list(FILTER solver_sources EXCLUDE REGEX "/src/(base/(clp|rational)|walk/oracle/paper_lp)/")
add_library(watched_solver OBJECT ${solver_sources})
circuitlp_like_library(watched_solver)

add_executable(test_threads threads_test.cpp)
target_include_directories(test_threads PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(test_threads PRIVATE watched_solver circuitlp GTest::gtest_main)
