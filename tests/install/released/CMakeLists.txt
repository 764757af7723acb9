# Programs written against the headers of version 1.0. They are frozen: if one no longer builds or
# passes, mend the library.
cmake_minimum_required(VERSION 3.22)
project(released LANGUAGES CXX)

find_package(gyroflux 1.0 REQUIRED)
add_executable(released main.cpp aggregates.cpp geometry.cpp orbits.cpp fluxes.cpp)
target_link_libraries(released PRIVATE gyroflux::gyroflux)

# Each header on its own, which takes half a minute.
if("$ENV{CI}")
  file(STRINGS headers.txt headers)
  foreach(header ${headers})
    string(MAKE_C_IDENTIFIER ${header} name)
    file(CONFIGURE OUTPUT ${name}.cpp CONTENT "#include <${header}>\n")
    target_sources(released PRIVATE ${PROJECT_BINARY_DIR}/${name}.cpp)
  endforeach()
endif()
