#include "gyroflux/storage/format1.hpp"

#include <array>
#include <cmath>
#include <sstream>
#include <tuple>
#include <utility>

#include "gyroflux/results/packing.hpp"
#include "gyroflux/storage/hdf5_table.hpp"

namespace gyroflux::format1 {
namespace {

/// In this format a column is never absent.
class Line {
 public:
  Line(TableReader& table, std::size_t row) : table_(table), row_(row) {}

  template <class T>
  T get(const char* name) const {
    T value{};
    table_.require(table_.read(name, row_, &value), name);
    return value;
  }
  double number(const char* name) const { return get<double>(name); }

 private:
  TableReader& table_;
  std::size_t row_;
};

template <class Read>
auto read_table(const Hdf5Group& group, const char* any_column, Read read) {
  TableReader table(group, any_column);
  std::vector<decltype(read(Line(table, 0)))> items;
  items.reserve(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) items.push_back(read(Line(table, row)));
  return items;
}

CircularOrbit orbit_in(const Line& line) {
  return {.dynamics = line.get<Dynamics>("dynamics"),
          .a = line.number("a"),
          .sigma = line.number("sigma"),
          .r = line.number("r"),
          .x = line.number("x"),
          .omega = line.number("omega"),
          .energy = line.number("energy"),
          .binding_energy = line.number("binding_energy"),
          .angular_momentum = line.number("angular_momentum"),
          .vt = line.number("vt"),
          .pt = line.number("pt"),
          .pphi = line.number("pphi"),
          .observer_t = line.number("observer_t"),
          .observer_phi = line.number("observer_phi"),
          .eob_radius = line.number("eob_radius"),
          .eob_pphi = line.number("eob_pphi")};
}

CatalogOrbit entry_in(const Line& line) {
  const Circle circle{orbit_in(line), line.get<Locator>("locator"),
                      line.get<std::optional<bool>>("stable")};
  const CircularOrbit& orbit = circle.orbit;
  CatalogOrbit entry{request_for({orbit.dynamics, orbit.a, orbit.sigma, circle.locator,
                                  line.number("locator_value")}),
                     {},
                     line.get<bool>("exists"),
                     circle,
                     line.get<std::string>("message")};
  std::istringstream modes(line.get<std::string>("modes"));
  for (int m = 0; modes >> m; modes.ignore()) entry.m.push_back(m);
  return entry;
}

Isco isco_in(const Line& line) {
  return {line.get<bool>("exists"), orbit_in(line), line.number("stable_from")};
}

GridSpec grid_in(const Line& line) {
  return {line.get<int>("ny"), line.get<int>("ntheta"), line.get<int>("order"),
          line.number("scri")};
}

SolverSettings rung_in(const Line& line) {
  SolverSettings rung;
  rung.method = line.get<std::string>("method") == "time" ? Method::Time : Method::Frequency;
  rung.tolerance = line.number("tolerance");
  if (const GridSpec grid = grid_in(line); grid.ny > 0) rung.grid = grid;
  if (const double time = line.number("final_time"); !std::isnan(time)) rung.final_time = time;
  rung.spin_derivative = line.get<bool>("spin_derivative");
  rung.max_point_steps = line.number("max_point_steps");
  return rung;
}

/// In the order of the journal.
constexpr std::array<std::tuple<const char*, rate::Index, double Estimate::*>, 8> flux_fields = {
    {{"flux_infinity", rate::energy_infinity, &Estimate::value},
     {"flux_horizon", rate::energy_horizon, &Estimate::value},
     {"error", rate::energy_infinity, &Estimate::error},
     {"error_horizon", rate::energy_horizon, &Estimate::error},
     {"dflux_infinity_dsigma", rate::dinfinity_dsigma, &Estimate::value},
     {"dflux_horizon_dsigma", rate::dhorizon_dsigma, &Estimate::value},
     {"error_dflux_infinity", rate::dinfinity_dsigma, &Estimate::error},
     {"error_dflux_horizon", rate::dhorizon_dsigma, &Estimate::error}}};

FinishedCase case_in(const Line& line) {
  FinishedCase finished{{line.get<int>("orbit"), line.get<int>("rung"), line.get<int>("m")}, {}};
  CaseResult& result = finished.result;
  result.status = line.get<Status>("status");
  result.message = line.get<std::string>("message");
  for (const auto& [name, index, part] : flux_fields) result.rates[index].*part = line.number(name);
  result.point_steps = line.get<std::int64_t>("point_steps");
  result.seconds = line.number("seconds");
  result.grid = grid_in(line);
  result.final_time = line.number("final_time");
  result.transient = line.number("transient");
  result.max_point_steps = line.number("max_point_steps");
  result.build = line.get<std::string>("build");
  return finished;
}

std::pair<std::size_t, Multipole> multipole_in(const Line& line) {
  return {static_cast<std::size_t>(line.get<std::int64_t>("case")),
          {line.get<int>("l"), line.get<Complex>("amplitude"), line.number("flux_horizon")}};
}

}  // namespace

CatalogTables read_tables(const Hdf5File& file) {
  return {read_table(file.group("rungs"), "ny", rung_in),
          read_table(file.group("orbits"), "a", entry_in),
          read_table(file.group("iscos"), "a", isco_in),
          read_table(file.group("cases"), "ny", case_in),
          read_table(file.group("multipoles"), "l", multipole_in)};
}

FinishedCase journal_case(std::string_view content) {
  Unpacker bytes{content};
  const auto take = [&](auto&... numbers) { (bytes.take(numbers), ...); };
  const auto text = [&] { return std::string(bytes.take_bytes(bytes.next<std::uint32_t>())); };
  FinishedCase finished;
  CaseResult& result = finished.result;
  take(finished.id.orbit, finished.id.rung, finished.id.m, result.max_point_steps);
  result.build = text();
  take(result.status);
  result.message = text();
  take(result.point_steps, result.seconds, result.final_time, result.transient);
  GridSpec grid;
  take(grid.ny, grid.ntheta, grid.order, grid.scri);
  if (grid.ny > 0) result.grid = grid;
  for (const auto& [name, index, part] : flux_fields) take(result.rates[index].*part);
  for (auto left = bytes.next<std::uint32_t>(); left > 0; --left) {
    Multipole& multipole = result.multipoles.emplace_back();
    take(multipole.l, multipole.amplitude, multipole.flux_horizon);
  }
  return finished;
}

}  // namespace gyroflux::format1
