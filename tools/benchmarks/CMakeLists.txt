# Each source file is one benchmark program: build/benchmarks/<name>.
file(GLOB programs CONFIGURE_DEPENDS *.cpp)
foreach(program ${programs})
  get_filename_component(name ${program} NAME_WE)
  add_executable(benchmark_${name} ${program})
  target_link_libraries(benchmark_${name} PRIVATE gyroflux_parallel test_support)
  set_target_properties(benchmark_${name} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/benchmarks)
endforeach()

# What python_calls.py compares the package with.
add_library(benchmark_library_calls MODULE library_calls/library_calls.cpp)
target_link_libraries(benchmark_library_calls PRIVATE gyroflux_core)
set_target_properties(benchmark_library_calls PROPERTIES
  PREFIX "" OUTPUT_NAME library_calls LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/benchmarks)

target_link_libraries(benchmark_kernel PRIVATE plain_solver)
target_compile_options(benchmark_kernel PRIVATE -ffp-contract=fast)
target_link_libraries(benchmark_scaling PRIVATE Eigen3::Eigen)
target_link_libraries(benchmark_fit_bound_cost PRIVATE Eigen3::Eigen)
