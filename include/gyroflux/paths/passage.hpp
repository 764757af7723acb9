#pragma once

#include <array>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "gyroflux/math/spline.hpp"
#include "gyroflux/orbit/track.hpp"

// A passage is a path that does not repeat. What it sends out is a waveform, and not a flux.
namespace gyroflux {

/// Stored files rely on this order. An orbit is no passage.
enum class Course : int { Orbit, Encounter, Inspiral, Free, File };

inline constexpr std::array<std::string_view, 5> course_names = {"orbit", "encounter", "inspiral",
                                                                 "free", "file"};

constexpr std::string_view name(Course course) {
  return course_names.at(static_cast<std::size_t>(course));
}

/// Whether the dynamics can take a body on any path, and through the horizon.
constexpr bool moves_freely(Dynamics dynamics) {
  return dynamics == Dynamics::T || dynamics == Dynamics::P || dynamics == Dynamics::OKS;
}

/// The flux that drives an inspiral, over its Newtonian value.
struct InspiralTorque {
  double isco = missing;
  double inner_radius = missing;
  double outer_radius = missing;
  std::vector<double> coefficients;  ///< of Chebyshev polynomials in r^(-1/2), between those radii
};

/// A user's table, and where the equations of motion take over from it.
struct TabulatedPath {
  Spline spline;  ///< over T: r, theta - pi/2, phi~, then p and S if the table has them
  double first_join = missing;  ///< none if the path cannot be continued backward
  double last_join = missing;
  double first_width = missing;
  double last_width = missing;
};

/// Where a path is pieced together, or breaks off.
struct Seam {
  double time = missing;  ///< retarded, at the edge that faces the waves
  double jolt = 0;        ///< what it may add to psi4, relative to the waves
};

/// The pieces that a path is cut into, which paths/cuts.hpp reads. It has none if it stays whole.
struct PathCuts {
  std::vector<double> times{}, widths{};                                       ///< of each cut
  std::vector<double> inner_radii{}, outer_radii{}, start_radii{}, fastest{};  ///< of each piece
  std::vector<double> milestones{};  ///< a BodyState for each cut, or none
  double milestone_error = 0;        ///< of the body's phase
  double helix_waves = 0;            ///< about the psi4 of the helix that a flyby excites
};

/// What can be known of a passage's waves before any grid is chosen. Times are retarded ones.
struct PassageSurvey {
  Fate fate = Fate::Completed;
  bool leaves_equator = false;
  Seam first_seam;
  Seam last_seam;
  double first_time = 0;
  double last_time = missing;     ///< none if it ends with the ringdown, or far away
  double merger_time = missing;   ///< of a plunge
  double turning_time = missing;  ///< the t of periapsis, of an encounter that is scattered
  double inner_radius = missing;
  double outer_radius = missing;
  double fastest = missing;        ///< the highest angular speed
  double sinking_speed = 0;        ///< -dr/dT on the horizon
  double helix_frequency = 0;      ///< of a body that winds round its mean path
  std::vector<double> past_times;  ///< advanced ones, falling to where the known past ends
  std::vector<double> past_radii;  ///< the largest r from each of those on to first_time
  double energy_scale = missing;   ///< a low estimate of the radiated energy
  double phase_error = 0;          ///< of the body's phi
  double noise = 0;                ///< what errors of the path may add to psi4
  std::string roughest_place;      ///< where that noise is largest
  std::string remark;              ///< for the rows
  /// Of an encounter that escapes: the whole change of phi, less pi. Its error is relative.
  double scattering_angle = missing;
  double scattering_error = missing;
  PathCuts cuts{};

  /// A low estimate of the peak of psi4.
  double psi4_scale() const;
};

struct Passage {
  Course course = Course::Free;
  Dynamics dynamics = Dynamics::T;  ///< T, P or OKS
  double a = 0;
  double sigma = 0;  ///< of a free body, the size of its spin

  // What names it. A course leaves out what it has no use for.
  double r = missing;
  double x = missing;
  double theta = missing;
  double p = missing;
  double e = missing;
  double cos_inclination = missing;
  std::vector<double> velocity{};
  std::vector<double> spin{};
  double energy = missing;
  double angular_momentum = missing;
  double mass_ratio = missing;
  double duration = missing;
  std::string worldline{};

  // All that its track is computed from.
  std::vector<double> anchor{};  ///< a BodyState
  InspiralTorque torque{};
  TabulatedPath table{};

  PassageSurvey survey{};
};

/// The path is bad input, as one through a pole is.
struct PathRefusal : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// The stretch from where `has_begun` holds, looking backward, to where `has_ended` does, or as
/// much of it as there is. `step` is that of `follow`.
Track passage_track(const Passage& passage, double step, const TrackEnd& has_begun,
                    const TrackEnd& has_ended);

/// Under P, the same passage under T. That is nearly its mean path, and needs no short steps.
Passage without_helix(Passage passage);

/// The equations of motion, with the force of an inspiral.
Motion motion_of(const Passage& passage);

}  // namespace gyroflux
