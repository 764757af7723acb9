# Cached, because CMake may run again from a shell that lacks the environment of the first time.
set(PETSC_DIR "$ENV{PETSC_DIR}" CACHE PATH "Where PETSc is installed; empty to ask pkg-config")
set(PETSC_ARCH "$ENV{PETSC_ARCH}" CACHE STRING "The build inside PETSC_DIR, if it is a source tree")

find_package(PkgConfig REQUIRED)
set(petsc_module PETSc)
if(PETSC_DIR)
  # The file itself is named, so that a wrong PETSC_DIR cannot fall back on the system's PETSc.
  find_file(petsc_file NAMES PETSc.pc petsc.pc NO_CACHE NO_DEFAULT_PATH
            PATHS "${PETSC_DIR}/${PETSC_ARCH}" "${PETSC_DIR}"
            PATH_SUFFIXES lib/pkgconfig lib64/pkgconfig)
  if(NOT petsc_file)
    message(FATAL_ERROR "There is no PETSc under PETSC_DIR=${PETSC_DIR} with "
                        "PETSC_ARCH=${PETSC_ARCH}: lib/pkgconfig/PETSc.pc is missing.")
  endif()
  set(petsc_module "${petsc_file}")
endif()

# A changed PETSC_DIR must not pair its headers with the library that was found before.
foreach(library ${PETSC_LIBRARIES})
  unset(pkgcfg_lib_PETSC_${library} CACHE)
endforeach()
pkg_check_modules(PETSC IMPORTED_TARGET ${petsc_module})
if(NOT PETSC_FOUND)
  message(FATAL_ERROR "PETSc was not found. Install it (libpetsc-real-dev on Debian and Ubuntu) "
                      "or set PETSC_DIR, and PETSC_ARCH if it has one.")
endif()

find_file(petsc_settings petscconf.h HINTS ${PETSC_INCLUDE_DIRS} NO_CACHE)
if(petsc_settings)
  file(STRINGS "${petsc_settings}" unsuitable
       REGEX "define PETSC_(USE_COMPLEX|USE_REAL_(SINGLE|__FLOAT128|__FP16)|HAVE_MPIUNI) ")
  if(unsuitable)
    message(FATAL_ERROR "gyroflux needs a PETSc with MPI and real double-precision scalars, but "
                        "${petsc_settings} has: ${unsuitable}")
  endif()
endif()
