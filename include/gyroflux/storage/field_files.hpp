#pragma once

#include <mpi.h>

#include <filesystem>
#include <vector>

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/evolution/grid.hpp"
#include "gyroflux/input/parameters.hpp"
#include "gyroflux/storage/hdf5.hpp"

// The files that one evolution leaves; doc/output.md has their layout.
namespace gyroflux {

/// What a file holds the waves of.
struct WaveLabel {
  CircularOrbit orbit;
  int m = 0;
  Grid grid;
};

/// The multipoles of r psi4 at scri, sample by sample, for l from lowest_l(m) up.
struct Waveform {
  std::vector<double> u;
  std::vector<Complex> psi4;
};

/// One rank calls it.
void write_waveform(const std::filesystem::path& path, const Parameters& parameters,
                    const WaveLabel& label, const Waveform& waveform);

/// Collective.
void write_snapshot(MPI_Comm comm, const std::filesystem::path& path, const Parameters& parameters,
                    const WaveLabel& label, double tau, const BlockField& field);

/// The datasets `psi` and `pi`, ny x ntheta, of which each rank writes or reads its block.
void write_field(const Hdf5File& file, const GridSpec& grid, const BlockField& field);
BlockField read_field(const Hdf5File& file, const GridBlock& block);

}  // namespace gyroflux
