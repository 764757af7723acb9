# Each source file is one benchmark program: build/benchmarks/<name>.
file(GLOB programs CONFIGURE_DEPENDS *.cpp)
foreach(program ${programs})
  get_filename_component(name ${program} NAME_WE)
  add_executable(benchmark_${name} ${program})
  target_link_libraries(benchmark_${name} PRIVATE gyroflux_parallel test_support)
  set_target_properties(benchmark_${name} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/benchmarks)
endforeach()

target_link_libraries(benchmark_kernel PRIVATE plain_solver)
target_compile_options(benchmark_kernel PRIVATE -ffp-contract=fast)
target_link_libraries(benchmark_scaling PRIVATE Eigen3::Eigen)
