# Chooses a Clang that has its sanitizer runtimes, unless the user chose a compiler: the one that
# every push is tested with, or else the newest. ci/toolchain.sh reads the next line.
set(HEAPVET_TESTED_CLANG 19)

if(NOT DEFINED CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
  set(versions ${HEAPVET_TESTED_CLANG})
  foreach(version RANGE 30 15 -1)
    list(APPEND versions ${version})
  endforeach()
  foreach(version IN LISTS versions)
    find_program(candidate clang-${version} NO_CACHE)
    if(candidate)
      execute_process(COMMAND ${candidate} -print-resource-dir
                      OUTPUT_VARIABLE resources OUTPUT_STRIP_TRAILING_WHITESPACE)
      file(GLOB fuzzer_runtime "${resources}/lib/*/libclang_rt.fuzzer*.a")
      if(fuzzer_runtime)
        set(CMAKE_C_COMPILER clang-${version})
        set(CMAKE_CXX_COMPILER clang++-${version})
        break()
      endif()
    endif()
    unset(candidate)
  endforeach()
elseif(CMAKE_CXX_COMPILER MATCHES "clang\\+\\+[^/]*$" AND NOT DEFINED CMAKE_C_COMPILER
       AND NOT DEFINED ENV{CC})
  # A project in C++ alone has chosen no C compiler, and ours builds the submissions.
  string(REGEX REPLACE "clang\\+\\+([^/]*)$" "clang\\1" CMAKE_C_COMPILER ${CMAKE_CXX_COMPILER})
endif()
