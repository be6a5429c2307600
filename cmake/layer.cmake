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
      $<$<BOOL:${HEAPVET_WERROR}>:-Werror>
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

# heapvet_may_include(LAYER...): stops the build if this folder includes any other layer.
function(heapvet_may_include)
  get_filename_component(self ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  set(allowed ${self} ${ARGN})
  file(GLOB_RECURSE files *.cpp *.hpp)
  foreach(file IN LISTS files)
    file(STRINGS ${file} includes REGEX "^#include \"[a-z]+/")
    foreach(line IN LISTS includes)
      string(REGEX REPLACE "^#include \"([a-z]+)/.*" "\\1" layer "${line}")
      if(NOT layer IN_LIST allowed)
        message(FATAL_ERROR "${file}: ${self}/ may not include ${layer}/")
      endif()
    endforeach()
  endforeach()
endfunction()
