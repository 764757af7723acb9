#include "gyroflux/time_domain/time_case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/evolution/rank_split.hpp"
#include "gyroflux/parallel/agreement.hpp"
#include "gyroflux/storage/checkpoint.hpp"
#include "gyroflux/storage/field_files.hpp"
#include "gyroflux/time_domain/accuracy_control.hpp"
#include "gyroflux/time_domain/case_state.hpp"
#include "gyroflux/time_domain/run_monitor.hpp"
#include "gyroflux/time_domain/time_result.hpp"

namespace gyroflux {
namespace {

struct Snapshot {
  std::int64_t number;
  std::int64_t step;
};

/// Takes one case through its runs, with its checkpoints, snapshots and waveform.
class CaseDriver {
 public:
  CaseDriver(const TimeCase& task, MPI_Comm group, RankSplit split,
             const std::optional<CaseFiles>& files)
      : task_(task), group_(group), split_(split), files_(files) {
    MPI_Comm_rank(group, &rank_);
    MPI_Comm_size(group, &ranks_);
    for (const RunPlan& plan : expected_runs(task)) {
      expected_work_ += expected_point_steps(task, plan);
    }
  }

  std::optional<CaseResult> solve(const StopPoll& should_stop) {
    if (files_) resume();
    while (run_ || begin_next_run()) {
      const std::optional<RunRecord> record = finish_run(should_stop);
      if (!record) return std::nullopt;
      if (writes_fields() && record->end == RunEnd::Finished) save_waveform();
      state_.finished.push_back(*record);
      run_.reset();
    }
    CaseResult result = time_result(task_, state_.finished);
    result.seconds = seconds();
    return result;
  }

 private:
  double seconds() const { return earlier_seconds_ + MPI_Wtime() - started_; }
  bool writes_fields() const { return files_ && state_.plan.spin_node < 0; }
  WaveLabel label() const { return {task_.orbit, task_.m, run_->grid()}; }

  CircularOrbit orbit_of_run() const {
    const int node = state_.plan.spin_node;
    return node < 0 ? task_.orbit : spin_nodes(task_).at(node).orbit;
  }

  RankSplit split_of_run() const {
    const GridSpec& grid = state_.plan.grid;
    const bool usable = split_.y > 0 && split_.y * split_.theta <= ranks_ && fits(grid, split_);
    return usable ? split_ : widest_split(grid, ranks_);
  }

  void create_run() {
    const PhaseTimer timer(Phase::Setup);
    run_.emplace(group_, orbit_of_run(), task_.m, Grid(state_.plan.grid, task_.orbit.a),
                 split_of_run(), state_.schedule);
  }

  bool begin_next_run() {
    const std::optional<RunPlan> plan = agreed(group_, next_run(task_, state_.finished));
    if (!plan) return false;
    state_.plan = *plan;
    state_.schedule = agreed(group_, make_schedule(Grid(plan->grid, task_.orbit.a), task_.m,
                                                   task_.m * orbit_of_run().omega, plan->duration,
                                                   task_.solver.final_time.has_value()));
    create_run();
    // The snapshots of a coarser rung make way.
    if (rank_ == 0 && next_snapshot()) std::filesystem::remove_all(files_->snapshots);
    return true;
  }

  void resume() {
    const std::optional<BlockField> field =
        read_checkpoint(group_, files_->checkpoint, [&](const std::vector<double>& numbers) {
          std::optional<GridBlock> block;
          if (std::optional<CaseState> state = unpack(task_, numbers)) {
            state_ = std::move(*state);
            create_run();
            block = run_->evolver().block();
          }
          return block;
        });
    if (field) {
      run_->restore(state_.step, *field, std::move(state_.samples));
      earlier_seconds_ = state_.seconds;
    } else {
      run_.reset();
      state_ = {};
    }
  }

  /// Nothing if the case was told to stop.
  std::optional<RunRecord> finish_run(const StopPoll& should_stop) {
    const RunMonitor monitor(*run_, orbit_of_run(), task_.m, state_.plan,
                             task_.solver.final_time.has_value());
    constexpr double seconds_between_polls = 2e-3;
    const std::int64_t poll_steps = std::llround(
        std::ceil(seconds_between_polls / step_seconds(state_.plan.grid, split_of_run())));
    for (;;) {
      std::int64_t steps = std::min(poll_steps, monitor.steps_to_next_look());
      const std::optional<Snapshot> snapshot = next_snapshot();
      if (snapshot) steps = std::min(steps, snapshot->step - run_->step());
      run_->advance(steps);
      if (snapshot && snapshot->step == run_->step()) save_snapshot(snapshot->number);
      if (std::optional<RunRecord> record = monitor.verdict()) return record;
      const bool stop = should_stop(fraction_done());
      if (files_ && (stop || checkpoint_is_due())) save_checkpoint();
      if (stop) return std::nullopt;
    }
  }

  double fraction_done() const {
    double work = static_cast<double>(run_->step()) * run_->grid().ny * run_->grid().ntheta;
    for (const RunRecord& run : state_.finished) work += static_cast<double>(run.point_steps);
    return std::min(0.99, work / expected_work_);
  }

  bool checkpoint_is_due() const {
    return agreed(group_,
                  MPI_Wtime() - last_checkpoint_ >= files_->parameters->output.checkpoint_every);
  }

  void save_checkpoint() {
    const PhaseTimer timer(Phase::Output);
    state_.seconds = seconds();
    state_.step = run_->step();
    state_.samples = run_->samples();
    write_checkpoint(group_, files_->checkpoint, *files_->parameters, pack(task_, state_),
                     run_->grid(), run_->evolver().field());
    last_checkpoint_ = MPI_Wtime();
  }

  /// Snapshot n is taken on the step nearest to n times the interval.
  std::optional<Snapshot> next_snapshot() const {
    if (!writes_fields() || !files_->parameters->output.snapshot_every) return std::nullopt;
    const double interval =
        std::clamp(*files_->parameters->output.snapshot_every / state_.schedule.dt, 1.0, 1e15);
    auto number = static_cast<std::int64_t>(static_cast<double>(run_->step()) / interval);
    while (std::llround(static_cast<double>(number) * interval) <= run_->step()) ++number;
    return Snapshot{number, std::llround(static_cast<double>(number) * interval)};
  }

  void save_snapshot(std::int64_t number) const {
    const PhaseTimer timer(Phase::Output);
    if (rank_ == 0) std::filesystem::create_directories(files_->snapshots);
    MPI_Barrier(group_);
    write_snapshot(group_, files_->snapshots / fmt::format("{:06}.h5", number), *files_->parameters,
                   label(), run_->tau(), run_->field());
  }

  void save_waveform() const {
    const PhaseTimer timer(Phase::Output);
    if (rank_ == 0)
      write_waveform(files_->waveform, *files_->parameters, label(), run_->waveform());
  }

  const TimeCase& task_;
  MPI_Comm group_;
  RankSplit split_;
  const std::optional<CaseFiles>& files_;
  int rank_ = 0;
  int ranks_ = 1;
  double expected_work_ = 1;
  double started_ = MPI_Wtime();
  double last_checkpoint_ = started_;
  double earlier_seconds_ = 0;
  CaseState state_;
  std::optional<OrbitRun> run_;
};

}  // namespace

std::optional<CaseResult> solve_time_case(const TimeCase& task, MPI_Comm group, RankSplit split,
                                          const std::optional<CaseFiles>& files,
                                          const StopPoll& should_stop) {
  return CaseDriver(task, group, split, files).solve(should_stop);
}

}  // namespace gyroflux
