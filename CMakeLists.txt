cmake_minimum_required(VERSION 3.22)
project(gyroflux VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Gravitational waves of a spinning body orbiting a black hole")

option(GYROFLUX_WERROR "Treat compiler warnings as errors" OFF)
option(GYROFLUX_TESTS "Build the tests and the benchmarks" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-Wall -Wextra -Wpedantic $<$<BOOL:${GYROFLUX_WERROR}>:-Werror>)

include(tools/cmake/Dependencies.cmake)
add_subdirectory(src)
if(GYROFLUX_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(tools/benchmarks)
endif()
