heapvet_may_include(invariants harness variants driver preload)

# An object library, because commands and formats register themselves from their own files.
heapvet_sources(sources)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(heapvet_cli OBJECT ${sources} ${PROJECT_SOURCE_DIR}/driver/protocol.cpp)
heapvet_settings(heapvet_cli -O1)
target_link_libraries(heapvet_cli PUBLIC heapvet_harness Boost::headers nlohmann_json::nlohmann_json
    tomlplusplus::tomlplusplus LibArchive::LibArchive heapvet_seccomp)

add_executable(heapvet main.cpp)
heapvet_settings(heapvet -O0)
target_compile_definitions(heapvet PRIVATE HEAPVET_VERSION="${PROJECT_VERSION}")
target_link_libraries(heapvet PRIVATE heapvet_cli CLI11::CLI11)
set_target_properties(heapvet PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${HEAPVET_BIN_DIR})
add_dependencies(heapvet heapvet_driver heapvet_variants_module)

# Each subfolder's files.cmake adds what it needs at run time.
file(GLOB extras CONFIGURE_DEPENDS */files.cmake)
foreach(extra IN LISTS extras)
  include(${extra})
endforeach()

# All that the command can use at run time.
add_custom_target(command)
add_dependencies(command heapvet)
if(TARGET heapvet_driver_i386)
  add_dependencies(command heapvet_driver_i386)
endif()
