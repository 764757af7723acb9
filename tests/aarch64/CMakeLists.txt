# The library, the kernel and their tests, which need no compiled library of the target's.
cmake_minimum_required(VERSION 3.22)
project(gyroflux_cross LANGUAGES C CXX)
set(CMAKE_CXX_EXTENSIONS OFF)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
include(${root}/tools/cmake/Layers.cmake)

set(BUILD_GMOCK OFF CACHE BOOL "")
add_subdirectory(/usr/src/googletest googletest EXCLUDE_FROM_ALL)
add_compile_options(-Wall -Wextra -Wpedantic -Werror -Wno-psabi)

# Eigen and Boost are headers only, so the host's serve.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/host)
file(CREATE_LINK /usr/include/boost ${PROJECT_BINARY_DIR}/host/boost SYMBOLIC)
include_directories(SYSTEM /usr/include/eigen3 ${PROJECT_BINARY_DIR}/host)
include_directories(${root}/include ${root}/tests)

set(sources ${root}/src/evolution/kernel.cpp ${root}/src/evolution/instructions.cpp
            ${root}/src/evolution/discrete_operator.cpp)
set(tests ${root}/tests/evolution/stage_test.cpp)
foreach(folder math spacetime orbit source waves frequency support)
  file(GLOB found CONFIGURE_DEPENDS ${root}/src/${folder}/*.cpp)
  list(APPEND sources ${found})
  file(GLOB found CONFIGURE_DEPENDS ${root}/tests/${folder}/*.cpp)
  list(APPEND tests ${found})
endforeach()

add_library(product STATIC ${sources})
add_executable(all_tests ${tests})
target_compile_options(all_tests PRIVATE -O1)
target_compile_definitions(all_tests PRIVATE GYROFLUX_TEST_DATA="${root}/tests/data")
target_link_libraries(all_tests PRIVATE product gtest_main)
target_link_options(all_tests PRIVATE -static)

include(${root}/tools/cmake/PrecompiledHeaders.cmake)
precompile(product PRIVATE ${core_headers})
precompile(all_tests PRIVATE ${test_headers})
