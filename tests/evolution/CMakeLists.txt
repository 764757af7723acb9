add_library(plain_solver STATIC plain_solver.cpp)
target_link_libraries(plain_solver PUBLIC test_support gyroflux_parallel)
# Spares the reference GCC's library call for each complex product, so that timing it is fair.
target_compile_options(plain_solver PRIVATE -O3 $<$<CXX_COMPILER_ID:GNU>:-ffinite-math-only>)

add_folder_test(evolution parallel_tests main.cpp)
target_link_libraries(evolution_test PRIVATE plain_solver Eigen3::Eigen)

add_test(NAME evolution_on_6_ranks
  COMMAND ${MPIEXEC_EXECUTABLE} -n 6 $<TARGET_FILE:evolution_test> --gtest_filter=Split.*)
set_tests_properties(evolution_on_6_ranks PROPERTIES PROCESSORS 2 LABELS unit ENVIRONMENT
  "${mpi_test_environment};OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_rmaps_base_oversubscribe=1;PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe")
