add_executable(convert_model ${CMAKE_CURRENT_LIST_DIR}/tools/convert_model.cpp)
target_link_libraries(convert_model PRIVATE circuitlp)
add_dependencies(test_${folder} convert_model)
target_link_libraries(test_${folder} PRIVATE ZLIB::ZLIB)
