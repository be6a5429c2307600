cmake_minimum_required(VERSION 3.22)
project(tiny_heap C CXX)

set(HEAPVET_GIT "" CACHE STRING "A git URL to fetch heapvet from, if it is not installed")
if(HEAPVET_GIT)
  include(FetchContent)
  FetchContent_Declare(heapvet GIT_REPOSITORY ${HEAPVET_GIT} GIT_TAG HEAD)
  FetchContent_MakeAvailable(heapvet)
else()
  find_package(heapvet 1 REQUIRED)
endif()

enable_testing()
heapvet_add_allocator(tiny_heap SOURCES tiny_heap.c adapter.cpp)
