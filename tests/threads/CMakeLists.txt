# `make sanitize` builds and runs this. ThreadSanitizer sees only the code that was compiled for it,
# so the solver is compiled again, without the files and the jobs that it does not call.
add_compile_options(-O0 -fsanitize=thread)
add_link_options(-fsanitize=thread)

set(solver_sources ${library_sources})
list(FILTER solver_sources EXCLUDE REGEX "/src/(io|jobs/(verify|conflict|frontier|circuits|decomposition|enumeration|exact))/")
add_library(watched_solver OBJECT ${solver_sources} ${PROJECT_SOURCE_DIR}/src/io/text/number.cpp
            ${PROJECT_SOURCE_DIR}/src/io/text/words.cpp ${PROJECT_SOURCE_DIR}/src/io/text/encoding.cpp)
target_include_directories(watched_solver PUBLIC ${PROJECT_SOURCE_DIR}/include
                           PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(watched_solver PRIVATE PkgConfig::circuitlp_clp PkgConfig::circuitlp_gmp fmt::fmt
                      Eigen3::Eigen)
circuitlp_join_folders(watched_solver)
# Otherwise clang-tidy would check each of these files twice.
set_target_properties(watched_solver PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

add_executable(test_threads threads_test.cpp)
target_include_directories(test_threads PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(test_threads PRIVATE watched_solver GTest::gtest_main)
