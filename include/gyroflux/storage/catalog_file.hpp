#pragma once

#include <array>
#include <filesystem>
#include <string_view>
#include <utility>

#include "gyroflux/results/catalog.hpp"
#include "gyroflux/storage/hdf5_stamp.hpp"

// catalog.h5, whose layout doc/output.md gives.
namespace gyroflux {

inline constexpr FileFormat catalog_format{"gyroflux catalog", 1};

/// Replaces the file in one step.
void write_catalog(const std::filesystem::path& path, const Catalog& catalog);

/// Throws Hdf5Error if the file is damaged, and NewerFormatError if a later release wrote it.
Catalog read_catalog(const std::filesystem::path& path);

inline constexpr std::array<std::string_view, 3> stored_locator_names = {"r", "x", "isco"};

inline constexpr std::array<std::pair<const char*, double CircularOrbit::*>, 15>
    stored_orbit_fields = {{{"a", &CircularOrbit::a},
                            {"sigma", &CircularOrbit::sigma},
                            {"r", &CircularOrbit::r},
                            {"x", &CircularOrbit::x},
                            {"omega", &CircularOrbit::omega},
                            {"energy", &CircularOrbit::energy},
                            {"binding_energy", &CircularOrbit::binding_energy},
                            {"angular_momentum", &CircularOrbit::angular_momentum},
                            {"vt", &CircularOrbit::vt},
                            {"pt", &CircularOrbit::pt},
                            {"pphi", &CircularOrbit::pphi},
                            {"observer_t", &CircularOrbit::observer_t},
                            {"observer_phi", &CircularOrbit::observer_phi},
                            {"eob_radius", &CircularOrbit::eob_radius},
                            {"eob_pphi", &CircularOrbit::eob_pphi}}};
static_assert(sizeof(CircularOrbit) == (1 + stored_orbit_fields.size()) * sizeof(double),
              "a rerun computes from stored orbits, so every field must be listed above");

}  // namespace gyroflux
