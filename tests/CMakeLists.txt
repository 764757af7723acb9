find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC gyroflux_core)
set_source_files_properties(support/reference_table.cpp PROPERTIES
  COMPILE_DEFINITIONS GYROFLUX_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")

# The test programs of one layer share what they link, and their precompiled headers.
function(add_test_layer name)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_compile_options(${name} PUBLIC $<$<NOT:$<CONFIG:Debug>>:-O1>)
  target_link_libraries(${name} PUBLIC test_support GTest::gtest ${ARGN})
  precompile(${name} PRIVATE ${test_headers})
endfunction()

# Open MPI and PETSc keep memory until the process ends.
set(mpi_test_environment ASAN_OPTIONS=detect_leaks=0)

# One GoogleTest program per folder, from its *_test.cpp files and any further arguments.
function(add_folder_test folder layer)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/*_test.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_test ${sources} ${ARGN})
  target_link_libraries(${folder}_test PRIVATE ${layer} GTest::gtest_main)
  precompile(${folder}_test REUSE_FROM ${layer})
  add_test(NAME ${folder} COMMAND ${folder}_test)
  set_tests_properties(${folder} PROPERTIES LABELS unit)
  if(layer STREQUAL "parallel_tests")
    set_tests_properties(${folder} PROPERTIES ENVIRONMENT ${mpi_test_environment})
  endif()
endfunction()

if(GYROFLUX_PCH)
  set(CMAKE_POSITION_INDEPENDENT_CODE OFF)  # CMake's flag differs between libraries and programs
endif()

add_test_layer(core_tests Eigen3::Eigen Boost::headers)
foreach(folder ${core_folders})
  add_folder_test(${folder} core_tests)
endforeach()

add_test_layer(serial_tests gyroflux_serial)
foreach(folder input results rows)
  add_folder_test(${folder} serial_tests)
endforeach()

if(NOT GYROFLUX_PARALLEL)
  return()
endif()

add_test_layer(parallel_tests gyroflux_parallel)
foreach(folder parallel storage time_domain campaign)
  add_folder_test(${folder} parallel_tests)
endforeach()

# One test per tests/cli/test_*.py; they run the real executable.
file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(file ${cli_tests})
  get_filename_component(name ${file} NAME_WE)
  string(REPLACE "test_" "cli_" name ${name})
  add_pytest(${name} ${file})
endforeach()
add_subdirectory(evolution)
add_subdirectory(validation)
add_pytest(install ${CMAKE_CURRENT_SOURCE_DIR}/install)
add_pytest(python ${CMAKE_CURRENT_SOURCE_DIR}/python)
