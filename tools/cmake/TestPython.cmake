# A distribution's modules serve its own interpreter, which need not be the first on PATH.
if(NOT GYROFLUX_PYTHON)
  string(REPLACE ":" ";" folders "$ENV{PATH}:/usr/bin")
  foreach(folder IN LISTS folders)
    execute_process(COMMAND ${folder}/python3 -c "import h5py, pytest"
                    RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
    if(NOT failed)
      set(GYROFLUX_PYTHON ${folder}/python3 CACHE FILEPATH "A Python with h5py and pytest" FORCE)
      break()
    endif()
  endforeach()
endif()
if(NOT GYROFLUX_PYTHON)
  message(WARNING "No python3 imports h5py and pytest, so the end-to-end tests will fail. "
                  "Install them, or set GYROFLUX_PYTHON.")
  set(GYROFLUX_PYTHON python3)
endif()

# Runs pytest on a file or folder, with the built executable and the module beside it.
function(add_pytest name path)
  add_test(NAME ${name} COMMAND ${GYROFLUX_PYTHON} -B -m pytest -q -p no:cacheprovider ${path})
  set_tests_properties(${name} PROPERTIES TIMEOUT 1500 ENVIRONMENT
    "GYROFLUX_EXECUTABLE=$<TARGET_FILE:gyroflux>;GYROFLUX_MPIRUN=${MPIEXEC_EXECUTABLE}")
endfunction()
