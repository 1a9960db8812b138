execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG QUIET)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "nanobind is missing. Run:\n  ${Python_EXECUTABLE} -m pip install nanobind")
endif()

include(${PROJECT_SOURCE_DIR}/app/report/report.cmake)
file(GLOB binding_sources CONFIGURE_DEPENDS src/*.cpp)
nanobind_add_module(_core STABLE_ABI NB_SUPPRESS_WARNINGS NB_DOMAIN circuitlp ${binding_sources})
circuitlp_join_folders(_core)
# nanobind names its own library after the ABI, which depends on the version of Python.
get_directory_property(nanobind_targets BUILDSYSTEM_TARGETS)
list(FILTER nanobind_targets INCLUDE REGEX "^nanobind")
foreach(target IN LISTS nanobind_targets)
  target_compile_options(${target} PRIVATE -w)
endforeach()
target_compile_definitions(_core PRIVATE CIRCUITLP_VERSION="${PROJECT_VERSION}")
target_link_libraries(_core PRIVATE circuitlp_report)
if(NOT APPLE)
  # With one exported symbol, nothing can clash with another solver in the same process.
  target_link_options(_core PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/src/exports.map)
endif()

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION circuitlp)
  return()
endif()

# Outside pip, build/python/circuitlp is the package: the extension, and links to the sources.
set(package ${CMAKE_CURRENT_BINARY_DIR}/circuitlp)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB package_files CONFIGURE_DEPENDS circuitlp/*.py circuitlp/*.pyi circuitlp/py.typed)
foreach(source IN LISTS package_files)
  cmake_path(GET source FILENAME name)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()
