find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC gyroflux_core)
set_source_files_properties(support/reference_table.cpp PROPERTIES
  COMPILE_DEFINITIONS GYROFLUX_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")

# One GoogleTest program per folder, from its *_test.cpp files.
function(add_folder_test folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(sources)
    add_executable(${folder}_test ${sources})
    target_compile_options(${folder}_test PRIVATE -O1)
    target_link_libraries(${folder}_test PRIVATE test_support ${ARGN})
    add_test(NAME ${folder} COMMAND ${folder}_test)
  endif()
endfunction()

foreach(folder math spacetime orbit source waves frequency)
  add_folder_test(${folder} GTest::gtest_main Eigen3::Eigen Boost::headers)
endforeach()
foreach(folder io campaign)
  add_folder_test(${folder} GTest::gtest_main gyroflux_parallel)
endforeach()

# One test per tests/cli/test_*.py; they run the real executable.
include(${PROJECT_SOURCE_DIR}/tools/cmake/TestPython.cmake)
file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(file ${cli_tests})
  get_filename_component(name ${file} NAME_WE)
  string(REPLACE "test_" "cli_" name ${name})
  add_pytest(${name} ${file})
endforeach()
add_subdirectory(evolution)
add_pytest(install ${CMAKE_CURRENT_SOURCE_DIR}/install)
add_pytest(python ${CMAKE_CURRENT_SOURCE_DIR}/python)
