# heapvet_test(NAME [SANITIZE] [LINK target...] [DEPENDS target...]):
# one Boost.Test program, test_NAME, from the .cpp files of the current folder.
function(heapvet_test name)
  cmake_parse_arguments(ARG SANITIZE "" "LINK;DEPENDS" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  heapvet_settings(test_${name} -O0)
  target_compile_options(test_${name} PRIVATE -Wno-conversion -Wno-sign-compare)
  target_link_libraries(test_${name} PRIVATE heapvet_test_support ${ARG_LINK})
  set_target_properties(test_${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  if(ARG_SANITIZE)
    target_compile_options(test_${name} PRIVATE ${HEAPVET_SANITIZE})
    target_link_options(test_${name} PRIVATE ${HEAPVET_SANITIZE})
  endif()
  if(ARG_DEPENDS)
    add_dependencies(test_${name} ${ARG_DEPENDS})
  endif()
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

# heapvet_measurement(NAME): a program, from NAME.cpp, that runs the command on the samples.
function(heapvet_measurement name)
  add_executable(${name} ${name}.cpp ${PROJECT_SOURCE_DIR}/tests/support/command.cpp)
  heapvet_settings(${name} -O0)
  target_compile_definitions(${name} PRIVATE HEAPVET_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                             HEAPVET_BUILD_DIR="${PROJECT_BINARY_DIR}")
  target_link_libraries(${name} PRIVATE heapvet_samples nlohmann_json::nlohmann_json fmt::fmt)
  set_target_properties(${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  add_dependencies(${name} heapvet)
endfunction()
