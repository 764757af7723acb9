#pragma once

#include <vector>

#include "gyroflux/time_domain/accuracy_control.hpp"
#include "passage_problem.hpp"

namespace gyroflux {

/// What the finest runs of each piece of one m of a passage show: its multipoles, its totals and
/// their errors.
class PassageReading {
 public:
  PassageReading(const PassageProblem& problem, const TimeCase& task,
                 std::span<const RunRecord> runs);

  const Emission& emission() const { return emission_; }
  double error() const { return emission_.error(); }
  double omitted() const { return omitted_.energy / emission_.seen_energy.value; }
  bool meets(double tolerance) const { return compared_ && error() <= tolerance; }

  /// Whether a finer grid would change little, the error being mostly that of the path.
  bool is_held_by_path() const { return compared_ && error() < 1.2 * of_path_; }

  bool meets_as_term(double tolerance) const;

  /// Whether this m is nothing but the grid's error, as m = 0 of a circle is.
  bool vanishes(double tolerance) const;

  /// The pieces whose finer runs should bring the error within the tolerance.
  std::vector<int> pieces_at_fault(double tolerance) const;

  /// The listed multipoles, with the errors of their peaks.
  std::vector<WaveMode> waves() const;

 private:
  /// The multipoles +m and -m of one l, or of several.
  struct Level {
    std::vector<MeasuredWave> waves;  ///< without those that are mirror images
    Radiated totals;
    double psi4_peak = 0;
    double strain_peak = 0;
    WaveDoubt doubt;

    void add(double copies, const Level& other);
  };

  double unseen_error() const { return of_path_ + of_spectrum_; }
  double psi4_floor() const;
  double energy_floor() const;
  bool is_mirrored() const { return !passage_.survey.leaves_equator && task_.m > 0; }
  void add(MeasuredWave wave);
  void drop_unresolved_levels();
  std::size_t listed_levels() const;
  void add_up(std::size_t listed);

  const Passage& passage_;
  const WaveWindow& window_;
  const TimeCase& task_;
  std::vector<FinestRuns> pieces_;
  bool compared_;
  std::vector<Level> levels_;
  Radiated omitted_;
  double of_path_ = 0;
  double of_spectrum_ = 0;  ///< relative too, but a finer run reduces it
  Emission emission_;
};

}  // namespace gyroflux
