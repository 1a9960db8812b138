# What `cmake --install` installs, and the Debian package that `cpack` makes of it.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/circuitlp)
install(TARGETS circuitlp EXPORT circuitlp-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/circuitlp TYPE INCLUDE)
install(EXPORT circuitlp-targets NAMESPACE circuitlp:: DESTINATION ${config_folder})
# A program written against one release keeps working with every later one.
write_basic_package_version_file(circuitlp-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/circuitlp-config.cmake cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/circuitlp-config-version.cmake
        DESTINATION ${config_folder})
file(RELATIVE_PATH pc_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/circuitlp.pc.in circuitlp.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/circuitlp.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
if(CIRCUITLP_BUILD_APP)
  install(TARGETS circuitlp_app)
endif()
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The circuitlp project" CACHE STRING "The package's Maintainer field")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The circuitlp command, and the C++ library with its headers.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The command runs without these, but a program that links the library needs them.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "pkgconf, coinor-libclp-dev, libfmt-dev, libgmp-dev, zlib1g-dev, \
libbz2-dev, liblzma-dev, libminizip-dev, libexpat1-dev")
include(CPack)
