#include "gyroflux/parallel/world.hpp"

#include <fmt/format.h>
#include <mpi.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <exception>

#include "gyroflux/input/input_error.hpp"
#include "gyroflux/parallel/waiting.hpp"

namespace gyroflux {
namespace {

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

/// How many copies the launcher says that it started; zero if it does not say.
long launched_copies() {
  // mpirun comes first, because inside a job it starts its daemons through srun.
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* text = std::getenv(variable)) return std::strtol(text, nullptr, 10);
  }
  // The shell of `srun --pty` hands the step's variables to programs that srun did not start.
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return tasks != nullptr && !is_set("SLURM_PTY_PORT") ? std::strtol(tasks, nullptr, 10) : 0;
}

bool has_process_manager() {
  return std::ranges::any_of(
      std::array{"PMIX_RANK", "PMI_RANK", "OMPI_COMM_WORLD_RANK", "PALS_RANKID"}, is_set);
}

bool under_launcher() { return launched_copies() > 1 || has_process_manager(); }

/// Open MPI does not start as copies then, but ends each with a page of advice on rebuilding it.
bool open_mpi_lacks_a_connection() {
#ifdef OPEN_MPI
  return !has_process_manager();
#else
  return false;
#endif
}

[[noreturn]] void refuse_copies(long copies) {
  throw InputError(fmt::format(
      "the launcher started {} unconnected one-rank copies; give srun an --mpi type that this "
      "MPI library supports (see srun --mpi=list), or use the library's own mpirun",
      copies));
}

}  // namespace

World::World() {
  if (!under_launcher()) return;
  if (open_mpi_lacks_a_connection()) refuse_copies(launched_copies());
  start_mpi();
  if (const long copies = launched_copies(); copies > 1 && size_ == 1) {
    MPI_Finalize();
    refuse_copies(copies);
  }
}

World::~World() {
  // Finalising is collective, and a rank that unwinds may be alone.
  if (has_mpi_ && std::uncaught_exceptions() == 0) MPI_Finalize();
}

void World::start_mpi() {
  if (has_mpi_) return;
  if (!under_launcher()) {
    // A lone Open MPI process would fork a daemon that only MPI_Comm_spawn needs, and inside a
    // SLURM step it would insist on a connection to srun.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    unsetenv("SLURM_STEP_ID");
    unsetenv("SLURM_STEPID");
  }
  // Within a node, ghost rows above Open MPI's default of 4 kB would wait for a handshake, which
  // doubles the cost of an exchange. The component is vader up to version 4, and sm from 5.
  for (const char* limit : {"OMPI_MCA_btl_vader_eager_limit", "OMPI_MCA_btl_sm_eager_limit"}) {
    setenv(limit, "32768", 0);
  }
  int provided = 0;  // the one other thread, which keeps the folder's lock alive, calls no MPI
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  has_mpi_ = true;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

void World::broadcast_bytes(void* data, std::size_t bytes) const {
  if (size_ == 1) return;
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
  bool refused = false;
  std::string reason;
  if (is_root()) {
    try {
      action();
    } catch (const InputError& error) {
      refused = true;
      reason = error.what();
    }
  }
  broadcast(refused);
  if (!refused) return;
  broadcast(reason);
  throw InputError(reason);
}

void World::abort(const std::string& cause) const {
  const std::string who = size_ > 1 ? fmt::format("rank {}: ", rank_) : "";
  std::fputs(fmt::format("gyroflux: {}{}\n", who, cause).c_str(), stderr);
  std::fflush(nullptr);
  if (size_ > 1) MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
  // No exit handlers: HDF5's would try again to close the file that has just failed.
  std::_Exit(EXIT_FAILURE);
}

}  // namespace gyroflux
