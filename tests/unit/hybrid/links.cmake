find_library(GLPK_LIBRARY glpk REQUIRED)
target_link_libraries(test_${folder} PRIVATE ${GLPK_LIBRARY})
