find_package(CLI11 REQUIRED)

include(report/report.cmake)
file(GLOB app_sources CONFIGURE_DEPENDS *.cpp bench/*.cpp)
add_executable(circuitlp_app ${app_sources})
circuitlp_join_folders(circuitlp_app)
set_target_properties(circuitlp_app PROPERTIES OUTPUT_NAME circuitlp)
target_link_libraries(circuitlp_app PRIVATE circuitlp_report CLI11::CLI11 PkgConfig::circuitlp_gmp)
# Optimising the parser triples its time to compile, and gains nothing that a user could notice.
set_source_files_properties(main.cpp PROPERTIES
                            COMPILE_OPTIONS -O0
                            COMPILE_DEFINITIONS CIRCUITLP_VERSION="${PROJECT_VERSION}")
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # Symbols are bound at start-up, as Debian's hardening does, and not in the middle of a solve.
  target_link_options(circuitlp_app PRIVATE LINKER:-z,relro,-z,now)
endif()
