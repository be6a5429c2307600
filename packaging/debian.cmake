# dpkg-shlibdeps finds the shared libraries. What the command runs, and what the library's users
# compile against, is listed here.

set(clang ${HEAPVET_CLANG_VERSION})
set(depends clang-${clang} lld-${clang} g++ libfmt-dev)
if(with_properties)
  list(APPEND depends librapidcheck-dev libboost-test-dev)
endif()
if(TARGET heapvet_driver_i386)
  list(APPEND depends g++-multilib qemu-user)
endif()
# Older releases keep the sanitizers' runtimes in a package that Clang itself depends on.
execute_process(COMMAND dpkg-query --show libclang-rt-${clang}-dev
                RESULT_VARIABLE no_such_package OUTPUT_QUIET ERROR_QUIET)
if(NOT no_such_package)
  list(APPEND depends libclang-rt-${clang}-dev)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The heapvet project" CACHE STRING "The package's Maintainer field")
set(CPACK_PACKAGE_DESCRIPTION
    "Checks, fuzzes, grades and benchmarks memory allocators from their source,\nand proves each fault with a trace of a few calls. Includes a CMake library\nthat gives any allocator a fuzz target and properties.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/package)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS cmake)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS slurm-client)
include(CPack)
