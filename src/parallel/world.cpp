#include "gyroflux/parallel/world.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <mpi.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <optional>

#include "gyroflux/parallel/agreement.hpp"
#include "gyroflux/parallel/waiting.hpp"
#include "gyroflux/parallel/watch.hpp"
#include "gyroflux/request/input_error.hpp"
#include "last_words.hpp"

namespace gyroflux {
namespace {

/// Without a connection, Open MPI does not start as one rank, but prints a page on rebuilding it.
#ifdef OPEN_MPI
constexpr bool mpi_needs_connection = true;
#else
constexpr bool mpi_needs_connection = false;
#endif

[[noreturn]] void refuse_copies(long copies) {
  throw InputError(fmt::format(
      "the launcher started {} unconnected one-rank copies; give srun an --mpi type that this "
      "MPI library supports (see srun --mpi=list), or use the library's own mpirun; to run each "
      "copy "
      "by itself, set GYROFLUX_ALONE=1",
      copies));
}

std::optional<std::string> refusal_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return std::nullopt;
}

}  // namespace

World::World() : launch_(read_launch()) {
  if (launch_.is_alone()) return;
  if (mpi_needs_connection && !launch_.can_connect) refuse_copies(launch_.copies);
  start_mpi();
  if (launch_.copies > 1 && size_ == 1) {
    MPI_Finalize();
    refuse_copies(launch_.copies);
  }
}

World::~World() {
  // Finalising is collective, and a rank that unwinds may be alone.
  if (!has_mpi_ || std::uncaught_exceptions() > 0) return;
  if (watch_) {
    watch_->finalise_mpi();
  } else {
    MPI_Finalize();
  }
}

void World::work_alone() const {
  if (watch_) watch_->set_alone(true);
}

void World::start_mpi() {
  if (has_mpi_) return;
  if (launch_.is_alone()) {
    forget_launcher();
    // A lone Open MPI process would fork a daemon that only MPI_Comm_spawn needs.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    // Lone processes would share one such folder, and one that ends would remove it under another.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  }
  // These two would log on standard output, among the rows.
  // A UCX that was loaded with the program has read its settings, and would warn of a new one.
  if (dlsym(RTLD_DEFAULT, "ucs_global_opts") == nullptr) setenv("UCX_LOG_FILE", "stderr", 0);
  setenv("I_MPI_DEBUG_OUTPUT", "stderr", 0);
  // Within a node, ghost rows above Open MPI's default of 4 kB would wait for a handshake, which
  // doubles the cost of an exchange. The component is vader up to version 4, and sm from 5.
  for (const char* limit : {"OMPI_MCA_btl_vader_eager_limit", "OMPI_MCA_btl_sm_eager_limit"}) {
    setenv(limit, "32768", 0);
  }
  const std::optional<double> patience = launch_.is_alone() ? std::nullopt : read_patience();
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, patience ? MPI_THREAD_MULTIPLE : MPI_THREAD_FUNNELED,
                  &provided);
  has_mpi_ = true;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  if (size_ == 1) return;
  if (on_all(MPI_COMM_WORLD, patience && provided == MPI_THREAD_MULTIPLE)) {
    watch_ = std::make_unique<Watch>(patience.value_or(0));
  } else if (is_root() && patience) {
    std::fputs(
        "gyroflux: note: not all ranks have MPI_THREAD_MULTIPLE, so a silent rank will go "
        "unnoticed\n",
        stderr);
  }
}

void World::broadcast_bytes(void* data, std::size_t bytes) const {
  if (size_ == 1) return;
  if (watch_) watch_->set_alone(false);
  constexpr std::size_t piece = std::size_t{1} << 30;  // MPI counts are ints
  for (std::size_t start = 0; start < bytes; start += piece) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibcast(static_cast<char*>(data) + start, static_cast<int>(std::min(piece, bytes - start)),
               MPI_BYTE, 0, MPI_COMM_WORLD, &request);
    sleep_until_complete(request);
  }
}

void World::broadcast(std::string& text) const {
  std::size_t count = text.size();
  broadcast(count);
  text.resize(count);
  broadcast_bytes(text.data(), count);
}

void World::on_root(const std::function<void()>& action) const {
  if (is_root()) work_alone();
  const std::optional<std::string> reason = is_root() ? refusal_of(action) : std::nullopt;
  bool refused = reason.has_value();
  broadcast(refused);
  if (!refused) return;
  std::string text = reason.value_or("");
  broadcast(text);
  throw InputError(text);
}

void World::on_each(const std::function<void()>& action) const {
  if (size_ == 1) return action();
  const std::optional<std::string> reason = refusal_of(action);
  int first = reason ? rank_ : size_;
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  if (first == size_) return;
  std::string text = reason.value_or("");
  int length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, first, MPI_COMM_WORLD);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, first, MPI_COMM_WORLD);
  throw InputError(text);
}

void World::abort(const std::string& cause) const {
  const std::string who = size_ > 1 ? fmt::format("rank {}: ", rank_) : "";
  std::fputs(fmt::format("gyroflux: {}{}\n", who, cause).c_str(), stderr);
  flush_to_launcher();
  if (size_ > 1) MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
  // No exit handlers: HDF5's would try again to close the file that has just failed.
  std::_Exit(EXIT_FAILURE);
}

}  // namespace gyroflux
