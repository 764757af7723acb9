// A new key is one entry here, a member for its value, and the code that gives it meaning. Rules
// between keys are in parameters.cpp and orbit_input.cpp. Then run tools/scripts/list_keys.py.
#include <array>

#include "gyroflux/input/input_limits.hpp"
#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/input/special_keys.hpp"

namespace gyroflux {
namespace {

using enum ValueKind;

constexpr ValueType number(double lowest, double highest) {
  return {.lowest = lowest, .highest = highest};
}

constexpr ValueType positive(double highest) {
  return {.lowest = 0, .highest = highest, .excludes_lowest = true};
}

constexpr ValueType integer(double lowest, double highest) {
  return {.kind = Integer, .lowest = lowest, .highest = highest};
}

template <auto... Members>
constexpr auto body = slot<&MotionRequest::body, Members...>;
template <auto... Members>
constexpr auto path = slot<&MotionRequest::path, Members...>;
template <auto... Members>
constexpr auto solver = slot<&Parameters::solver, Members...>;
template <auto... Members>
constexpr auto output = slot<&Parameters::output, Members...>;
template <auto... Members>
constexpr auto convergence = slot<&Parameters::convergence, Members...>;

constexpr unsigned for_passages = for_waveform | for_worldline;
constexpr unsigned for_solvers = for_flux | for_waveform;
constexpr unsigned for_all = for_isco | for_energetics | for_orbit | for_flux | for_passages;

constexpr unsigned of_orbit = course_bit(Course::Orbit);
constexpr unsigned of_encounter = course_bit(Course::Encounter);
constexpr unsigned of_inspiral = course_bit(Course::Inspiral);
constexpr unsigned of_free = course_bit(Course::Free);
constexpr unsigned of_file = course_bit(Course::File);
constexpr double longest_time = 1e9;

constexpr KeyFlag grid_flag = {for_solvers, "NYxNTHETA[,ORDER[,SCRI]]", "--grid",
                               "Exactly this grid, as in 160x32,8, with no tolerance promised"};

}  // namespace

std::span<const ParameterKey> parameter_keys() {
  static const auto keys = std::to_array<ParameterKey>({
      {.path = "orbits.dynamics",
       .type = {.kind = Choice, .names = dynamics_names, .offers = offers_dynamics},
       .fallback = "T",
       .meaning = "The dynamics",
       .flag = {for_all, "LIST"},
       .traits = takes_list | in_format_1,
       .orbit = body<&Body::dynamics>},
      {.path = "orbits.a",
       .type = {.lowest = -1, .highest = 1, .excludes_lowest = true, .excludes_highest = true},
       .fallback = "0",
       .meaning = "Black-hole spin; negative is retrograde",
       .flag = {for_all, "LIST"},
       .traits = takes_list | in_format_1,
       .orbit = body<&Body::a>},
      {.path = "orbits.sigma",
       .type = number(-100, 100),
       .fallback = "0",
       .meaning = "The body's spin S / (mu M) along +z, so against the orbital angular momentum if "
                  "J < 0 or a table's phi falls",
       .flag = {for_all, "LIST"},
       .traits = takes_list | in_format_1,
       .orbit = body<&Body::sigma>},
      {.path = "orbits.quadrupole",
       .type = number(-1000, 1000),
       .fallback = "0",
       .meaning = "C of the body's quadrupole -C S^2 / mu, 1 for a black hole; circles under T",
       .flag = {for_all, "LIST"},
       .traits = takes_list,
       .orbit = body<&Body::quadrupole>},
      {.path = "orbits.path",
       .type = {.kind = Choice, .names = course_names, .offers = offers_course},
       .fallback = "orbit",
       .meaning = "The kind of path. An orbit has fluxes, and the others a waveform",
       .flag = {for_passages, "KIND"},
       .traits = takes_list,
       .orbit = path<&PathRequest::course>},
      {.path = "orbits.r",
       .type = {.lowest = 0, .excludes_lowest = true, .word = "isco"},
       .meaning = "Radius of a circle, or of a start; give r, x, p or above_separatrix",
       .flag = {for_orbit | for_flux | for_passages, "LIST"},
       .traits = takes_list | locates_orbit | in_format_1,
       .courses = of_orbit | of_inspiral | of_free,
       .orbit = radius_slot},
      {.path = "orbits.x",
       .type = {.lowest = 0, .excludes_lowest = true, .read = read_frequency},
       .meaning = "Frequency parameter (M Omega)^(2/3)",
       .flag = {for_energetics | for_orbit | for_flux | for_passages, "LIST"},
       .traits = takes_list | locates_orbit | in_format_1,
       .courses = of_orbit | of_inspiral,
       .orbit = frequency_slot},
      {.path = "orbits.p",
       .type = positive(largest_semilatus_rectum),
       .meaning = "Semilatus rectum: the body turns at the radii p / (1 + e) and p / (1 - e)",
       .flag = {for_orbit | for_flux | for_passages, "LIST"},
       .traits = takes_list | locates_orbit,
       .courses = of_orbit | of_free,
       .orbit = bound_slot<BoundLocator::SemilatusRectum>},
      {.path = "orbits.above_separatrix",
       .type = positive(largest_semilatus_rectum),
       .meaning = "In place of p: its distance above the separatrix",
       .flag = {for_orbit | for_flux, "LIST"},
       .traits = takes_list | locates_orbit,
       .courses = of_orbit,
       .orbit = bound_slot<BoundLocator::AboveSeparatrix>},
      {.path = "orbits.e",
       .type = {.lowest = 0,
                .highest = largest_eccentricity,
                .if_higher =
                    "a body with e >= 1 is unbound, and its waves are those of an encounter: "
                    "waveform --path encounter, with --energy and --angular-momentum"},
       .fallback = "0",
       .meaning = "Eccentricity; needs p, and for an orbit the dynamics T",
       .flag = {for_orbit | for_flux | for_passages, "LIST"},
       .traits = takes_list,
       .courses = of_orbit | of_free,
       .orbit = path<&PathRequest::e>},
      {.path = "orbits.cos_inclination",
       .type = number(-1, 1),
       .fallback = "1",
       .meaning =
           "The least sin(theta); needs p, and for an orbit sigma = 0. Negative is retrograde",
       .flag = {for_orbit | for_flux | for_passages, "LIST"},
       .traits = takes_list,
       .courses = of_orbit | of_free,
       .orbit = path<&PathRequest::cos_inclination>},
      {.path = "orbits.energy",
       .type =
           {.lowest = 1,
            .highest = 10,
            .if_lower =
                "a body with E < 1 is bound: give its p and e, to flux or to waveform --path free"},
       .fallback = "1",
       .meaning = "E of an encounter; 1 falls from rest at infinity",
       .flag = {for_passages, "LIST"},
       .traits = takes_list,
       .courses = of_encounter,
       .orbit = path<&PathRequest::energy>},
      {.path = "orbits.angular_momentum",
       .type = number(-100, 100),
       .meaning = "The total J of an encounter, along +z; sigma if absent",
       .flag = {for_passages, "LIST"},
       .traits = takes_list,
       .courses = of_encounter,
       .orbit = path<&PathRequest::angular_momentum>},
      {.path = "orbits.mass_ratio",
       .type = number(1e-8, 0.1),
       .meaning = "mu / M of an inspiral",
       .flag = {for_passages, "LIST"},
       .traits = takes_list,
       .courses = of_inspiral,
       .orbit = path<&PathRequest::mass_ratio>},
      {.path = "orbits.theta",
       .type = {.lowest = 0, .highest = pi, .allowed = "0 to pi"},
       .meaning = "Polar angle at which a free body starts; pi/2 if absent",
       .flag = {for_passages, "LIST"},
       .traits = takes_list,
       .courses = of_free,
       .orbit = path<&PathRequest::theta>},
      {.path = "orbits.velocity",
       .type = {.kind = Vector},
       .meaning = "Of a free body, as the observer of zero angular momentum sees it",
       .flag = {for_passages, "VR,VTHETA,VPHI"},
       .traits = takes_list,
       .courses = of_free,
       .orbit = path<&PathRequest::velocity>},
      {.path = "orbits.spin",
       .type = {.kind = Vector, .lowest = -100, .highest = 100},
       .meaning = "Of a free body, in place of sigma; an aligned one is 0,-sigma,0",
       .flag = {for_passages, "SR,STHETA,SPHI"},
       .traits = takes_list,
       .courses = of_free,
       .orbit = path<&PathRequest::spin>},
      {.path = "orbits.duration",
       .type = number(1, 1e6),
       .meaning = "Length of a free body's waveform; if absent 500, or until it has rung down",
       .flag = {for_passages, "LIST"},
       .traits = takes_list,
       .courses = of_free,
       .orbit = path<&PathRequest::duration>},
      {.path = "orbits.worldline",
       .type = {.kind = Path},
       .meaning = "A table of t, r, theta and phi, for the path file",
       .flag = {for_passages, "FILE"},
       .traits = takes_list,
       .courses = of_file,
       .orbit = path<&PathRequest::worldline>},
      {.path = "orbits.worldline_checksum",
       .type = {.lowest = 0, .highest = 4294967295.0, .allowed = "a CRC-32"},
       .meaning = "Filled in when that table is read; if given, the table must have it",
       .courses = of_file,
       .orbit = path<&PathRequest::worldline_checksum>},
      {.path = "orbits.orbits_from",
       .type = {.kind = Path},
       .meaning = "A table with one orbit in each row, and columns named like the keys",
       .flag = {for_all, "FILE"}},
      {.path = "modes.m",
       .type =
           {.kind = Integer, .lowest = min_m, .highest = max_m, .word = "all", .read = read_modes},
       .fallback = "[1, 2, 3]",
       .fallback_remark = "with p or a path: all",
       .meaning = "Each m stands for +m and -m; 0 needs p or a path",
       .flag = {for_solvers, "LIST|all"},
       .traits = takes_list,
       .setting = modes_slot},
      {.path = "solver.method",
       .type = {.kind = Choice, .names = method_names},
       .fallback = "time",
       .meaning = "The solver",
       .flag = {for_flux, "time|frequency"},
       .traits = in_format_1,
       .setting = solver<&SolverSettings::method>},
      {.path = "solver.tolerance",
       .type = {.allowed = "1e-9 (frequency: 1e-12) to 0.1"},
       .fallback = "1e-6",
       .fallback_remark = "frequency: 1e-10; waveforms: 1e-4",
       .meaning = "Relative error of the fluxes, or of psi4 and the energy",
       .flag = {for_solvers, "T"},
       .traits = in_format_1,
       .setting = solver<&SolverSettings::tolerance>},
      {.path = "solver.grid.ny",
       .type = integer(16, max_grid_points),
       .meaning = "Radial points of a fixed grid",
       .flag = grid_flag,
       .traits = time_domain_only | in_format_1,
       .setting = solver<&SolverSettings::grid, &GridSpec::ny>},
      {.path = "solver.grid.ntheta",
       .type = {.kind = Integer,
                .lowest = 2,
                .highest = max_grid_points,
                .allowed = "order + 4 or more"},
       .meaning = "Polar points of a fixed grid",
       .flag = grid_flag,
       .traits = time_domain_only | in_format_1,
       .setting = solver<&SolverSettings::grid, &GridSpec::ntheta>},
      {.path = "solver.grid.order",
       .type = {.kind = Integer, .read = read_order, .allowed = "4, 6, 8, 10"},
       .fallback = "8",
       .meaning = "Order of its finite differences",
       .flag = grid_flag,
       .traits = time_domain_only | in_format_1,
       .setting = solver<&SolverSettings::grid, &GridSpec::order>},
      {.path = "solver.grid.scri",
       .type = positive(1e4),
       .fallback = "10",
       .meaning = "Its coordinate S of null infinity",
       .flag = grid_flag,
       .traits = time_domain_only | in_format_1,
       .setting = solver<&SolverSettings::grid, &GridSpec::scri>},
      {.path = "solver.final_time",
       .type = positive(longest_time),
       .meaning = "A fixed length of each run, in M",
       .flag = {for_flux, "TAU"},
       .traits = time_domain_only | in_format_1,
       .setting = solver<&SolverSettings::final_time>},
      {.path = "solver.max_point_steps",
       .type = number(1, 1e18),
       .fallback = "5e10",
       .meaning = "Budget of a case whose grid is not fixed",
       .flag = {for_solvers, "N"},
       .traits = time_domain_only | leaves_numbers_alone | in_format_1,
       .setting = solver<&SolverSettings::max_point_steps>},
      {.path = "solver.spin_derivative",
       .type = {.kind = Boolean},
       .fallback = "false",
       .meaning = "Also compute dF/dsigma, at fixed r, x, or p and e",
       .flag = {for_flux},
       .traits = in_format_1,
       .setting = solver<&SolverSettings::spin_derivative>},
      {.path = "parallel.ranks_per_case",
       .type = {.kind = Integer, .read = read_ranks, .allowed = "1 or more, or [in y, in theta]"},
       .meaning = "Ranks that share one grid; chosen if absent",
       .flag = {.uses = for_solvers,
                .value_name = "N|PxQ",
                .help = "Ranks that share one grid: P in y, Q in theta (default: chosen)"},
       .traits = takes_list | time_domain_only,
       .setting = ranks_slot},
      {.path = "output.directory",
       .type = {.kind = Path},
       .meaning = "The run's folder; without it nothing is stored",
       .setting = output<&OutputSettings::directory>},
      {.path = "output.walltime",
       .type = {.kind = Duration, .word = "unlimited"},
       .fallback = "unlimited",
       .meaning = "Save and stop before this much has passed",
       .traits = needs_directory,
       .setting = output<&OutputSettings::walltime>},
      {.path = "output.checkpoint_every",
       .type = {.kind = Duration},
       .fallback = "00:30:00",
       .meaning = "Wall time between checkpoints",
       .traits = needs_directory,
       .setting = output<&OutputSettings::checkpoint_every>},
      {.path = "output.snapshot_every",
       .type = positive(longest_time),
       .meaning = "Time between snapshots of the field, in M",
       .traits = time_domain_only | needs_directory,
       .setting = output<&OutputSettings::snapshot_every>},
      {.path = "convergence.levels",
       .type = integer(3, 12),
       .fallback = "4",
       .meaning = "Number of grids of gyroflux converge",
       .setting = convergence<&ConvergenceSettings::levels>},
      {.path = "convergence.factor",
       .type = number(1.1, 4),
       .fallback = "1.5",
       .meaning = "Ratio of their points in each direction",
       .setting = convergence<&ConvergenceSettings::factor>},
  });
  return keys;
}

}  // namespace gyroflux
