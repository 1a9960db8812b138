# `make sanitize` builds and runs these. The library is compiled again, with assertions,
# AddressSanitizer and UBSan, and the unit tests' own objects are linked against it.
add_link_options(-fsanitize=address,undefined)

add_library(checked_library SHARED ${library_sources})
target_compile_options(checked_library PRIVATE -Og -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS
                       -fsanitize=address,undefined -fno-sanitize-recover=all)
# It calls its own copies of inline functions, and not the tests' unchecked ones.
target_link_options(checked_library PRIVATE LINKER:-Bsymbolic-functions)
circuitlp_like_library(checked_library)

add_custom_target(checked_tests)
foreach(folder IN LISTS unit_folders)
  add_executable(checked_${folder} $<TARGET_OBJECTS:test_${folder}>)
  get_target_property(libraries test_${folder} LINK_LIBRARIES)
  list(REMOVE_ITEM libraries circuitlp)
  target_link_libraries(checked_${folder} PRIVATE checked_library ${libraries})
  add_dependencies(checked_${folder} test_${folder})
  add_dependencies(checked_tests checked_${folder})
  add_test(NAME checked_${folder} COMMAND checked_${folder} CONFIGURATIONS checked)
  set_tests_properties(checked_${folder} PROPERTIES ENVIRONMENT CIRCUITLP_SWEEP=100)
endforeach()
set_tests_properties(checked_solver PROPERTIES COST 1000)
