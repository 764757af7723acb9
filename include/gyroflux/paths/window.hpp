#pragma once

#include "gyroflux/paths/passage.hpp"

// Which stretch of a passage's waves is computed, and how long before it the source is switched on.
namespace gyroflux {

/// In retarded time, for one m and one tolerance.
struct WaveWindow {
  double valid_from = 0;  ///< these two are the same for every m
  double valid_until = 0;
  double from = 0;  ///< the totals of an encounter take in more
  double until = 0;
  double outer_radius = 0;       ///< of the body in that time
  double highest_frequency = 0;  ///< that the tolerance needs
  double spacing = 0;            ///< of the samples: a power of two
  double tolerance = 0;
  /// psi4 is kept whole up to this frequency, and the noise of a body that crosses cells, which
  /// lies far above it, is filtered out.
  double band = 0;
  double seam_error = 0;       ///< relative, from the seams that are too slight to be left out
  bool misses_plunge = false;  ///< it would begin too late to hold the merger

  double beamed_l = 0;  ///< how many l more than usual it is sampled for

  /// Samples are kept this many beyond each end, to interpolate in.
  static constexpr int margin = 7;
  /// In units of 1 / band, how far the filter reaches.
  static constexpr double filter_reach = 15;

  /// How far beyond its ends the waves bear on the window.
  double reach() const { return 2 * margin * spacing + filter_reach / band; }
  bool is_empty() const { return misses_plunge || !(valid_until >= valid_from + 1); }
};

WaveWindow wave_window(const Passage& passage, int m, double tolerance);

/// The same for a path in pieces. The beam of a fast encounter has closer samples, and a wide flyby
/// has fewer.
WaveWindow beamed_window(const Passage& passage, int m, double tolerance);

/// The source rises as smooth_step((v - centre) / width), in the body's advanced time.
struct LeadIn {
  double centre = 0;
  double width = 0;
  double begin = 0;         ///< the v before which there is no source
  double begin_radius = 0;  ///< bounds r from then until the window
};

/// Each refinement of a case has a longer lead-in, so comparing two measures the start-up too.
LeadIn lead_in(const Passage& passage, const WaveWindow& window, int refinement);

/// How long the waves of switching a source on or off last, from when it is half on, for a body
/// that stays within `r`.
double lead_time(const Passage& passage, double r, double tolerance);

/// Whether the passage's past is long enough for it. That holds for the first three of any window.
bool has_room_for(const Passage& passage, const LeadIn& lead);

/// The largest r from the advanced time v on to the passage's first time.
double radius_since(const PassageSurvey& survey, double v);

/// The radius beyond which an encounter radiates too little in this m to matter at the tolerance.
double encounter_radius(const Passage& passage, int m, double tolerance);

/// At the radius for this tolerance and m = 2, an encounter has u = 0.
inline constexpr double encounter_origin_tolerance = 1e-4;

/// About the rate at which the amplitude of the fundamental quasinormal mode falls.
double ringdown_damping(double a);

}  // namespace gyroflux
