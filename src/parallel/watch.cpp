#include "gyroflux/parallel/watch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string_view>
#include <utility>

#include "gyroflux/parallel/agreement.hpp"
#include "gyroflux/parallel/hosts.hpp"
#include "gyroflux/parallel/launcher.hpp"
#include "gyroflux/parallel/waiting.hpp"
#include "gyroflux/request/input_error.hpp"
#include "last_words.hpp"

namespace gyroflux {
namespace {

constexpr long patience_steps = 100;
constexpr long beat_steps = 10;
/// Four minutes by default, which is within the warning that the job scripts ask for.
constexpr long last_steps = 16 * patience_steps;
constexpr int least_launcher_seconds = 5;

void say(const std::string& line) { std::fputs(("gyroflux: " + line + "\n").c_str(), stderr); }

/// The launcher may hang too, or give the code of a rank that it killed. So the job scripts name a
/// file by which they learn of the stop.
void leave_word() {
  if (const char* path = std::getenv("GYROFLUX_STOP_FILE")) std::ofstream(path).flush();
}

/// Ends this process after that many steps, unless it is destroyed first.
std::jthread last_resort(long steps, double step_seconds) {
  return std::jthread([=](const std::stop_token& stop) {
    for (long step = 0; step < steps; ++step) {
      if (!sleep_unless_stopped(stop, std::chrono::duration<double>(step_seconds))) return;
    }
    leave_word();
    std::_Exit(stopped_exit_code);
  });
}

}  // namespace

std::optional<double> read_patience() {
  const char* text = std::getenv("GYROFLUX_PATIENCE");
  if (text == nullptr || *text == '\0') return 15;
  if (std::string_view(text) == "off") return std::nullopt;
  char* end = nullptr;
  const double seconds = std::strtod(text, &end);
  if (*end == '\0' && seconds >= 0.1 && seconds <= 1e5) return seconds;
  throw InputError(fmt::format(
      "GYROFLUX_PATIENCE is '{}'; it must be from 0.1 to 100000 seconds, off or unset", text));
}

Watch::Watch(double patience)
    : step_seconds_(agreed(MPI_COMM_WORLD, patience) / patience_steps),
      hosts_(gather_texts(this_host())) {
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  const std::string first_host = agreed(MPI_COMM_WORLD, this_host());
  // Of rank zero's silence, one rank on each host is enough to speak.
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  speaks_ = agreed(node, rank_) == rank_ || rank_ == 1;
  MPI_Comm_free(&node);
  if (rank_ > 0) hosts_ = {first_host};
  for (int rank = rank_ == 0 ? 1 : 0; rank < std::ssize(hosts_); ++rank) partners_.push_back(rank);
  quiet_steps_.resize(hosts_.size());
  is_silent_.resize(hosts_.size());
  thread_ = std::jthread([this](const std::stop_token& stop) { keep_watch(stop); });
}

void Watch::finalise_mpi() {
  set_alone(false);
  MPI_Request everyone = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &everyone);
  sleep_until_complete(everyone);
  thread_ = {};
  rescuer_ = {};
  const std::jthread guard = last_resort(last_steps, step_seconds_);
  mailbox_.close();
  MPI_Finalize();
}

void Watch::set_stop(const StopRequest& stop) {
  const std::lock_guard lock(state_);
  stop_ = stop;
}

Watch::Rescue Watch::set_rescue(Rescue rescue) {
  std::unique_lock turn(turn_, std::defer_lock);
  if (!is_alone_) turn.lock();
  return std::exchange(rescue_, std::move(rescue));
}

void Watch::set_alone(bool is_alone) {
  if (is_alone == is_alone_) return;
  if (is_alone) turn_.lock();
  is_alone_ = is_alone;
  if (!is_alone) turn_.unlock();
}

bool Watch::is_any_silent(const std::vector<int>& ranks) const {
  const std::lock_guard lock(state_);
  return std::ranges::any_of(ranks, [this](int rank) -> bool { return is_silent_[rank]; });
}

std::vector<int> Watch::silent() const {
  std::vector<int> ranks = partners_;
  std::erase_if(ranks, [this](int rank) { return !is_any_silent({rank}); });
  return ranks;
}

StopCause Watch::cause() const {
  const std::lock_guard lock(state_);
  return stop_.cause();
}

void Watch::keep_watch(const std::stop_token& stop) {
  const std::chrono::duration<double> pause(step_seconds_);
  for (long step = 1; sleep_unless_stopped(stop, pause); ++step) {
    listen();
    if (step % beat_steps == 0) beat();
    name_the_silent();
    judge();
  }
}

