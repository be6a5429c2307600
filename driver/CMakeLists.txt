heapvet_may_include(invariants harness variants labs)

heapvet_sources(sources)
add_executable(heapvet_driver ${sources})
target_link_libraries(heapvet_driver PRIVATE heapvet_harness)
set_target_properties(heapvet_driver PROPERTIES OUTPUT_NAME driver)
heapvet_settings(heapvet_driver -O1)
# A subject calls these at every step.
set_source_files_properties(watch/callbacks.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                            COMPILE_OPTIONS "-O2;-momit-leaf-frame-pointer")
set(HEAPVET_DRIVERS heapvet_driver)

# The distribution's libraries are 64-bit only, so this one compiles everything that it uses.
if(HEAPVET_HAS_I386)
  heapvet_sources(below ${PROJECT_SOURCE_DIR}/invariants ${PROJECT_SOURCE_DIR}/harness)
  list(FILTER below EXCLUDE REGEX "/harness/(course_traces|workloads)/")
  add_library(heapvet_harness_i386 STATIC ${below})
  target_compile_options(heapvet_harness_i386 PUBLIC -m32)
  target_link_options(heapvet_harness_i386 PUBLIC -m32)
  target_link_libraries(heapvet_harness_i386 PUBLIC fmt::fmt-header-only)
  target_compile_definitions(heapvet_harness_i386 PUBLIC ${HEAPVET_FMT_HEADER_DEFINITIONS})
  heapvet_sources(workloads ${PROJECT_SOURCE_DIR}/harness/workloads)
  add_executable(heapvet_driver_i386 ${sources} ${workloads})
  target_link_libraries(heapvet_driver_i386 PRIVATE heapvet_harness_i386)
  set_target_properties(heapvet_driver_i386 PROPERTIES OUTPUT_NAME driver-i386)
  foreach(target heapvet_harness_i386 heapvet_driver_i386)
    heapvet_settings(${target} -O1)
    # Sizes are 64 bits wide in a trace; the Runner skips a call whose size does not fit.
    target_compile_options(${target} PRIVATE -Wno-conversion)
    set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endforeach()
  list(APPEND HEAPVET_DRIVERS heapvet_driver_i386)
endif()

foreach(driver IN LISTS HEAPVET_DRIVERS)
  target_link_libraries(${driver} PRIVATE nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
  target_link_options(${driver} PRIVATE "LINKER:--export-dynamic-symbol=heapvet_*"
      "LINKER:--export-dynamic-symbol=__asan_*" "LINKER:--export-dynamic-symbol=__wrap_*")
  set_target_properties(${driver} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${HEAPVET_LIBEXEC_DIR})
endforeach()

# Each subfolder's files.cmake adds what it needs to HEAPVET_DRIVERS.
file(GLOB extras CONFIGURE_DEPENDS */files.cmake)
foreach(extra IN LISTS extras)
  include(${extra})
endforeach()
