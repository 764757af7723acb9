#include <algorithm>

#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/orbit/trajectory.hpp"
#include "gyroflux/queries/query.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

constexpr double most_samples = 1e6;

struct Settings {
  double orbits = 0;
  double kick = 0;
  int samples = 0;  ///< per revolution; with none, a summary is printed
  bool with_p = false;
};

/// Where a trajectory begins.
struct Start {
  double r = missing;
  double x = missing;
};

Settings read_settings(const Arguments& arguments, const std::vector<Request>& requests) {
  for (const Request& request : requests) {
    if (spin_condition(request.body.dynamics) == nullptr) {
      throw InputError("--dynamics is " + std::string(name(request.body.dynamics)) +
                       ", but a trajectory needs a spin condition: T, P, OKS or NW");
    }
  }
  const auto orbits = read_number(arguments, "--orbits", 1e-3, 1e5);
  if (!orbits) throw InputError("--orbits is missing; give a number of revolutions such as 100");
  const Settings settings = {
      .orbits = *orbits,
      .kick = read_number(arguments, "--kick", -1, 1).value_or(0),
      .samples = read_integer(arguments, "--worldline", 1, 100'000).value_or(0),
      .with_p = any_kind(requests, &KindTraits::has_elements)};
  if (settings.with_p && settings.kick != 0)
    throw InputError("--kick is for circles given by r or x; with p, --e sets the radial motion");
  if (settings.orbits * settings.samples > most_samples) {
    throw InputError("--orbits times --worldline may make at most a million rows for each orbit");
  }
  return settings;
}

std::vector<std::string> own_columns(const Settings& settings) {
  if (settings.samples > 0) {
    return {"r0",
            "x0",
            "t",
            "r",
            "theta",
            "phi",
            "dr_dt",
            "energy",
            "angular_momentum",
            "spin",
            "mass_mu",
            "mass_m",
            "spin_condition"};
  }
  return {"r",
          "x",
          "kick",
          "fate",
          "orbits",
          "r_min",
          "r_max",
          "drift_r",
          "drift_energy",
          "drift_angular_momentum",
          "drift_spin",
          "drift_mass_mu",
          "drift_mass_m",
          "drift_spin_condition",
          "steps"};
}

void append(std::vector<Cell>& cells, const Invariants& values) {
  cells.insert(cells.end(), {values.energy, values.angular_momentum, values.spin,
                             values.dynamical_mass, values.kinematic_mass, values.spin_condition});
}

std::vector<Cell> sample_cells(const Start& orbit, const WorldlinePoint& point) {
  const auto [t, r, latitude, phi] = point.body.position;
  std::vector<Cell> cells = {
      orbit.r, orbit.x, t, r, pi / 2 + latitude, phi, point.velocity[1] / point.velocity[0]};
  append(cells, point.invariants);
  return cells;
}

std::vector<Cell> summary_cells(const Start& orbit, double kick, const Trajectory& path) {
  const double drift = std::max(path.r_max - orbit.r, orbit.r - path.r_min) / orbit.r;
  std::vector<Cell> cells = {orbit.r,
                             orbit.x,
                             kick,
                             std::string(name(path.fate)),
                             path.last.body.position[3] / (2 * pi),
                             path.r_min,
                             path.r_max,
                             drift};
  append(cells, path.drift);
  cells.emplace_back(path.steps);
  return cells;
}

Verdict verdict(const Trajectory& path, Dynamics dynamics) {
  const Invariants& drift = path.drift;
  const double of_spin = spin_condition(dynamics)->keeps_mass_and_spin ? drift.spin : 0;
  if (!(drift.energy + drift.angular_momentum + of_spin + drift.spin_condition < 1e-8)) {
    return {Status::NotConverged, "the constants of motion drifted by more than 1e-8"};
  }
  switch (path.fate) {
    case Fate::Completed:
      return {Status::Ok, ""};
    case Fate::Plunged:
      return {Status::Ok, "stopped early: the body falls into the hole"};
    case Fate::Escaped:
      return {Status::Ok,
              "stopped early: the body is unbound, and 100 times further out than it began"};
    case Fate::Breakdown:
      return {Status::Ok, "stopped early: the velocity or the momentum ceases to be timelike"};
    case Fate::TooStiff:
      break;
  }
  if (std::cos(path.last.body.position[2]) < 1e-6) {
    return {Status::NotConverged,
            "the body meets a pole, where the coordinates are singular; give a cos_inclination of "
            "0.001 or more"};
  }
  return {Status::NotConverged,
          "the run would take too many steps (under P a step is about |sigma| long); ask for fewer "
          "orbits or a smaller radius"};
}

void add_trajectory(const OrbitRows& rows, const Request& request, const Settings& settings,
                    const IscoSearch& isco) {
  Path orbit = requested_path(request);
  const Verdict found = find_path(orbit, request, isco);
  const auto of_orbit = [&](const char* name) { return path_number(orbit, name); };
  const bool has_elements = kind_of(orbit).traits().has_elements;
  const Start start{has_elements ? of_orbit("p") / (1 + of_orbit("e")) : of_orbit("r"),
                    of_orbit("x")};
  const auto add = [&](std::vector<Cell> cells, const Verdict& verdict) {
    if (settings.with_p)
      cells.insert(cells.begin(), {of_orbit("p"), of_orbit("e"), of_orbit("cos_inclination")});
    rows.add(request, cells, verdict);
  };
  if (!found.is_ok()) return add({start.r, start.x}, found);
  const std::optional<SpinningBody> body = kind_of(orbit).start(settings.kick);
  if (!body) return add({start.r, start.x}, {Status::Failed, "the kick is faster than light"});
  const Trajectory path = integrate_trajectory(
      request.body.dynamics, request.body.a, *body,
      {2 * pi / of_orbit("omega"), settings.orbits, settings.samples}, rows.interruption);
  const Verdict end = verdict(path, request.body.dynamics);
  if (settings.samples == 0) return add(summary_cells(start, settings.kick, path), end);
  for (std::size_t i = 0; i + 1 < path.worldline.size(); ++i) {
    add(sample_cells(start, path.worldline[i]), {});
  }
  add(sample_cells(start, path.last), end);
}

Query make_trajectories(const Arguments& arguments, std::vector<Request> requests) {
  const Settings settings = read_settings(arguments, requests);
  std::vector<std::string> columns = own_columns(settings);
  if (settings.with_p) columns.insert(columns.begin(), {"p", "e", "cos_inclination"});
  return query_of_orbits(
      arguments, std::move(requests), std::move(columns),
      [settings, iscos = IscoMemory()](const OrbitRows& rows, const Request& request) mutable {
        add_trajectory(rows, request, settings, iscos.of(request.body));
      });
}

}  // namespace

QueryKind trajectory_query() {
  return {for_trajectory,
          {{"--orbits", "N", "Duration, in revolutions of the orbit"},
           {"--kick", "K", "Initial dr/dt (default 0)"},
           {"--worldline", "N", "Print N points a period instead of a summary"}},
          make_trajectories};
}

}  // namespace gyroflux
