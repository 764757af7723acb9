# FindHDF5 searches HDF5_ROOT alone only if it is a CMake variable, and then falls back on nothing.
if(NOT HDF5_ROOT AND NOT "$ENV{HDF5_ROOT}" STREQUAL "")
  set(HDF5_ROOT "$ENV{HDF5_ROOT}" CACHE PATH "Where the parallel HDF5 is installed")
endif()

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 COMPONENTS C)

string(CONCAT hdf5_advice "Install the parallel library (libhdf5-openmpi-dev on Debian and Ubuntu) "
       "or set HDF5_ROOT to one built with --enable-parallel, and use a new build folder.")
if(NOT HDF5_FOUND AND HDF5_ROOT)
  message(FATAL_ERROR "There is no HDF5 under HDF5_ROOT=${HDF5_ROOT}. ${hdf5_advice}")
elseif(NOT HDF5_FOUND)
  message(FATAL_ERROR "HDF5 was not found. ${hdf5_advice}")
elseif(NOT HDF5_IS_PARALLEL AND NOT HDF5_PROVIDES_PARALLEL)  # its name from version 2 on
  message(FATAL_ERROR "HDF5 is serial, but gyroflux writes its files with MPI. "
                      "This is the one in ${HDF5_INCLUDE_DIRS}. ${hdf5_advice}")
endif()
