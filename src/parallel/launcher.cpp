#include "gyroflux/parallel/launcher.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gyroflux/request/input_error.hpp"

extern char** environ;

namespace gyroflux {
namespace {

using Names = std::initializer_list<const char*>;

std::string text_of(const char* variable) {
  const char* text = std::getenv(variable);
  return text != nullptr ? text : "";
}

/// The value of the first of them that is set.
std::optional<long> first_of(Names variables) {
  for (const char* variable : variables) {
    if (const char* text = std::getenv(variable)) return std::strtol(text, nullptr, 10);
  }
  return std::nullopt;
}

bool any_is_set(Names variables) { return first_of(variables).has_value(); }

/// Those of Open MPI, MPICH, MVAPICH, PRRTE and Flux. One of these may itself run in a SLURM step,
/// or start its daemons through srun, and the step's variables then say nothing about its ranks.
bool under_mpirun() {
  return any_is_set({"OMPI_COMM_WORLD_RANK", "MPI_LOCALNRANKS", "MV2_COMM_WORLD_SIZE", "PMI_ID",
                     "PRTE_LAUNCHED", "FLUX_TASK_RANK"});
}

/// srun leaves the PMI variables of an outer step in place unless its own --mpi replaces them.
bool names_another_step(const char* variable, const std::string& prefix) {
  const std::string job = prefix + text_of("SLURM_JOB_ID") + ".";
  const std::string name = text_of(variable);
  return name.starts_with(job) && name != job + text_of("SLURM_STEP_ID");
}

Launch stated_by_mpirun() {
  return {
      .rank = first_of({"OMPI_COMM_WORLD_RANK", "MV2_COMM_WORLD_RANK", "PMI_ID", "PMI_RANK",
                        "PMIX_RANK"})
                  .value_or(0),
      .copies = first_of({"OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE", "PMI_SIZE"}).value_or(0),
      .can_connect = true};
}

/// By srun, or by a launcher that only sets the variables of PMI.
Launch stated_by_others() {
  const bool pmi = !names_another_step("PMI_JOBID", "");
  const bool pmix = !names_another_step("PMIX_NAMESPACE", "slurm.pmix.");
  std::optional<long> rank = pmi ? first_of({"PMI_RANK", "PALS_RANKID"}) : std::nullopt;
  if (!rank && pmix) rank = first_of({"PMIX_RANK"});
  const std::optional<long> copies =
      pmi ? first_of({"PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) : first_of({"SLURM_STEP_NUM_TASKS"});
  if (rank) return {*rank, copies.value_or(0), true};
  return copies ? Launch{first_of({"SLURM_PROCID"}).value_or(0), *copies, false} : Launch{};
}

/// SLURM_PTY_PORT also reaches the steps that are started from such a shell. SLURM gives their
/// tasks a process group of their own, and leaves those of `srun --pty` in their session's.
bool descends_from_srun_pty() {
  if (!any_is_set({"SLURM_PTY_PORT"})) return false;
  const auto task = static_cast<pid_t>(first_of({"SLURM_TASK_PID"}).value_or(0));
  return task == 0 || getpgid(task) == getsid(task);
}

// tools/python/gyroflux/executable.py removes these too.
constexpr auto launcher_prefixes = std::to_array<std::string_view>(
    {"PMI_", "PMIX_", "PALS_", "MPIRUN_", "MPI_LOCAL", "MV2_COMM_WORLD_", "HYDI_", "PRTE_LAUNCHED",
     "FLUX_TASK_", "FLUX_JOB_", "OMPI_APP_", "OMPI_UNIVERSE_", "OMPI_MCA_ess", "OMPI_MCA_orte_",
     "OMPI_MCA_pmix", "SLURM_STEP", "SLURM_PTY_"});
constexpr auto setting_prefixes = std::to_array<std::string_view>({"PMIX_MCA_", "PMIX_INSTALL_"});

}  // namespace

Launch read_launch() {
  const std::string alone = text_of("GYROFLUX_ALONE");
  if (alone == "1") return {};
  if (!alone.empty() && alone != "0") {
    throw InputError("GYROFLUX_ALONE is '" + alone + "'; it must be 1, 0 or unset");
  }
  const bool by_mpirun = under_mpirun();
  const Launch stated = by_mpirun ? stated_by_mpirun() : stated_by_others();
  if (alone == "0" || (!by_mpirun && first_of({"SLURM_TASK_PID"}) == getpid())) return stated;
  // A launcher's connection serves once, so the second command of a script could not use it.
  if (stated.copies == 1 || (!by_mpirun && descends_from_srun_pty())) return {};
  return stated;
}

void forget_launcher() {
  // With no launcher, variables of these names are the user's.
  if (!under_mpirun() && stated_by_others().is_alone() &&
      !any_is_set({"SLURM_STEP_ID", "SLURM_STEPID"})) {
    return;
  }
  std::vector<std::string> names;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const auto begins = [&](std::string_view prefix) { return text.starts_with(prefix); };
    if (std::ranges::any_of(launcher_prefixes, begins) &&
        std::ranges::none_of(setting_prefixes, begins)) {
      names.emplace_back(text.substr(0, text.find('=')));
    }
  }
  for (const std::string& name : names) unsetenv(name.c_str());
}

void end_mpirun_within(int seconds) {
  std::string parent;
  std::ifstream("/proc/" + std::to_string(getppid()) + "/comm") >> parent;
  const auto is_parent = [&](const char* name) { return parent.starts_with(name); };
  if (std::ranges::none_of(Names{"mpirun", "mpiexec", "orterun", "prterun"}, is_parent)) return;
  const std::string script = fmt::format(
      "exec >/dev/null 2>&1; for n in $(seq {1}); do sleep 1; kill -0 {0} || exit; done; kill -9 "
      "{0}",
      getppid(), seconds);
  // In a session of its own, since mpirun ends the whole process group of a rank.
  posix_spawnattr_t apart;
  posix_spawnattr_init(&apart);
  posix_spawnattr_setflags(&apart, POSIX_SPAWN_SETSID);
  const std::array<const char*, 4> words = {"sh", "-c", script.c_str(), nullptr};
  posix_spawn(nullptr, "/bin/sh", nullptr, &apart, const_cast<char* const*>(words.data()), environ);
  posix_spawnattr_destroy(&apart);
}

}  // namespace gyroflux
