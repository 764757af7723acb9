// Arrays come in as contiguous buffers, and go out as bytes.
#include "inspiral_calls.hpp"

#include <algorithm>
#include <span>
#include <stdexcept>
#include <vector>

#include "gyroflux/frequency/strain_spectrum.hpp"
#include "gyroflux/lanes/line_sum.hpp"
#include "gyroflux/orbit/virtual_elements.hpp"
#include "interpreter.hpp"

namespace py = pybind11;

namespace gyroflux {
namespace {

/// The records of a flat array, which the caller keeps alive.
template <class Record>
std::span<Record> records_of(const py::buffer& array) {
  const py::buffer_info info = array.request(!std::is_const_v<Record>);
  const auto bytes = static_cast<std::size_t>(info.size * info.itemsize);
  if (info.ndim != 1 || (info.size > 1 && info.strides[0] != info.itemsize) ||
      bytes % sizeof(Record) != 0)
    throw std::invalid_argument("an array does not hold whole records in one piece");
  return {static_cast<Record*>(info.ptr), bytes / sizeof(Record)};
}

template <class Record>
py::bytearray bytes_of(const std::vector<Record>& records) {
  return {reinterpret_cast<const char*>(records.data()), records.size() * sizeof(Record)};
}

struct Geodesic {
  double a;
  Elements elements;
};

py::bytearray separatrices(const py::buffer& geodesics) {
  std::vector<Elements> found;
  for (const auto& [a, shape] : records_of<const Geodesic>(geodesics))
    found.push_back(separatrix_and_slopes(a, shape.e, shape.cos_inclination));
  return bytes_of(found);
}

py::bytearray element_shifts(const py::buffer& drifting) {
  struct Drifting {
    Geodesic geodesic;
    Elements drift;
  };
  std::vector<ElementShift> found;
  for (const auto& [geodesic, drift] : records_of<const Drifting>(drifting))
    found.push_back(element_shift(geodesic.a, geodesic.elements, drift));
  return bytes_of(found);
}

/// A list of (modes, size, error).
py::list strain_spectra(const py::buffer& orbits, double tolerance, int threads,
                        const py::function& report) {
  struct Orbit {
    double a;
    Elements elements;
    double sigma, virtual_spin;  ///< one of them is zero
  };
  const std::span wanted = records_of<const Orbit>(orbits);
  std::vector<StrainSpectrum> spectra(wanted.size());
  attend(threads, report, [&](const Attended& work) {
    work.total = wanted.size();
    work.workers.for_each(wanted.size(), [&](std::size_t i) {
      const auto& [a, own, sigma, virtual_spin] = wanted[i];
      const BoundSearch search = find_bound_orbit({.a = a,
                                                   .sigma = sigma,
                                                   .value = own.p,
                                                   .e = own.e,
                                                   .cos_inclination = own.cos_inclination});
      if (!search.orbit) throw std::runtime_error(search.reason);
      auto spectrum = strain_spectrum(*search.orbit, virtual_spin, tolerance,
                                      [&] { return work.workers.should_stop(); });
      if (!spectrum) throw Stopped{};
      spectra[i] = std::move(*spectrum);
      ++work.done;
    });
  });
  py::list found;
  for (StrainSpectrum& own : spectra) {
    found.append(py::make_tuple(bytes_of(own.modes), own.size, own.error));
    own = {};
  }
  return found;
}

void sum_of_lines(const py::buffer& lines, const py::buffer& coefficients, const py::list& clocks,
                  double first, double step, const py::buffer& plus, const py::buffer& cross,
                  int threads, const py::function& report) {
  LineSum sum{records_of<const DriftingLine>(lines), records_of<const Complex>(coefficients), {}};
  for (std::size_t c = 0; c < sum.clocks.size(); ++c)
    sum.clocks[c] = records_of<const double>(clocks[c].cast<py::buffer>());
  const std::span real = records_of<double>(plus);
  const std::span imaginary = records_of<double>(cross);
  std::size_t terms = 0;
  for (const DriftingLine& line : sum.lines) terms += std::max(line.terms, 0);
  if (terms != sum.coefficients.size() || real.size() != imaginary.size())
    throw std::invalid_argument("the arrays of a sum of lines do not match");
  // Some milliseconds of work, between which Ctrl-C is seen.
  const std::size_t length = 256 * (1 + 65536 / (terms + 100));
  attend(threads, report, [&](const Attended& work) {
    work.total = real.size();
    work.workers.for_each((real.size() + length - 1) / length, [&](std::size_t chunk) {
      const std::size_t start = chunk * length;
      const std::size_t count = std::min(length, real.size() - start);
      sum_lines(sum, first + static_cast<double>(start) * step, step, real.subspan(start, count),
                imaginary.subspan(start, count));
      work.done += count;
    });
  });
}

}  // namespace

void define_inspiral_calls(py::module_& module) {
  module.def("separatrices", separatrices);
  module.def("element_shifts", element_shifts);
  module.def("strain_spectra", strain_spectra);
  module.def("sum_of_lines", sum_of_lines);
}

}  // namespace gyroflux
