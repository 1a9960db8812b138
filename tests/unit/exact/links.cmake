# LEMON's headers do not compile as C++20, so it stands behind a library of its own.
find_library(LEMON_LIBRARY lemon REQUIRED)
add_library(lemon_peer STATIC ${CMAKE_CURRENT_LIST_DIR}/lemon/peer.cpp)
set_target_properties(lemon_peer PROPERTIES CXX_STANDARD 17)
target_compile_options(lemon_peer PRIVATE -O0)
target_link_libraries(lemon_peer PRIVATE ${LEMON_LIBRARY})
target_link_libraries(test_${folder} PRIVATE lemon_peer)
