# A user's project, written against an installation of 1.0.0.
cmake_minimum_required(VERSION 3.22)
project(clients C CXX)

find_package(heapvet 1.0.0 REQUIRED)
enable_testing()

add_subdirectory(adapter)
add_subdirectory(harness)
add_subdirectory(surface)
