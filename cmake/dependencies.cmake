# Finds everything that the chosen parts include or link. What is missing is named all at once,
# with the Debian package that has it.

if(NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang OR CMAKE_CXX_COMPILER_VERSION VERSION_LESS 15)
  message(FATAL_ERROR "heapvet needs Clang 15 or later, and ${CMAKE_CXX_COMPILER} is "
      "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}. Install the package "
      "clang-${HEAPVET_TESTED_CLANG}, as ci/setup does, and configure again with --fresh.")
endif()
string(REGEX MATCH "^[0-9]+" HEAPVET_CLANG_VERSION ${CMAKE_CXX_COMPILER_VERSION})

set(heapvet_missing "")

# heapvet_need(FOUND WHAT PACKAGE): notes WHAT as missing, unless the variable FOUND is true.
macro(heapvet_need found what package)
  if(NOT ${found})
    string(APPEND heapvet_missing "\n  ${what} (package ${package})")
  endif()
endmacro()

# heapvet_need_package(NAME PACKAGE [argument of find_package...])
macro(heapvet_need_package name package)
  find_package(${name} ${ARGN} QUIET)
  heapvet_need(${name}_FOUND ${name} ${package})
endmacro()

# heapvet_need_c_library(NAME HEADER PACKAGE): the target heapvet_NAME, for libNAME.
macro(heapvet_need_c_library name header package)
  find_path(HEAPVET_${name}_HEADERS ${header})
  find_library(HEAPVET_${name}_LIBRARY ${name})
  if(HEAPVET_${name}_HEADERS AND HEAPVET_${name}_LIBRARY)
    add_library(heapvet_${name} INTERFACE)
    target_include_directories(heapvet_${name} SYSTEM INTERFACE ${HEAPVET_${name}_HEADERS})
    target_link_libraries(heapvet_${name} INTERFACE ${HEAPVET_${name}_LIBRARY})
  else()
    heapvet_need(FALSE lib${name} ${package})
  endif()
endmacro()

heapvet_need_package(fmt libfmt-dev)
# Clang 20 and later reject the compile-time checks inside the header-only forms of {fmt} 9 and 10.
# Our own format strings are still checked wherever they are compiled against the library.
set(HEAPVET_FMT_HEADER_DEFINITIONS "")
if(fmt_VERSION VERSION_LESS 11)
  set(HEAPVET_FMT_HEADER_DEFINITIONS FMT_CONSTEVAL=)
endif()

execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-resource-dir
                OUTPUT_VARIABLE resources OUTPUT_STRIP_TRAILING_WHITESPACE)
file(GLOB fuzzer_runtime "${resources}/lib/*/libclang_rt.fuzzer*.a")
if(NOT DEFINED ENV{LIB_FUZZING_ENGINE} AND NOT HEAPVET_FUZZING_ENGINE)
  heapvet_need(fuzzer_runtime "libFuzzer and the sanitizers" libclang-rt-${HEAPVET_CLANG_VERSION}-dev)
endif()

if(PROJECT_IS_TOP_LEVEL OR HEAPVET_BUILD_COMMAND)
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-prog-name=ld.lld
                  OUTPUT_VARIABLE linker OUTPUT_STRIP_TRAILING_WHITESPACE)
  find_program(lld ${linker} NO_CACHE)
  heapvet_need(lld "the linker lld" lld-${HEAPVET_CLANG_VERSION})
endif()

if(HEAPVET_BUILD_COMMAND)
  heapvet_need_package(Boost libboost-dev 1.74 CONFIG)
  heapvet_need_package(CLI11 libcli11-dev)
  heapvet_need_package(LibArchive libarchive-dev)
  heapvet_need_package(nlohmann_json nlohmann-json3-dev)
  heapvet_need_package(tomlplusplus libtomlplusplus-dev)
  heapvet_need_c_library(dw elfutils/libdw.h libdw-dev)
  heapvet_need_c_library(elf gelf.h libelf-dev)
  heapvet_need_c_library(seccomp seccomp.h libseccomp-dev)
  heapvet_need_c_library(xxhash xxhash.h libxxhash-dev)
  heapvet_need_c_library(yaml yaml.h libyaml-dev)
endif()

# Without these two the library has no properties, which only the tests cannot do without.
find_package(rapidcheck QUIET)
find_package(Boost CONFIG QUIET COMPONENTS unit_test_framework)
if(HEAPVET_BUILD_TESTS)
  heapvet_need(rapidcheck_FOUND rapidcheck librapidcheck-dev)
  heapvet_need(Boost_FOUND Boost.Test libboost-test-dev)
  heapvet_need_package(Threads libc6-dev)
endif()

if(heapvet_missing)
  message(FATAL_ERROR "These are missing; ci/setup installs them:${heapvet_missing}")
endif()

if(HEAPVET_BUILD_COMMAND)
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_FLAGS -m32)
  check_cxx_source_compiles("#include <string>\nint main() { return std::stoi(\"0\"); }"
                            HEAPVET_HAS_I386)
  unset(CMAKE_REQUIRED_FLAGS)
  if(NOT HEAPVET_HAS_I386)
    message(STATUS "heapvet: 32-bit submissions cannot be run without the package g++-multilib")
    unset(HEAPVET_HAS_I386 CACHE) # Ask again once it is installed.
  endif()
endif()
