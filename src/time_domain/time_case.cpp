#include "gyroflux/time_domain/time_case.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/evolution/step_model.hpp"
#include "gyroflux/parallel/agreement.hpp"
#include "gyroflux/storage/own_files.hpp"
#include "gyroflux/time_domain/accuracy_control.hpp"
#include "gyroflux/time_domain/case_state.hpp"
#include "gyroflux/time_domain/run.hpp"
#include "gyroflux/time_domain/time_estimate.hpp"
#include "gyroflux/time_domain/time_result.hpp"

namespace gyroflux {
namespace {

constexpr double seconds_between_estimates = 0.1;

struct Snapshot {
  std::int64_t number;
  std::int64_t step;
};

/// Takes one case through its runs, with its checkpoints, snapshots and waveform.
class CaseDriver {
 public:
  CaseDriver(const TimeCase& task, MPI_Comm group, const Parameters& parameters,
             const CaseFiles& files, const std::string& name)
      : task_(task),
        group_(group),
        parameters_(parameters),
        files_(files),
        name_(name),
        state_(fresh_state(task, name)) {
    MPI_Comm_rank(group, &rank_);
    MPI_Comm_size(group, &ranks_);
  }

  std::optional<CaseResult> solve(const ProgressPoll& should_stop, const GridNotice& notify) {
    if (has_folder()) resume();
    while (run_ || begin_next_run(notify)) {
      if (!finish_plan(should_stop)) return std::nullopt;
    }
    save_waveform(true);
    CaseResult result = time_result(task_, state_.finished);
    result.seconds = seconds();
    return result;
  }

  std::optional<RunRecord> solve_alone(const RunPlan& plan, const ProgressPoll& should_stop) {
    if (has_folder()) resume();
    if (!run_) begin(plan);
    if (!finish_plan(should_stop)) return std::nullopt;
    state_.finished.back().seconds = seconds();
    return std::move(state_.finished.back());
  }

 private:
  /// False if the case was told to stop.
  bool finish_plan(const ProgressPoll& should_stop) {
    while (run_) {
      std::optional<RunRecord> record = finish_run(should_stop);
      if (!record) return false;
      if (writes_fields() && record->end == RunEnd::Finished) {
        state_.waveform = run_->waveform();
        if (record->is_fitted) task_.problem->settle(state_.waveform, *record);
        state_.waveform.strain = task_.problem->strain(state_.waveform, *record);
        if (state_.waveform.strain.empty()) state_.waveform = {};
      }
      run_.reset();
      keep(std::move(*record));
    }
    return true;
  }

  double seconds() const { return earlier_seconds_ + MPI_Wtime() - started_; }
  bool has_folder() const { return !parameters_.output.directory.empty(); }
  bool writes_fields() const {
    return has_folder() && state_.plan.spin_node < 0 && state_.plan.part == 0 &&
           state_.plan.piece < 0;
  }
  bool has_fixed_duration() const { return task_.fixed_duration(state_.plan).has_value(); }

  std::shared_ptr<const Problem> problem_of_run() const {
    const int node = state_.plan.spin_node;
    if (node < 0) return task_.problem;
    return task_.on(spin_neighbours(task_).at(node).path).problem;
  }

  RankSplit split_of_run() const {
    return usable_split(state_.plan.grid, ranks_, parameters_.parallel.split);
  }

  double seconds_per_step() const {
    return step_seconds(state_.plan.grid, task_.body.a != 0, split_of_run());
  }

  double share_done() {
    if (MPI_Wtime() >= next_estimate_) {
      const double done = state_.point_steps();
      share_done_ = done / (done + estimate_rest_of_case(task_, state_).point_steps);
      next_estimate_ = MPI_Wtime() + seconds_between_estimates;
    }
    return share_done_;
  }

  void create_run() {
    const PhaseTimer timer(Phase::Setup);
    const std::shared_ptr<const Problem> problem = problem_of_run();
    const Scales scales = problem->scales();
    const Grid grid(state_.plan.grid, scales.a);
    Schedule& schedule = state_.schedule;
    // Checkpoints of format 1 lack it.
    if (schedule.steps_per_look == 0) {
      schedule.steps_per_look = agreed(group_, look_interval(scales, state_.plan, schedule));
    }
    const RunPlan& plan = state_.plan;
    const int multipoles = MultipoleProjector(grid, task_.m).count();
    run_.emplace(
        group_, scales, grid, split_of_run(), schedule, problem->source(group_, plan, schedule),
        StopRule(scales, plan, schedule, has_fixed_duration(),
                 problem->reader(plan, schedule, multipoles),
                 plan.may_fit ? problem->fitter(plan, schedule, multipoles) : SampleFitter()));
  }

  /// Joins a run to the earlier parts of its plan, and begins the next part if there is one.
  void keep(RunRecord record) {
    RunRecord earlier = std::exchange(state_.parts, {});
    record.point_steps += earlier.point_steps;
    std::vector<WaveMode>& waves = record.scri.waves;
    waves.insert(waves.begin(), earlier.scri.waves.begin(), earlier.scri.waves.end());
    if (record.end == RunEnd::Finished && ++state_.plan.part < task_.problem->parts()) {
      state_.parts = std::move(record);
      create_run();
    } else {
      state_.finished.push_back(std::move(record));
    }
  }

  void begin(const RunPlan& plan) {
    state_.plan = plan;
    state_.schedule = agreed(group_, problem_of_run()->schedule(plan, has_fixed_duration()));
    state_.step = 0;
    create_run();
  }

