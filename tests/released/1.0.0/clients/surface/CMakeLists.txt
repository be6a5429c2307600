foreach(name adapter fuzz_engine fuzz_target harness heapvet instrumented invariants properties rig)
  if(NOT TARGET heapvet::${name})
    message(SEND_ERROR "The target heapvet::${name} is gone")
  endif()
endforeach()
add_test(NAME installed_command COMMAND heapvet::heapvet check tlsf --budget 1000)

# A client includes one header for what that header gave it, so the record is cut at each
# `#include <...>`.
file(GLOB records names-*.cpp templates.cpp)
foreach(record IN LISTS records)
  file(READ ${record} text)
  while(text MATCHES "^(.*)\n(#include <([^>]+)>.*)$")
    set(text "${CMAKE_MATCH_1}")
    string(APPEND uses_of_${CMAKE_MATCH_3} "${CMAKE_MATCH_2}\n")
  endwhile()
endforeach()

# To save time, one source takes a chain: each header follows only some that it included anyway.
file(STRINGS chains.txt chains)
set(sources "")
foreach(chain IN LISTS chains)
  separate_arguments(chain)
  list(GET chain -1 last)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${last}.cpp)
  file(WRITE ${source} "")
  foreach(header IN LISTS chain)
    file(APPEND ${source} "${uses_of_${header}}")
  endforeach()
  list(APPEND sources ${source})
endforeach()

add_executable(every_use main.cpp ${sources})
target_link_libraries(every_use PRIVATE heapvet::adapter heapvet::rig)
target_precompile_headers(every_use PRIVATE uses.hpp)
# An optimiser would drop the calls, and the linker would miss no definition.
target_compile_options(every_use PRIVATE -O0)
# The subclasses only declare what they override.
target_compile_options(every_use PRIVATE -Wno-undefined-internal)
