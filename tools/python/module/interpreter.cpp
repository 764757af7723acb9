#include "interpreter.hpp"

#include <algorithm>
#include <stdexcept>

namespace gyroflux {
namespace {

/// An interpreter that is shutting down unwinds any daemon thread that asks for the GIL, which
/// would abort the process. Such a thread waits here instead.
[[noreturn]] void wait_for_exit() {
  for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
}

/// Lets other Python threads run for as long as it lives.
class ReleasedGil {
 public:
  ReleasedGil() = default;
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil() { retake(); }

  /// Runs Python for a moment. Returns what that threw, if anything.
  std::exception_ptr interlude(const std::function<void()>& action) {
    std::exception_ptr failure;
    retake();
    try {
      action();
    } catch (const std::exception&) {
      failure = std::current_exception();
    } catch (...) {
      wait_for_exit();
    }
    state_ = PyEval_SaveThread();
    return failure;
  }

 private:
  void retake() {
    try {
      PyEval_RestoreThread(state_);
    } catch (...) {
      wait_for_exit();
    }
  }

  PyThreadState* state_ = PyEval_SaveThread();
};

}  // namespace

void attend(int threads, const pybind11::function& report,
            const std::function<void(const Attended&)>& work) {
  std::exception_ptr raised;
  try {
    ReleasedGil released;
    std::atomic<std::size_t> done = 0;
    std::size_t total = 0;
    Workers workers(std::max(threads, 1), [&] {
      raised = released.interlude([&] {
        if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
        if (total > 0) report(done.load(), total);
      });
      return !raised;
    });
    work({workers, done, total, [&](const std::function<void()>& action) {
            raised = released.interlude(action);
            if (raised) throw Stopped{};
          }});
  } catch (const Stopped&) {
    if (raised) std::rethrow_exception(raised);
    throw std::runtime_error("the work was stopped");
  }
}

}  // namespace gyroflux
