# The processes that a subject runs in, and the sandbox that the command starts them in.
heapvet_may_include(base invariants allocators harness labs
    ORDER machine sandbox protocol lines module driver/watch driver/jobs driver
          preload/native preload/trial preload/shim)

add_library(heapvet_protocol STATIC protocol/message.cpp)
heapvet_settings(heapvet_protocol -O1)
target_link_libraries(heapvet_protocol PUBLIC heapvet_harness PRIVATE nlohmann_json::nlohmann_json)

# The command's side.
heapvet_sources(sources sandbox)
add_library(heapvet_host STATIC ${sources})
heapvet_settings(heapvet_host -O1)
target_link_libraries(heapvet_host PUBLIC heapvet_base heapvet_protocol heapvet_seccomp)

heapvet_sources(sources lines)
add_executable(heapvet_lines ${sources})
heapvet_settings(heapvet_lines -O1)
target_link_libraries(heapvet_lines PRIVATE heapvet_base heapvet_protocol heapvet_dw)
target_link_options(heapvet_lines PRIVATE LINKER:--as-needed)
set_target_properties(heapvet_lines PROPERTIES OUTPUT_NAME lines
                      RUNTIME_OUTPUT_DIRECTORY ${HEAPVET_LIBEXEC_DIR})

heapvet_sources(module_sources module)
add_subdirectory(driver)
add_subdirectory(preload)
