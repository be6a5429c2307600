# heapvet_add_allocator(NAME SOURCES file... [LINK target...] [CORPUS folder])
#
# SOURCES are the allocator's and its adapter's; they are compiled with ASan, UBSan and coverage.
# Adds the programs fuzz_NAME and properties_NAME, and the tests NAME_fuzz, NAME_properties and,
# once the folder (by default corpus/NAME) holds a file, NAME_corpus.
function(heapvet_add_allocator name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" CORPUS "SOURCES;LINK")
  if(NOT ARG_SOURCES OR ARG_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "Usage: heapvet_add_allocator(NAME SOURCES file... [LINK target...] [CORPUS folder])")
  endif()
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  foreach(language C CXX)
    if(language IN_LIST languages AND NOT CMAKE_${language}_COMPILER_ID STREQUAL Clang)
      message(FATAL_ERROR "libFuzzer needs Clang, and ${CMAKE_${language}_COMPILER} is not. "
                          "Configure a fresh build folder with CC=clang CXX=clang++.")
    endif()
  endforeach()
  if(NOT ARG_CORPUS)
    set(ARG_CORPUS corpus/${name})
  endif()
  get_filename_component(corpus ${ARG_CORPUS} ABSOLUTE)

  add_library(${name}_subject OBJECT ${ARG_SOURCES})
  target_compile_definitions(${name}_subject PRIVATE HEAPVET_SUBJECT_NAME="${name}")
  target_compile_options(${name}_subject PRIVATE -g -fno-omit-frame-pointer)
  target_link_libraries(${name}_subject PUBLIC heapvet::adapter heapvet::instrumented ${ARG_LINK})

  add_executable(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE ${name}_subject heapvet::fuzz_target)
  add_test(NAME ${name}_fuzz COMMAND fuzz_${name} -seed=1 -runs=3000 -max_len=400 -timeout=25)

  file(GLOB_RECURSE inputs CONFIGURE_DEPENDS ${corpus}/*)
  if(inputs)
    add_test(NAME ${name}_corpus COMMAND fuzz_${name} -runs=0 -timeout=25 ${corpus})
  endif()

  if(TARGET heapvet::properties)
    add_executable(properties_${name})
    target_link_libraries(properties_${name} PRIVATE ${name}_subject heapvet::properties)
    add_test(NAME ${name}_properties COMMAND properties_${name})
  else()
    message(STATUS "heapvet: no properties for ${name}, as rapidcheck or Boost.Test is missing")
  endif()
endfunction()
