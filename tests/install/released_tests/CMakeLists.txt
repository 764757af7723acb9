# The unit tests of the library in the folder TESTS, against the installed package.
cmake_minimum_required(VERSION 3.22)
project(released_tests LANGUAGES CXX)
find_package(gyroflux 1.1 REQUIRED)
find_package(GTest REQUIRED)
find_package(Boost REQUIRED)
include(../../../tools/cmake/Eigen.cmake)
include(../../../tools/cmake/Layers.cmake)
include(../../../tools/cmake/PrecompiledHeaders.cmake)

list(TRANSFORM core_folders REPLACE ".+" "${TESTS}/\\0/*_test.cpp" OUTPUT_VARIABLE patterns)
file(GLOB sources ${patterns} ${TESTS}/support/*.cpp)
add_executable(released_tests ${sources})
target_include_directories(released_tests PRIVATE ${TESTS})
target_compile_definitions(released_tests PRIVATE GYROFLUX_TEST_DATA="${TESTS}/data")
target_link_libraries(released_tests PRIVATE gyroflux::gyroflux GTest::gtest_main Eigen3::Eigen
                                             Boost::headers)
precompile(released_tests PRIVATE ${test_headers})
