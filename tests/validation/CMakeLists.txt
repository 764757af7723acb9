# For test_mode_sums.py and test_bound_sweep.py.
foreach(name sum_sweep box_sweep)
  add_executable(${name} ${name}.cpp)
  target_compile_options(${name} PRIVATE -O1)
  target_link_libraries(${name} PRIVATE test_support)
endforeach()

add_pytest(validation_slice "${CMAKE_CURRENT_SOURCE_DIR};--quick")
