if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # Boost's own package file, since CMake's module is gone
endif()
include(${CMAKE_CURRENT_LIST_DIR}/Eigen.cmake)
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

find_package(yaml-cpp REQUIRED)
if(NOT TARGET yaml-cpp::yaml-cpp)  # its name from version 0.8 on
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()

if(GYROFLUX_PARALLEL)
  find_package(CLI11 REQUIRED)
  find_package(ZLIB REQUIRED)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS C CXX)
  include(${CMAKE_CURRENT_LIST_DIR}/ParallelHdf5.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/Petsc.cmake)
endif()