// A beat's tag is the stop that was requested, which so reaches ranks whose main thread is stuck.
void Watch::beat() {
  for (const int rank : partners_) mailbox_.send(rank, requested_stop(), "");
}

void Watch::listen() {
  for (const int rank : partners_) ++quiet_steps_[rank];
  while (const std::optional<Message> message = mailbox_.receive()) {
    quiet_steps_[message->source] = 0;
    request_stop(message->tag);
  }
}

void Watch::name_the_silent() {
  long longest = 0;
  bool has_news = false;
  std::vector<int> gone;
  std::vector<int> back;
  {
    const std::lock_guard lock(state_);
    for (const int rank : partners_) {
      const long quiet = quiet_steps_[rank];
      longest = std::max(longest, quiet);
      if (is_silent_[rank] && quiet == 0) back.push_back(rank);
      // The ranks of one host fall silent within a beat or two, and are named together.
      if (!is_silent_[rank] && quiet >= patience_steps - 2 * beat_steps) gone.push_back(rank);
      has_news = has_news || (!is_silent_[rank] && quiet >= patience_steps);
    }
    if (!has_news) gone.clear();
    for (const int rank : gone) is_silent_[rank] = true;
    for (const int rank : back) is_silent_[rank] = false;
  }
  silent_ranks_ += static_cast<int>(std::ssize(gone) - std::ssize(back));
  if (longest >= last_steps) request_stop(silence_stop);
  if (!speaks_) return;
  const std::string listener = rank_ == 0 ? "" : fmt::format("rank {} on {}: ", rank_, this_host());
  if (!gone.empty()) {
    say(fmt::format("{}no word from {} for {:g} s; the job will stop if that lasts {:g} s",
                    listener, describe_ranks(gone, hosts_), patience_steps * step_seconds_,
                    last_steps * step_seconds_));
  }
  if (!back.empty())
    say(fmt::format("{}heard again from {}", listener, describe_ranks(back, hosts_)));
}

void Watch::judge() {
  // Rank zero ends the job. Another rank does so only if it no longer hears from rank zero.
  const bool must_stop = cause() != no_stop && (rank_ == 0 ? !is_alone_ : is_any_silent());
  stopping_steps_ = must_stop ? stopping_steps_ + 1 : 0;
  double saving_steps = 0;
  {
    const std::lock_guard lock(state_);
    saving_steps = stop_.saving_seconds() / step_seconds_;
  }
  is_overdue_ = stopping_steps_ > last_steps + 10 * saving_steps;
  if (rank_ > 0) {
    // Its end is that of all ranks, and it cannot ask whether they have saved their work.
    const bool has_waited = !is_busy_ && stopping_steps_ > patience_steps + 2 * saving_steps;
    if (has_waited || is_overdue_) end_job("; the same command resumes what was stored");
  } else if (must_stop && (is_any_silent() || is_overdue_) && !rescuer_.joinable()) {
    rescuer_ = std::jthread([this](const std::stop_token& stop) { rescue_and_end(stop); });
  }
}

void Watch::rescue_and_end(const std::stop_token& stop) {
  while (sleep_unless_stopped(stop, std::chrono::duration<double>(step_seconds_))) {
    const std::lock_guard turn(turn_);
    if (!is_any_silent() && !is_overdue_) continue;
    std::string outcome;
    try {
      if (rescue_) outcome = rescue_();
    } catch (const std::exception& error) {
      outcome = fmt::format(", and could not save the last results: {}", error.what());
    }
    end_job(outcome);
  }
}

void Watch::end_job(const std::string& outcome) const {
  const std::vector<int> gone = silent();
  const std::string without =
      gone.empty() ? "the ranks that did not stop" : describe_ranks(gone, hosts_);
  if (speaks_)
    say(fmt::format("stopped by {}, without {}{}", describe_stop(cause()), without, outcome));
  flush_to_launcher();
  leave_word();
  if (speaks_)
    end_mpirun_within(least_launcher_seconds + static_cast<int>(patience_steps * step_seconds_));
  // Only an abort makes every launcher end the ranks that are frozen, but it may hang itself.
  const std::jthread guard = last_resort(patience_steps / 3, step_seconds_);
  MPI_Abort(MPI_COMM_WORLD, stopped_exit_code);
  std::_Exit(stopped_exit_code);
}

}  // namespace gyroflux
