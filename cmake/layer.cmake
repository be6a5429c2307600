# Build settings shared by every target, and the include order between layers.

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  add_link_options(-fuse-ld=lld)
elseif(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 24)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# The build tree is laid out like an installation, so the command finds its files the same way.
set(HEAPVET_BIN_DIR ${PROJECT_BINARY_DIR}/bin)
set(HEAPVET_LIBEXEC_DIR ${PROJECT_BINARY_DIR}/libexec/heapvet)
set(HEAPVET_SHARE_DIR ${PROJECT_BINARY_DIR}/share/heapvet)
file(MAKE_DIRECTORY ${HEAPVET_SHARE_DIR})

set(HEAPVET_SANITIZE -fsanitize=address,undefined -fno-sanitize-recover=all)

# Makes every access and basic block call the driver; see docs/architecture.md.
set(HEAPVET_WATCH -fsanitize=kernel-address -fsanitize-coverage=trace-pc,no-prune
    "SHELL:-mllvm -asan-instrumentation-with-call-threshold=0" "SHELL:-mllvm -asan-opt=0"
    "SHELL:-mllvm -asan-stack=0" "SHELL:-mllvm -asan-globals=0" -DHEAPVET_WATCHED)

# heapvet_settings(TARGET [-O<level>]): warnings, optimisation (-O2 by default), the include root.
function(heapvet_settings target)
  set(level -O2 ${ARGN})
  list(GET level -1 level)
  target_compile_options(${target} PRIVATE ${level} -gline-tables-only -fno-omit-frame-pointer
      -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-missing-field-initializers
      # A switch that forgets a new operation or rule is a bug under any compiler.
      -Werror=switch $<$<BOOL:${HEAPVET_WERROR}>:-Werror>
      # Boost.Test's macros use __COUNTER__, which Clang 22 calls an extension.
      $<$<VERSION_GREATER_EQUAL:$<CXX_COMPILER_VERSION>,22>:-Wno-c2y-extensions>)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_features(${target} PUBLIC cxx_std_20)
endfunction()

# heapvet_sources(OUT [FOLDER...]): the .cpp files under the folders, by default the current one.
function(heapvet_sources out)
  set(folders ${ARGN})
  if(NOT folders)
    set(folders ${CMAKE_CURRENT_SOURCE_DIR})
  endif()
  list(TRANSFORM folders APPEND "/*.cpp")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folders})
  set(${out} ${sources} PARENT_SCOPE)
endfunction()

# heapvet_may_include(FOLDER... [ORDER SUBFOLDER...]): stops the build if this folder includes any
# other. ORDER lists the subfolders from the lowest up, with `.` for the folder's own files; each
# may include only those before it, so no two can include each other.
function(heapvet_may_include)
  cmake_parse_arguments(ARG "" "" ORDER ${ARGN})
  get_filename_component(self ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS *.cpp *.hpp)
  set(script ${PROJECT_SOURCE_DIR}/cmake/check_includes.cmake)
  add_custom_command(OUTPUT includes_checked DEPENDS ${files} ${script} VERBATIM
      COMMENT "Checking what ${self}/ includes"
      COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR} "-DOTHERS=${ARG_UNPARSED_ARGUMENTS}"
              "-DORDER=${ARG_ORDER}" -P ${script}
      COMMAND ${CMAKE_COMMAND} -E touch includes_checked)
  add_custom_target(heapvet_${self}_includes ALL DEPENDS includes_checked)
endfunction()

# heapvet_library(NAME [target to link...]): heapvet_NAME, from the current folder's sources.
function(heapvet_library name)
  heapvet_sources(sources)
  add_library(heapvet_${name} STATIC ${sources})
  heapvet_settings(heapvet_${name} -O1)
  target_link_libraries(heapvet_${name} PUBLIC ${ARGN})
endfunction()

# heapvet_share(FOLDER GLOB...): copies files that the command needs at run time.
function(heapvet_share folder)
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  foreach(file IN LISTS files)
    get_filename_component(name ${file} NAME)
    configure_file(${file} ${HEAPVET_SHARE_DIR}/${folder}/${name} COPYONLY)
  endforeach()
endfunction()
