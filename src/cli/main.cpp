// The one place where exceptions become exit codes.
#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <new>
#include <optional>
#include <stdexcept>

#include "command_line.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/math/instructions.hpp"
#include "gyroflux/parallel/launcher.hpp"
#include "gyroflux/parallel/shared_memory.hpp"
#include "gyroflux/parallel/world.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

/// Only a parallel command makes a World. Anything else is left to the launcher's first copy, and
/// the others end with code zero: on any other, a launcher may kill the first before it has spoken.
struct Process {
  Launch launch;
  std::optional<World> world;
  bool is_for_all_ranks = false;  ///< whether the first word names a parallel command

  bool speaks() const { return world ? world->is_root() : launch.rank == 0; }
};

void flush_output() {
  if (!std::cout.flush()) throw std::runtime_error("standard output is full or closed");
}

ExitCode run_serial(const Invocation& invocation) {
  ExitCode code = ExitCode::Finished;
  if (invocation.command == nullptr) {
    std::cout << invocation.text;
  } else {
    code = invocation.command->serial(invocation.arguments);
  }
  flush_output();
  return code;
}

ExitCode run_parallel(const Invocation& invocation, World& world) {
  world.on_each([] {  // a bad variable is refused before any work
    try {
      widest_instructions();
    } catch (const std::invalid_argument& error) {
      throw InputError(error.what());
    }
    may_share_memory();
  });
  ExitCode code = invocation.command->parallel(invocation.arguments, world);
  flush_output();
  world.broadcast(code);
  return code;
}

/// A copy cannot tell whether its rank is its own or was inherited, as by a command in a script.
ExitCode stand_aside(const Process& process) {
  if (!process.is_for_all_ranks) {
    std::cerr << "gyroflux on rank " + std::to_string(process.launch.rank) +
                     " did nothing: under mpirun or srun, only rank 0 runs this command. Set "
                     "GYROFLUX_ALONE=1 to run it on any rank\n";
  }
  return ExitCode::Finished;
}

ExitCode dispatch(int argc, char** argv, Process& process) {
  process.launch = read_launch();
  const std::vector<Command> commands = all_commands();
  process.is_for_all_ranks =
      argc > 1 && std::ranges::any_of(commands, [&](const Command& command) {
        return command.parallel != nullptr && command.name == lower_case(argv[1]);
      });
  const Invocation invocation = parse_command_line(commands, argc, argv);
  if (invocation.command != nullptr && invocation.command->parallel != nullptr) {
    process.launch = {};  // copies that fail to connect each speak for themselves
    return run_parallel(invocation, process.world.emplace());
  }
  return process.speaks() ? run_serial(invocation) : stand_aside(process);
}

void complain(const std::string& cause) { std::cerr << "gyroflux: " + cause + "\n"; }

[[noreturn]] void fail(const Process& process, const std::string& cause) {
  if (process.world) process.world->abort(cause);
  complain(cause);
  // No exit handlers: HDF5's would try again to close the file that has just failed.
  std::_Exit(static_cast<int>(ExitCode::Failed));
}

ExitCode run(int argc, char** argv) {
  Process process;
  try {
    return dispatch(argc, argv, process);
  } catch (const InputError& error) {
    if (process.speaks()) complain(error.what());
    return process.speaks() || process.world ? ExitCode::BadInput : stand_aside(process);
  } catch (const std::bad_alloc&) {
    fail(process, "out of memory; use more nodes, a smaller grid or fewer cases");
  } catch (const std::exception& error) {
    fail(process, error.what());
  }
}

}  // namespace
}  // namespace gyroflux

int main(int argc, char** argv) { return static_cast<int>(gyroflux::run(argc, argv)); }
