#include "gyroflux/storage/nrar_file.hpp"

#include <fmt/format.h>

#include <map>

#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/input/stored_keys.hpp"
#include "gyroflux/results/bulk.hpp"
#include "gyroflux/rows/columns.hpp"
#include "gyroflux/storage/hdf5.hpp"
#include "gyroflux/storage/provenance.hpp"

namespace gyroflux {

bool write_nrar_file(const std::filesystem::path& path, const Row& total, double sample_every) {
  std::map<std::pair<int, int>, WaveMode> waves;
  const std::vector<int> modes = needed_m(total.catalog, total.orbit, total.rung);
  for (const int m : modes) {
    const CaseResult* result = find_case(total.catalog, {total.orbit, total.rung, m});
    if (result == nullptr || result->waves.empty() || result->bulk.is_dropped) return false;
    for (const WaveMode& wave : with_bulk(*result).waves) waves[{wave.l, wave.m}] = wave;
  }
  const std::vector<double> times = sample_times(total.result.emission, sample_every);

  Hdf5File file = Hdf5File::create(path);
  for (const auto& [key, value] : provenance()) file.set_text(std::string(key), value);
  file.set_text("request", stored_text(total.entry().request));
  file.set_text("modes", comma_separated(modes));
  file.set_text("status", std::string(name(total.result.status)));
  file.set_text("message", total.result.message);
  file.set_attribute("error_strain", total.result.emission.strain.error);
  {
    // In the numbering of GWFrames: an inertial frame, and the strain.
    const Hdf5Group group = file.create_group("Extrapolated_N2.dir");
    for (const char* flag : {"FrameType", "DataType", "RIsScaledOut", "MIsScaledOut"}) {
      group.set_attribute(flag, 1);
    }
    for (int l = 2; l <= waves.rbegin()->first.first; ++l) {
      for (int m = -l; m <= l; ++m) {
        const auto found = waves.find({l, m});
        std::vector<double> rows;
        for (const double u : times) {
          const Complex h = found != waves.end() ? found->second.at(found->second.strain, u) : 0;
          rows.insert(rows.end(), {u, h.real(), h.imag()});
        }
        group.write(fmt::format("Y_l{}_m{}.dat", l, m), rows, {times.size(), 3});
      }
    }
  }
  file.commit();
  return true;
}

}  // namespace gyroflux
