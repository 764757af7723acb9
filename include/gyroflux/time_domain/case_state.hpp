#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gyroflux/storage/checkpoint.hpp"
#include "gyroflux/time_domain/problem.hpp"

namespace gyroflux {

/// All of an unfinished case but its field: the `state` of a checkpoint.
struct CaseState {
  std::string name;
  std::string settings;
  double seconds = 0;
  std::vector<RunRecord> finished;
  RunRecord parts;    ///< the finished ones of the plan in progress, joined
  Waveform waveform;  ///< of the finest finished run; empty if there is none
  RunPlan plan;
  Schedule schedule;
  std::int64_t step = 0;
  Samples samples;

  /// Over all runs so far.
  double point_steps() const;
};

std::string packed_state(const CaseState& state);

/// The state before the first run.
CaseState fresh_state(const TimeCase& task, const std::string& name);

/// Nothing if it was stored for another case or under other settings. The budget may differ.
std::optional<CaseState> stored_state(const TimeCase& task, const std::string& name,
                                      const StoredState& stored);

/// The same for the newest checkpoint that can be read. It needs no MPI and changes nothing.
std::optional<CaseState> peek_at_state(const TimeCase& task, const CaseFiles& files,
                                       const std::string& name, OnReadError on_error);

/// For the state of one run of a piece. No other cuts or tolerance may take it up.
std::string piece_run_name(const CaseFiles& files, const Piece& piece, const RunPlan& plan);

}  // namespace gyroflux
