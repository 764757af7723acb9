#pragma once

#include <mpi.h>

#include <filesystem>
#include <vector>

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/evolution/grid.hpp"
#include "gyroflux/kinds/path.hpp"
#include "gyroflux/request/parameters.hpp"
#include "gyroflux/storage/hdf5.hpp"

// The files that one evolution leaves; doc/output.md has their layout.
namespace gyroflux {

/// What a file holds the waves of.
struct WaveLabel {
  const Case& task;
  GridSpec grid;
};

/// The multipoles of r psi4 and of the strain at scri, sample by sample, from lowest_l(m) up.
struct Waveform {
  std::vector<double> u;
  std::vector<Complex> psi4;
  std::vector<Complex> strain;
  double settled_from = missing;  ///< the u from which it is a fitted wave, and was not evolved
};

/// One rank calls it. A waveform is final if it is that of its case's result.
void write_waveform(const std::filesystem::path& path, const Parameters& parameters,
                    const WaveLabel& label, const Waveform& waveform, bool is_final);

/// Collective.
void write_snapshot(MPI_Comm comm, const std::filesystem::path& path, const Parameters& parameters,
                    const WaveLabel& label, double tau, const BlockField& field);

/// The datasets `psi` and `pi`, ny x ntheta, of which each rank writes or reads its block.
void write_field(const Hdf5File& file, const GridSpec& grid, const BlockField& field);
BlockField read_field(const Hdf5File& file, const GridBlock& block);

}  // namespace gyroflux