  bool begin_next_run(const GridNotice& notify) {
    const std::optional<RunPlan> plan = agreed(group_, next_run(task_, state_.finished));
    if (!plan) return false;
    if (plan->spin_node <= 0) save_waveform(false);
    begin(*plan);
    if (rank_ == 0 && plan->refinement >= 2 && plan->spin_node < 0) {
      const double steps = expected_point_steps(task_, *plan) / plan->grid.ny / plan->grid.ntheta;
      notify({plan->refinement + 1, plan->grid, time_result(task_, state_.finished).flux().error,
              steps * seconds_per_step()});
    }
    // The snapshots of a coarser grid make way.
    if (rank_ == 0 && next_snapshot()) {
      for (const FilePath& snapshot : own_snapshots(files_)) std::filesystem::remove(snapshot);
    }
    return true;
  }

  void resume() {
    const auto choose_block = [&](const StoredState& stored) {
      std::optional<GridBlock> block;
      if (std::optional<CaseState> state = stored_state(task_, name_, stored)) {
        state_ = std::move(*state);
        create_run();
        block = run_->evolver().block();
      }
      return block;
    };
    if (const std::optional<BlockField> field = read_checkpoint(group_, files_, choose_block)) {
      run_->restore(state_.step, *field, std::move(state_.samples));
      earlier_seconds_ = state_.seconds;
    } else {
      run_.reset();
      state_ = fresh_state(task_, name_);
    }
  }

  /// Nothing if the case was told to stop.
  std::optional<RunRecord> finish_run(const ProgressPoll& should_stop) {
    constexpr double seconds_between_polls = 2e-3;
    const std::int64_t poll_steps =
        agreed(group_, std::llround(std::ceil(seconds_between_polls / seconds_per_step())));
    for (;;) {
      const std::optional<Snapshot> snapshot = next_snapshot();
      std::optional<RunRecord> record = run_->advance(
          snapshot ? std::min(poll_steps, snapshot->step - run_->step()) : poll_steps);
      state_.step = run_->step();
      if (snapshot && snapshot->step == run_->step()) save_snapshot(snapshot->number);
      if (record) return record;
      const bool stop = should_stop(rank_ == 0 ? share_done() : 0);
      if (has_folder() && (stop || checkpoint_is_due())) save_checkpoint();
      if (stop) return std::nullopt;
    }
  }

  bool checkpoint_is_due() const {
    return agreed(group_, MPI_Wtime() - last_checkpoint_ >= parameters_.output.checkpoint_every);
  }

  void save_checkpoint() {
    const PhaseTimer timer(Phase::Output);
    state_.seconds = seconds();
    state_.samples = run_->observer().whole_samples();
    write_checkpoint(group_, files_, parameters_, packed_state(state_), state_.plan.grid,
                     run_->evolver().field());
    last_checkpoint_ = MPI_Wtime();
  }

  /// Snapshot n is taken on the step nearest to n times the interval.
  std::optional<Snapshot> next_snapshot() const {
    if (!writes_fields() || !parameters_.output.snapshot_every) return std::nullopt;
    const double interval =
        std::clamp(*parameters_.output.snapshot_every / state_.schedule.dt, 1.0, 1e15);
    auto number = static_cast<std::int64_t>(static_cast<double>(run_->step()) / interval);
    while (std::llround(static_cast<double>(number) * interval) <= run_->step()) ++number;
    return Snapshot{number, std::llround(static_cast<double>(number) * interval)};
  }

  void save_snapshot(std::int64_t number) const {
    const PhaseTimer timer(Phase::Output);
    if (rank_ == 0) std::filesystem::create_directories(files_.snapshots());
    MPI_Barrier(group_);
    write_snapshot(group_, snapshot_path(files_, number), parameters_, {task_, state_.plan.grid},
                   run_->tau(), run_->field());
  }

  /// That of the finest finished run.
  void save_waveform(bool is_final) const {
    if (rank_ != 0 || state_.waveform.u.empty()) return;
    const PhaseTimer timer(Phase::Output);
    write_waveform(is_final ? files_.waveform() : files_.provisional_waveform(), parameters_,
                   {task_, finest_runs(state_.finished).fine->plan.grid}, state_.waveform,
                   is_final);
  }

  const TimeCase& task_;
  MPI_Comm group_;
  const Parameters& parameters_;
  const CaseFiles& files_;
  const std::string& name_;
  int rank_ = 0;
  int ranks_ = 1;
  double started_ = MPI_Wtime();
  double last_checkpoint_ = started_;
  double earlier_seconds_ = 0;
  double share_done_ = 0;
  double next_estimate_ = started_;
  CaseState state_;
  std::optional<Run> run_;
};

}  // namespace

std::optional<CaseResult> solve_time_case(const TimeCase& task, MPI_Comm group,
                                          const Parameters& parameters, const CaseFiles& files,
                                          const ProgressPoll& should_stop,
                                          const GridNotice& notify) {
  return CaseDriver(task, group, parameters, files, files.name).solve(should_stop, notify);
}

std::optional<RunRecord> solve_one_run(const TimeCase& task, const RunPlan& plan,
                                       const std::string& name, MPI_Comm group,
                                       const Parameters& parameters, const CaseFiles& files,
                                       const ProgressPoll& should_stop) {
  return CaseDriver(task, group, parameters, files, name).solve_alone(plan, should_stop);
}

}  // namespace gyroflux
