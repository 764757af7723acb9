include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The library without MPI, as gyroflux::gyroflux.
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gyroflux)
set_target_properties(gyroflux_core PROPERTIES EXPORT_NAME gyroflux)
install(TARGETS gyroflux_core EXPORT gyrofluxTargets ARCHIVE COMPONENT library
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/installed.txt)
file(STRINGS include/installed.txt installed_headers REGEX "^[^#]")
foreach(line ${installed_headers})
  string(REGEX MATCH "^([^/]+)/[^ ]+" header "${line}")
  install(FILES include/gyroflux/${header}
          DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/gyroflux/${CMAKE_MATCH_1} COMPONENT library)
endforeach()
install(EXPORT gyrofluxTargets NAMESPACE gyroflux:: FILE gyrofluxConfig.cmake
        DESTINATION ${package_dir} COMPONENT library)
write_basic_package_version_file(gyrofluxConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/gyrofluxConfigVersion.cmake DESTINATION ${package_dir}
        COMPONENT library)

if(NOT GYROFLUX_PARALLEL)
  return()
endif()

# The installed program finds a PETSc or HDF5 outside the system's folders without LD_LIBRARY_PATH.
set_target_properties(gyroflux PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS gyroflux COMPONENT runtime)
install(DIRECTORY parfiles jobscripts DESTINATION ${CMAKE_INSTALL_DATADIR}/gyroflux
        USE_SOURCE_PERMISSIONS COMPONENT runtime)
install(DIRECTORY doc DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT runtime)
install(FILES README.md LICENSE CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR}
        COMPONENT runtime)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright COMPONENT runtime)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_VENDOR "The gyroflux developers")
set(CPACK_PACKAGE_CONTACT "The gyroflux developers" CACHE STRING "Maintainer of the package")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_PACKAGE_DESCRIPTION
    "Circular, eccentric and inclined orbits of a spinning body with their Teukolsky
fluxes, and waveforms from any path, from an MPI time-domain solver and a
frequency-domain solver. Includes a C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)  # mpirun, which no shared library reveals
include(CPack)
