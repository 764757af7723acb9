function(sources_in result)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB found CONFIGURE_DEPENDS ${patterns})
  set(${result} ${found} PARENT_SCOPE)
endfunction()

# Orbits and the frequency-domain solver: plain C++, for other programs to link.
sources_in(core_sources ${core_folders})
add_library(gyroflux_core STATIC ${core_sources})
target_include_directories(gyroflux_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
add_library(gyroflux::gyroflux ALIAS gyroflux_core)
target_compile_features(gyroflux_core PUBLIC cxx_std_20)
target_link_libraries(gyroflux_core PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen>
                                            $<BUILD_INTERFACE:Boost::headers>)
target_compile_options(gyroflux_core PRIVATE $<$<CONFIG:Release>:${core_optimisation}>)
precompile(gyroflux_core PRIVATE ${core_headers})

# A debug build compiles quickly, but the numerics would then crawl under the sanitizers.
if(GYROFLUX_SANITIZE)
  sources_in(evolution_sources evolution)
  set_property(SOURCE ${core_sources} ${evolution_sources} PROPERTY COMPILE_FLAGS
               $<$<CONFIG:Debug>:-O1>)
endif()

# From a request to its rows in the frequency domain, with no MPI, PETSc or HDF5.
sources_in(serial_sources ${serial_folders})
add_library(gyroflux_serial STATIC ${serial_sources})
target_link_libraries(gyroflux_serial
  PUBLIC gyroflux_core Boost::headers fmt::fmt
  PRIVATE yaml-cpp::yaml-cpp nlohmann_json::nlohmann_json)
target_compile_options(gyroflux_serial PRIVATE ${light_options})
precompile(gyroflux_serial PRIVATE ${program_headers})

if(NOT GYROFLUX_PARALLEL)
  return()
endif()

set(commit_source ${CMAKE_CURRENT_BINARY_DIR}/git_commit.cpp)
add_custom_target(gyroflux_commit BYPRODUCTS ${commit_source} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DSOURCE_DIR=${PROJECT_SOURCE_DIR} -DOUTPUT=${commit_source}
          -P ${PROJECT_SOURCE_DIR}/tools/cmake/WriteCommit.cmake)
set_property(SOURCE storage/provenance.cpp PROPERTY COMPILE_DEFINITIONS
  GYROFLUX_VERSION="${PROJECT_VERSION}" GYROFLUX_BUILD_TYPE="$<CONFIG>"
  GYROFLUX_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
  GYROFLUX_EIGEN_VERSION="${Eigen3_VERSION}" GYROFLUX_BOOST_VERSION="${Boost_VERSION}"
  GYROFLUX_YAML_VERSION="${yaml-cpp_VERSION}")

sources_in(parallel_sources ${parallel_folders})
add_library(gyroflux_parallel STATIC ${parallel_sources} ${commit_source})
add_dependencies(gyroflux_parallel gyroflux_commit)
target_link_libraries(gyroflux_parallel
  PUBLIC gyroflux_serial MPI::MPI_CXX PkgConfig::PETSC HDF5::HDF5
  PRIVATE Eigen3::Eigen ZLIB::ZLIB ${CMAKE_DL_LIBS})
precompile(gyroflux_parallel PRIVATE ${program_headers})
target_compile_options(gyroflux_parallel PRIVATE ${light_options})
# Rank zero spends its time in these, while all other ranks may be waiting.
set_source_files_properties(campaign/dispatcher.cpp campaign/farm_link.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CONFIG:Release>:-O2> SKIP_PRECOMPILE_HEADERS ON)
sources_in(hot_sources evolution)
set_source_files_properties(${hot_sources} PROPERTIES
  COMPILE_OPTIONS $<$<CONFIG:Release>:-O3> SKIP_PRECOMPILE_HEADERS ON)
# Every form of the loop must fuse the same multiply-adds. Clang's `on` assures it; GCC's fuses none.
set_property(SOURCE evolution/kernel.cpp APPEND PROPERTY COMPILE_OPTIONS
  -ffp-contract=$<IF:$<CXX_COMPILER_ID:GNU>,fast,on>)

sources_in(cli_sources cli)
add_executable(gyroflux ${cli_sources})
target_link_libraries(gyroflux PRIVATE gyroflux_parallel CLI11::CLI11)
precompile(gyroflux PRIVATE ${program_headers})
target_compile_options(gyroflux PRIVATE ${light_options})
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  target_link_options(gyroflux PRIVATE LINKER:--as-needed)
endif()
set_target_properties(gyroflux PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
