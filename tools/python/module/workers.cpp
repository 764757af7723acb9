#include "workers.hpp"

#include <exception>
#include <future>
#include <mutex>
#include <system_error>
#include <utility>
#include <vector>

namespace gyroflux {
namespace {

// Attending may have to wait 5 ms for another Python thread.
constexpr std::chrono::milliseconds between_attendances{100};

}  // namespace

Workers::Workers(int threads, std::function<bool()> attend)
    : threads_(threads),
      spare_(threads - 1),
      attend_(std::move(attend)),
      next_attendance_(Clock::now() + between_attendances) {}

bool Workers::should_stop() {
  if (!is_stopped_ && std::this_thread::get_id() == owner_ && Clock::now() >= next_attendance_) {
    if (!attend_()) is_stopped_ = true;
    next_attendance_ = Clock::now() + between_attendances;
  }
  return is_stopped_;
}

void Workers::throw_if_stopped() {
  if (should_stop()) throw Stopped{};
}

bool Workers::take_spare() {
  for (int spare = spare_; spare > 0;) {
    if (spare_.compare_exchange_weak(spare, spare - 1)) return true;
  }
  return false;
}

void Workers::for_each(std::size_t count, const std::function<void(std::size_t)>& task) {
  for_each_until(count, false, task);
}

void Workers::for_each_until(std::size_t count, const std::atomic<bool>& is_done,
                             const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  std::exception_ptr failure;
  std::once_flag first_failure;
  const auto work = [&](const std::function<void()>& before_each) {
    try {
      for (std::size_t index = next++; index < count && !is_done && !should_stop();
           index = next++) {
        if (before_each) before_each();
        task(index);
      }
    } catch (const Stopped&) {
      is_stopped_ = true;
    } catch (...) {
      std::call_once(first_failure, [&] { failure = std::current_exception(); });
      is_stopped_ = true;
    }
  };
  const auto help = [&] {
    work({});
    ++spare_;
  };

  std::vector<std::future<void>> helpers;
  work([&] {
    for (std::size_t taken = next; taken < count && take_spare(); ++taken) {
      try {
        helpers.push_back(std::async(std::launch::async, help));
      } catch (const std::system_error&) {
        return;  // the system has no more threads, and the work goes on with fewer
      }
    }
  });
  ++spare_;  // while this thread only waits
  for (const std::future<void>& helper : helpers) {
    while (helper.wait_for(between_attendances / 4) != std::future_status::ready) should_stop();
  }
  --spare_;
  if (failure) std::rethrow_exception(failure);
  if (is_stopped_) throw Stopped{};
}

}  // namespace gyroflux
