#include "gyroflux/campaign/farm_link.hpp"

#include <utility>

#include "gyroflux/parallel/waiting.hpp"
#include "gyroflux/results/packing.hpp"

namespace gyroflux {
namespace {

enum Tag : int {
  results_tag,     ///< leader to rank zero: FinishedWork; it asks for more work too
  progress_tag,    ///< leader to rank zero: the fraction of its case that is done
  assignment_tag,  ///< rank zero to a leader: an Assignment
  stop_tag,        ///< any rank to rank zero, and rank zero to the leaders: a StopCause
};

}  // namespace

FarmLink::FarmLink(const World& world, RankGroups groups, StopRequest stop, Dispatcher* dispatcher)
    : watch_(world.watch()),
      rank_(world.rank()),
      groups_(std::move(groups)),
      group_index_(groups_.group_of(rank_)),
      stop_(stop),
      dispatcher_(dispatcher) {
  if (watch_ != nullptr) watch_->set_stop(stop);
  if (world.size() > 1) mailbox_.emplace();
  if (world.has_mpi()) group_.emplace(group_index_);
}

// Messages between two ranks keep their order. So rank zero hears of a leader's stop before it
// hears that the leader is idle, and never hands it more work.
void FarmLink::raise_alarm(StopCause cause) {
  const std::lock_guard lock(mutex_);
  if (cause == no_stop || cause_ != no_stop) return;
  cause_ = cause;
  const std::string bytes = packed(cause);
  if (dispatcher_ == nullptr) return mailbox_->send(0, stop_tag, bytes);
  dispatcher_->stop();
  for (int group = 1; group < groups_.count(); ++group) {
    mailbox_->send(groups_.leader_of(group), stop_tag, bytes);
  }
}

void FarmLink::read(const Message& message) {
  const int group = groups_.group_of(message.source);
  if (message.tag == results_tag) {
    dispatcher_->accept(group, unpacked<FinishedWork>(message.bytes));
    hand_out_work();  // now, since a stream of mail may keep this rank reading
  } else if (message.tag == progress_tag) {
    dispatcher_->note_progress(group, unpacked<double>(message.bytes));
  } else if (message.tag == assignment_tag) {
    assignment_ = unpacked<Assignment>(message.bytes);
    has_assignment_ = true;
  } else {
    raise_alarm(unpacked<StopCause>(message.bytes));
  }
}

void FarmLink::hand_out_work() {
  for (Assignment& assignment : dispatcher_->assign()) {
    if (assignment.group == 0) {
      assignment_ = std::move(assignment);
      has_assignment_ = true;
    } else {
      mailbox_->send(groups_.leader_of(assignment.group), assignment_tag, packed(assignment));
    }
  }
}

void FarmLink::read_mail() {
  raise_alarm(stop_.cause());
  // The bound lets rank zero see its own signal and clock however much mail there is.
  for (int count = 0; mailbox_ && count < groups_.ranks(); ++count) {
    const std::optional<Message> message = mailbox_->receive();
    if (!message) break;
    read(*message);
  }
}

StopCause FarmLink::attend() {
  const std::lock_guard lock(mutex_);
  read_mail();
  if (dispatcher_ != nullptr) {
    hand_out_work();
    dispatcher_->tick(watch_ != nullptr && watch_->is_any_silent());
  }
  return cause_;
}

bool FarmLink::poll(double fraction_done) {
  const auto now = std::chrono::steady_clock::now();
  if (dispatcher_ != nullptr) {
    const std::lock_guard lock(mutex_);
    dispatcher_->note_progress(0, fraction_done);
  } else if (is_leader() && now >= next_progress_) {
    mailbox_->send(0, progress_tag, packed(fraction_done));
    next_progress_ = now + std::chrono::seconds(1);
  }
  StopCause cause = attend();
  if (group_size() > 1) MPI_Allreduce(MPI_IN_PLACE, &cause, 1, MPI_INT, MPI_MAX, group());
  raise_alarm(cause);
  return cause != no_stop;
}

Assignment FarmLink::ask_for_work(FinishedWork work) {
  if (std::exchange(is_at_work_, true)) {
    if (dispatcher_ != nullptr) {
      const std::lock_guard lock(mutex_);
      dispatcher_->accept(0, std::move(work));
    } else {
      mailbox_->send(0, results_tag, packed(work));
    }
  }
  sleep_until([&] {
    const std::lock_guard lock(mutex_);
    attend();
    return has_assignment_;
  });
  const std::lock_guard lock(mutex_);
  has_assignment_ = false;
  next_progress_ = {};
  return std::move(assignment_);
}

void FarmLink::share_with_group(void* data, std::size_t bytes) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(data, static_cast<int>(bytes), MPI_BYTE, 0, group(), &request);
  sleep_until([&] {
    attend();
    return is_complete(request);
  });
}

Assignment FarmLink::exchange(FinishedWork work) {
  Assignment assignment;
  if (watch_ != nullptr) watch_->set_busy(false);
  if (is_leader()) assignment = ask_for_work(std::move(work));
  if (group_size() > 1) {
    std::string bytes = packed(
        Assignment{0, assignment.cases, {assignment.pieces.run, assignment.pieces.is_begun, {}}});
    std::size_t size = bytes.size();
    share_with_group(&size, sizeof(size));
    bytes.resize(size);
    share_with_group(bytes.data(), size);
    if (!is_leader()) assignment = unpacked<Assignment>(bytes);
  }
  if (watch_ != nullptr) watch_->set_busy(group_index_ > 0 && !assignment.cases.empty());
  return assignment;
}

void FarmLink::collect_reachable_work() {
  sleep_until([&] {
    std::unique_lock lock(mutex_);
    dispatcher_->avoid_hdf5();
    read_mail();
    for (int group = 0; group < groups_.count() && !watch_->is_overdue(); ++group) {
      if (!dispatcher_->is_idle(group) && !watch_->is_any_silent(groups_.members(group))) {
        return false;
      }
    }
    lock.release();
    return true;
  });
}

void FarmLink::close() {
  if (mailbox_) mailbox_->close();
}

}  // namespace gyroflux
