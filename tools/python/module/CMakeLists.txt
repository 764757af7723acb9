# The module for the tests, from the libraries of this build: build/python/_library.so. pip builds
# its own, by ../setup.py.
find_program(Python3_EXECUTABLE ${GYROFLUX_PYTHON} NO_CACHE)
find_package(Python3 QUIET COMPONENTS Interpreter Development.Module)
find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h)
if(NOT Python3_FOUND OR NOT PYBIND11_INCLUDE_DIR)
  message(WARNING "Without the headers of Python and pybind11 (python3-dev and pybind11-dev) there "
                  "is no Python module, and its tests will fail.")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
Python3_add_library(gyroflux_module MODULE ${sources})
find_package(Threads REQUIRED)
target_link_libraries(gyroflux_module PRIVATE gyroflux_serial Threads::Threads)
target_include_directories(gyroflux_module SYSTEM PRIVATE ${PYBIND11_INCLUDE_DIR})
target_compile_options(gyroflux_module PRIVATE ${light_options})
set_target_properties(gyroflux_module PROPERTIES
  OUTPUT_NAME _library LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python
  CXX_VISIBILITY_PRESET hidden)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  target_link_options(gyroflux_module PRIVATE LINKER:--as-needed LINKER:--exclude-libs,ALL)
endif()
