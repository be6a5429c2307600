add_executable(sandbox_probe probe.c)
heapvet_settings(sandbox_probe -O0)
set_target_properties(sandbox_probe PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

heapvet_test(sandbox LINK Boost::headers fmt::fmt LibArchive::LibArchive heapvet_seccomp
             DEPENDS sandbox_probe)
heapvet_sources(guards ${PROJECT_SOURCE_DIR}/cli/sandbox ${PROJECT_SOURCE_DIR}/cli/archive)
target_sources(test_sandbox PRIVATE ${guards} ${PROJECT_SOURCE_DIR}/cli/files.cpp
               ${PROJECT_SOURCE_DIR}/cli/text/decode.cpp)
target_compile_definitions(test_sandbox PRIVATE HEAPVET_C_COMPILER="${CMAKE_C_COMPILER}")
