# For test_mode_sums.py.
add_executable(sum_sweep sum_sweep.cpp)
target_compile_options(sum_sweep PRIVATE -O1)
target_link_libraries(sum_sweep PRIVATE test_support)

add_pytest(validation_slice "${CMAKE_CURRENT_SOURCE_DIR};--quick")
