#include "gyroflux/campaign/dispatcher.hpp"

#include <algorithm>
#include <utility>

#include "gyroflux/campaign/warnings.hpp"
#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/results/packing.hpp"

namespace gyroflux {

Dispatcher::Dispatcher(Catalog& catalog, const std::vector<PlannedCase>& plan, RunFolder* folder,
                       int groups)
    : catalog_(catalog),
      folder_(folder),
      queue_(catalog, plan, groups),
      groups_(groups),
      expected_cases_(plan.size()),
      expected_core_seconds_(total_core_seconds(plan)) {
  for (int group = groups - 1; group >= 0; --group) idle_.push_back(group);
}

double Dispatcher::chunk_core_seconds() const {
  if (cheap_measured_seconds_ <= 0) return 0;
  // Long enough to hide the wait for an answer, and short enough that little dies with the job.
  const double groups = static_cast<double>(groups_.size());
  const double seconds = std::clamp(groups / 500, 0.1, 1.0);
  // Chunks shrink toward the end, so that all groups finish together.
  return std::min(seconds * cheap_estimated_seconds_ / cheap_measured_seconds_,
                  queue_.ready_core_seconds() / (2 * groups));
}

// Cases that are begun come first, so that few are open at a time.
bool Dispatcher::assign_next(Assignment& assignment, GroupState& state) {
  if (std::optional<PieceJob> job = pieces_.take()) {
    state.cases = {job->queued};
    state.is_of_pieces = true;
    assignment.pieces = std::move(job->work);
    return true;
  }
  state.cases = queue_.take(chunk_core_seconds());
  if (state.cases.empty()) {
    const std::optional<QueuedCase> early = queue_.take_early();
    if (!early) return false;
    state.cases = {*early};
  }
  announce_if_long(state.cases.front());
  return true;
}

std::vector<Assignment> Dispatcher::assign() {
  std::vector<Assignment> assignments;
  while (!idle_.empty() && !stopping_) {
    Assignment assignment{idle_.back(), {}};
    GroupState& state = groups_[assignment.group];
    if (!assign_next(assignment, state)) break;
    idle_.pop_back();
    for (const QueuedCase& queued : state.cases) assignment.cases.push_back(queued.id);
    assignments.push_back(std::move(assignment));
  }
  if (idle_.size() == groups_.size()) {
    for (const int group : std::exchange(idle_, {})) assignments.push_back({group, {}});
  }
  return assignments;
}

void Dispatcher::accept(int group, FinishedWork work) {
  std::vector<QueuedCase> assigned = std::exchange(groups_[group], {}).cases;
  idle_.push_back(group);
  if (work.run) {
    finished_core_seconds_ += assigned.at(0).core_seconds;
    return pieces_.finish(assigned[0].id, std::move(*work.run));
  }
  if (!work.wanted.empty()) return pieces_.add(assigned.at(0).id, work.wanted);
  if (work.done > 0) pieces_.close(assigned.at(0).id);
  held_.emplace_back(std::move(assigned), std::move(work));
  // Storing one may make a sum ask for others, which were solved early.
  const auto is_wanted = [this](const auto& held) {
    return held.first.empty() || queue_.is_wanted(held.first.front().id);
  };
  for (auto next = std::ranges::find_if(held_, is_wanted); next != held_.end();
       next = std::ranges::find_if(held_, is_wanted)) {
    auto own = std::move(*next);
    held_.erase(next);
    store(own.first, std::move(own.second));
  }
}

void Dispatcher::store(const std::vector<QueuedCase>& assigned, FinishedWork work) {
  std::vector<FinishedCase> cases;
  if (!work.cases.empty()) cases = unpacked<std::vector<FinishedCase>>(work.cases);
  if (folder_ != nullptr) folder_->record(catalog_, cases, work.cases);
  finished_cases_ += cases.size();
  for (FinishedCase& finished : cases) {
    if (catalog_.rungs[finished.id.rung].method == Method::Frequency)
      cheap_measured_seconds_ += finished.result.seconds;
    store_case(catalog_, std::move(finished));
  }
  for (FinishedCase& sum : work.sums) catalog_.sums[{sum.id.orbit, sum.id.rung}] = std::move(sum);
  for (int i = 0; i < work.done; ++i) {
    const auto [id, estimate] = assigned.at(i);
    if (catalog_.rungs[id.rung].method == Method::Frequency) cheap_estimated_seconds_ += estimate;
    finished_core_seconds_ += estimate;
    // That may read bulk, which a rescue must not.
    if (queue_.finish(id) && !stopping_) remember_sum(catalog_, id.orbit, id.rung);
  }
}

void Dispatcher::note_progress(int group, double fraction_done) {
  GroupState& state = groups_[group];
  if (state.cases.empty()) return;
  state.fraction_done = std::clamp(fraction_done, 0.0, 1.0);
  if (state.head_start) return;
  state.head_start = state.fraction_done;
  head_start_core_seconds_ += state.fraction_done * state.cases.front().core_seconds;
}

void Dispatcher::tick(bool is_held_up) {
  if (folder_ != nullptr) folder_->maintain(catalog_);
  if (is_held_up) {
    progress_.clear();
  } else if (progress_.is_due()) {
    show_progress();
  }
}

void Dispatcher::announce_if_long(const QueuedCase& queued) {
  if (queued.id.m == whole_sum) return;
  const std::string warning = cost_warning(catalog_, queued.id, estimate_case(catalog_, queued.id));
  if (warning.empty()) return;
  progress_.clear();
  note(warning);
}

void Dispatcher::show_progress() {
  double done = finished_core_seconds_;
  double known =
      finished_core_seconds_ + queue_.ready_core_seconds() + pieces_.ready_core_seconds();
  std::size_t known_cases = finished_cases_ + queue_.size() + pieces_.cases();
  for (const GroupState& state : groups_) {
    known_cases += state.is_of_pieces ? 0 : state.cases.size();
    for (const QueuedCase& queued : state.cases) {
      done += state.fraction_done * queued.core_seconds;
      known += queued.core_seconds;
    }
  }
  progress_.show(finished_cases_, std::max(known_cases, expected_cases_),
                 done - head_start_core_seconds_,
                 std::max(0.0, std::max(known, expected_core_seconds_) - done));
}

}  // namespace gyroflux
