#include "gyroflux/storage/provenance.hpp"

#include <H5public.h>
#include <fmt/format.h>
#include <mpi.h>
#include <petscversion.h>

#include <array>

namespace gyroflux {
namespace {

std::string mpi_version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string full = text.data();
  return full.substr(0, full.find_first_of(",\n"));
}

std::string dotted(int major, int minor, int patch) {
  return fmt::format("{}.{}.{}", major, minor, patch);
}

}  // namespace

const char* version() { return GYROFLUX_VERSION; }

std::vector<std::pair<std::string, std::string>> provenance() {
  return {{"version", version()},
          {"commit", git_commit()},
          {"compiler", GYROFLUX_COMPILER},
          {"build_type", GYROFLUX_BUILD_TYPE},
          {"mpi", mpi_version()},
          {"petsc", dotted(PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR)},
          {"hdf5", dotted(H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE)},
          {"eigen", GYROFLUX_EIGEN_VERSION},
          {"boost", GYROFLUX_BOOST_VERSION},
          {"yaml_cpp", GYROFLUX_YAML_VERSION},
          {"fmt", dotted(FMT_VERSION / 10000, FMT_VERSION / 100 % 100, FMT_VERSION % 100)}};
}

}  // namespace gyroflux
