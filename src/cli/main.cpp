// The one place where exceptions become exit codes.
#include <iostream>
#include <new>

#include "command_line.hpp"
#include "gyroflux/input/input_error.hpp"
#include "gyroflux/parallel/world.hpp"

namespace gyroflux {
namespace {

ExitCode dispatch(int argc, char** argv, World& world) {
  const std::vector<Command> commands = all_commands();
  const Invocation invocation = parse_command_line(commands, argc, argv);
  ExitCode code = ExitCode::Finished;
  if (invocation.command == nullptr) {
    if (world.is_root()) std::cout << invocation.text;
  } else if (invocation.command->parallel != nullptr) {
    code = invocation.command->parallel(invocation.arguments, world);
  } else {
    world.on_root([&] { code = invocation.command->serial(invocation.arguments); });
  }
  // A launcher may kill every rank once one has left with a non-zero code.
  if (!std::cout.flush()) throw std::runtime_error("standard output is full or closed");
  world.broadcast(code);
  return code;
}

ExitCode report(const InputError& error, bool speaks) {
  if (speaks) std::cerr << "gyroflux: " + std::string(error.what()) + "\n";
  return ExitCode::BadInput;
}

ExitCode run(int argc, char** argv, World& world) {
  try {
    return dispatch(argc, argv, world);
  } catch (const InputError& error) {
    return report(error, world.is_root());
  } catch (const std::bad_alloc&) {
    world.abort("out of memory; use more nodes, a smaller grid or fewer cases");
  } catch (const std::exception& error) {
    world.abort(error.what());
  }
}

}  // namespace
}  // namespace gyroflux

int main(int argc, char** argv) {
  try {
    gyroflux::World world;
    return static_cast<int>(gyroflux::run(argc, argv, world));
  } catch (const gyroflux::InputError& error) {
    // Unconnected copies have no rank zero to speak for them.
    return static_cast<int>(gyroflux::report(error, true));
  }
}
