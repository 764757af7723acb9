# Parsing the standard library takes most of the time of most files. ccache does better without
# precompiled headers, and Clang's build goes without them so that it finds missing includes.
# Without optimisation, GCC 12 cannot compile Eigen's prefetches after one.
option(GYROFLUX_PCH "Precompile headers, if the compiler is GCC and has no launcher" ON)
file(REAL_PATH "${CMAKE_CXX_COMPILER}" real_compiler)
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU" OR CMAKE_CXX_COMPILER_LAUNCHER
   OR real_compiler MATCHES "ccache$" OR CMAKE_BUILD_TYPE STREQUAL "Debug")
  set(GYROFLUX_PCH OFF)
endif()

# clang-tidy must see each file as it is written. After a plain -include it would try to read GCC's
# precompiled file, and it is the only one to define __clang_analyzer__.
if(GYROFLUX_PCH)
  set(CMAKE_CXX_COMPILE_OPTIONS_USE_PCH -Xpreprocessor -include -Xpreprocessor <PCH_HEADER>)
  string(APPEND CMAKE_PCH_PROLOGUE "\n#ifndef __clang_analyzer__")
  string(PREPEND CMAKE_PCH_EPILOGUE "#endif\n")
endif()

set(program_headers ${core_headers} ${serial_headers})
set(test_headers ${core_headers} <filesystem> <fstream> <random> <gtest/gtest.h>)

# Takes the arguments of target_precompile_headers.
function(precompile)
  if(GYROFLUX_PCH)
    target_precompile_headers(${ARGN})
  endif()
endfunction()
