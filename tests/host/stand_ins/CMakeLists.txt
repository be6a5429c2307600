# The stand-ins have libc's names, so the tests load them as a module that keeps to itself.
file(GLOB stand_ins CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/labs/runtime/*.c)
list(FILTER stand_ins EXCLUDE REGEX "/strings\\.c$")
add_library(stand_ins MODULE ${stand_ins})
heapvet_settings(stand_ins -O0)
target_compile_options(stand_ins PRIVATE -U_FORTIFY_SOURCE -fno-builtin)
target_link_options(stand_ins PRIVATE -nostartfiles LINKER:-Bsymbolic)
set_target_properties(stand_ins PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)

add_library(watching_host OBJECT)
foreach(source module/host module/module driver/watch/callbacks driver/watch/watch
               driver/watch/watching_host)
  target_sources(watching_host PRIVATE ${PROJECT_SOURCE_DIR}/host/${source}.cpp)
endforeach()
heapvet_settings(watching_host -O0)
target_link_libraries(watching_host PUBLIC heapvet_harness ${CMAKE_DL_LIBS})
set_target_properties(watching_host PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

heapvet_test(stand_ins LINK watching_host DEPENDS stand_ins)
target_compile_definitions(test_stand_ins PRIVATE HEAPVET_STAND_INS="$<TARGET_FILE:stand_ins>")
target_link_options(test_stand_ins PRIVATE "LINKER:--export-dynamic-symbol=heapvet_*")
