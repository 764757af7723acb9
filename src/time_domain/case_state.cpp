#include "gyroflux/time_domain/case_state.hpp"

#include <fmt/format.h>

#include "gyroflux/input/stored_keys.hpp"
#include "gyroflux/results/packing.hpp"
#include "gyroflux/time_domain/format1.hpp"

namespace gyroflux {

void for_each_field(Waveform& waveform, auto&& field) {
  field("u", waveform.u);
  field("psi4", waveform.psi4);
  field("strain", waveform.strain);
  field("settled_from", waveform.settled_from);
}

void for_each_field(CaseState& state, auto&& field) {
  field("name", state.name);
  field("settings", state.settings);
  field("seconds", state.seconds);
  field("finished", state.finished);
  field("parts", state.parts);
  field("waveform", state.waveform);
  field("plan", state.plan);
  field("schedule", state.schedule);
  field("step", state.step);
  field("samples", state.samples);
}

double CaseState::point_steps() const {
  double work = static_cast<double>(step) * plan.grid.ny * plan.grid.ntheta + parts.point_steps;
  for (const RunRecord& run : finished) work += static_cast<double>(run.point_steps);
  return work;
}

std::string packed_state(const CaseState& state) { return packed(state); }

CaseState fresh_state(const TimeCase& task, const std::string& name) {
  CaseState state;
  state.name = name;
  state.settings = stored_text(task.solver);
  return state;
}

std::optional<CaseState> stored_state(const TimeCase& task, const std::string& name,
                                      const StoredState& stored) {
  if (stored.format_version == 1) {
    return format1::case_state(task, fresh_state(task, name), stored.bytes);
  }
  auto state = unpacked<CaseState>(stored.bytes);
  if (state.name != name || !give_same_numbers(stored_solver(state.settings), task.solver)) {
    return std::nullopt;
  }
  return state;
}

std::optional<CaseState> peek_at_state(const TimeCase& task, const CaseFiles& files,
                                       const std::string& name, OnReadError on_error) {
  const std::optional<StoredState> stored = peek_at_checkpoint(files, on_error);
  return stored ? stored_state(task, name, *stored) : std::nullopt;
}

std::string piece_run_name(const CaseFiles& files, const Piece& piece, const RunPlan& plan) {
  return fmt::format("{} {} {:.3e}", files.name, piece.cuts, plan.tolerance);
}

}  // namespace gyroflux
