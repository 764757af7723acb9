# Reads src/layers.json, which pip's build reads too.
cmake_path(SET layers_file NORMALIZE ${CMAKE_CURRENT_LIST_DIR}/../../src/layers.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${layers_file})
file(READ ${layers_file} layers)

function(layer_list result target name)
  string(JSON array GET "${layers}" ${target} ${name})
  string(REGEX MATCHALL "[^][\", \n]+" items "${array}")
  set(${result} ${items} PARENT_SCOPE)
endfunction()

string(JSON CMAKE_CXX_STANDARD GET "${layers}" standard)
foreach(target core serial parallel)
  layer_list(${target}_folders ${target} folders)
endforeach()
foreach(target core serial)
  string(JSON ${target}_optimisation GET "${layers}" ${target} optimise)
  layer_list(${target}_headers ${target} precompile)
  list(TRANSFORM ${target}_headers REPLACE ".+" "<\\0>")
endforeach()

# At -O1, GCC takes the string of an empty std::variant for uninitialised.
set(light_options $<$<CONFIG:Release>:${serial_optimisation}>
                  $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
