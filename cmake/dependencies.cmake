# Finds what the library links. The build and the installed circuitlp-config.cmake both read this.
# Leaves in circuitlp_missing the Debian packages of whatever was not found.
set(circuitlp_missing "")

macro(circuitlp_need found package)
  if(NOT ${found})
    list(APPEND circuitlp_missing ${package})
  endif()
endmacro()

find_package(PkgConfig QUIET)
circuitlp_need(PKG_CONFIG_FOUND pkgconf)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(circuitlp_clp QUIET IMPORTED_TARGET clp)
  pkg_check_modules(circuitlp_gmp QUIET IMPORTED_TARGET gmpxx)
endif()
circuitlp_need(circuitlp_clp_FOUND coinor-libclp-dev)
circuitlp_need(circuitlp_gmp_FOUND libgmp-dev)

find_package(fmt QUIET)
circuitlp_need(fmt_FOUND libfmt-dev)
find_package(ZLIB QUIET)
circuitlp_need(ZLIB_FOUND zlib1g-dev)
