# Read by find_package(circuitlp). Defines circuitlp::circuitlp.
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
if(circuitlp_missing)
  list(JOIN circuitlp_missing " " circuitlp_missing)
  set(circuitlp_FOUND FALSE)
  set(circuitlp_NOT_FOUND_MESSAGE
      "What it links is missing. On Debian, run as root:\n  apt-get install ${circuitlp_missing}")
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/circuitlp-targets.cmake)
