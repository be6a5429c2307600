# The labs are data, copied beside the command. The stand-ins for libc are prebuilt for each word
# size, so that checking a submission compiles little else.

file(GLOB_RECURSE lab_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM lab_files CMakeLists.txt)
list(TRANSFORM lab_files PREPEND ${HEAPVET_SHARE_DIR}/labs/ OUTPUT_VARIABLE copies)
foreach(file IN LISTS lab_files)
  add_custom_command(OUTPUT ${HEAPVET_SHARE_DIR}/labs/${file} DEPENDS ${file}
      COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/${file}
              ${HEAPVET_SHARE_DIR}/labs/${file})
endforeach()
add_custom_target(heapvet_labs ALL DEPENDS ${copies})

# A lab's files are merged by listing its folder, so a copy must not outlive its original.
file(GLOB_RECURSE stale ${HEAPVET_SHARE_DIR}/labs/*)
list(REMOVE_ITEM stale ${copies})
if(stale)
  file(REMOVE ${stale})
endif()

# heapvet_runtime(NAME BITS SOURCE...): libexec/heapvet/runtime/libNAMEBITS.a
function(heapvet_runtime name bits)
  set(target heapvet_runtime_${name}${bits})
  add_library(${target} STATIC ${ARGN})
  heapvet_settings(${target} -O1)
  target_compile_options(${target} PRIVATE -g0 -U_FORTIFY_SOURCE -fno-builtin -fno-inline
      -fno-optimize-sibling-calls -fno-delete-null-pointer-checks -fno-stack-protector
      -ffunction-sections -fdata-sections $<$<EQUAL:${bits},32>:-m32>)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name}${bits} UNITY_BUILD OFF
                        ARCHIVE_OUTPUT_DIRECTORY ${HEAPVET_LIBEXEC_DIR}/runtime)
  add_dependencies(heapvet_labs ${target})
endfunction()

set(word_sizes 64)
if(HEAPVET_HAS_I386)
  list(APPEND word_sizes 32)
endif()

file(GLOB system_sources CONFIGURE_DEPENDS runtime/*.c)
list(FILTER system_sources EXCLUDE REGEX "/strings\\.c$")
foreach(bits IN LISTS word_sizes)
  heapvet_runtime(system ${bits} ${system_sources})
  heapvet_runtime(strings ${bits} runtime/strings.c)
  heapvet_runtime(cxx ${bits} runtime/cxx.cpp)
endforeach()
