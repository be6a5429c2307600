#!/usr/bin/env bash
# Exports, as CC and CXX, the compilers of a build tree. Usage: source compilers.sh BUILD

compiler_of() {
  sed -n "s/^set(CMAKE_$2_COMPILER \"\(.*\)\")\$/\1/p" "$1"/CMakeFiles/*/"CMake$2Compiler.cmake" | head -n 1
}

CC=$(compiler_of "$1" C)
CXX=$(compiler_of "$1" CXX)
export CC CXX
