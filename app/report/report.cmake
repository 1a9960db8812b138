# What people read of a result: its summary, its tables and its report. The command and the Python
# extension both link it.
include_guard(GLOBAL)
file(GLOB report_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
add_library(circuitlp_report STATIC ${report_sources})
circuitlp_join_folders(circuitlp_report)
target_include_directories(circuitlp_report PUBLIC ${PROJECT_SOURCE_DIR}/app ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(circuitlp_report PRIVATE CIRCUITLP_VERSION="${PROJECT_VERSION}")
target_link_libraries(circuitlp_report PUBLIC circuitlp fmt::fmt)
