// The only file that includes CLI11, which is slow to compile.
#include "command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "gyroflux/input/input_node.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/storage/provenance.hpp"
#include "stray_words.hpp"

namespace gyroflux {
namespace {

constexpr const char* description =
    "Gravitational waves of a spinning body in orbit around a black hole, in\n"
    "units G = c = M = 1. Runs alone, under mpirun and under srun.\n";

constexpr const char* closing_help =
    "Start with:\n"
    "  gyroflux flux --r 10 --sigma 0.5 --method frequency\n"
    "  gyroflux COMMAND --help\n\n"
    "Exit codes: 0 finished; 1 a case failed or missed its tolerance, or no row is ok;\n"
    "2 bad input; 75 stopped early: what is done is saved or printed, and a run with a\n"
    "folder resumes.";

constexpr const char* list_help =
    "A LIST is values and ranges, joined by commas: 6,8,10 or 1..5 or first:last:count, or\n"
    "first:last:count:log for even steps in the logarithm.\n\n";

std::string version_text() {
  std::string text = std::string("gyroflux ") + version() + "\n";
  for (const auto& [name, value] : provenance()) {
    if (name != "version") text.append(name).append(": ").append(value).append("\n");
  }
  return text;
}

void declare(CLI::App& app, const Command& command) {
  CLI::App* parser = app.add_subcommand(command.name, command.summary)->group("Commands");
  for (const Option& option : command.options) {
    const bool is_positional = !option.name.starts_with('-');
    if (!is_positional && option.value_name.empty()) {
      parser->add_flag(option.name)->description(option.help)->disable_flag_override();
      continue;
    }
    const std::string names =
        option.short_name.empty() ? option.name : option.short_name + "," + option.name;
    CLI::Option* added = parser->add_option(names)->description(option.help);
    added->type_name(option.value_name)->required(is_positional);
    if (option.repeats || !is_positional) added->take_all();  // chosen() refuses a repeat
    if (option.repeats && is_positional) added->expected(1, -1)->allow_extra_args();
  }
}

const Command* named_command(const CLI::App& app, const std::vector<Command>& commands) {
  const auto used = app.get_subcommands();
  return used.empty() ? nullptr
                      : &*std::ranges::find(commands, used.front()->get_name(), &Command::name);
}

/// The end of the help. It is not given to CLI11, whose later versions wrap a footer anew.
std::string footer(const Command* command) {
  if (command == nullptr) return closing_help;
  const bool takes_list = std::ranges::any_of(
      command->options, [](const Option& option) { return option.value_name.starts_with("LIST"); });
  return std::string(takes_list ? list_help : "") + "Example:\n  " + command->example;
}

Invocation chosen(const CLI::App& app, const std::vector<Command>& commands) {
  for (const Command& command : commands) {
    const CLI::App* parser = app.get_subcommand(command.name);
    if (!parser->parsed()) continue;
    Invocation invocation{&command, {}, ""};
    for (const Option& option : command.options) {
      const auto& values = parser->get_option(option.name)->results();
      if (values.size() > 1 && !option.repeats) {
        throw InputError(option.name + " is repeated, but may be given only once");
      }
      if (!values.empty()) invocation.arguments.given[option.name] = values;
    }
    return invocation;
  }
  std::string names;
  for (const Command& command : commands) names += (names.empty() ? "" : ", ") + command.name;
  const auto words = app.remaining();
  throw InputError((words.empty() ? "no command" : "unknown command " + in_quotes(words.front())) +
                   "; give one of " + names + ", or --help");
}

}  // namespace

Invocation parse_command_line(const std::vector<Command>& commands, int argc, char** argv) {
  CLI::App app(description, "gyroflux");
  app.ignore_case()->require_subcommand(0, 1);
  app.option_defaults()->ignore_case();
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.set_version_flag("--version", "", "Print the version, the commit and the libraries");
  for (const Command& command : commands) declare(app, command);
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForVersion&) {
    return {nullptr, {}, version_text()};
  } catch (const CLI::CallForHelp&) {
    std::string help = app.help();
    help.erase(help.find_last_not_of('\n') + 1);
    return {nullptr, {}, help + "\n\n" + footer(named_command(app, commands)) + "\n"};
  } catch (const CLI::ParseError& error) {
    if (const Command* command = named_command(app, commands)) {
      if (const auto stray = app.remaining(true); !stray.empty()) {
        throw InputError(explain_stray_words(*command, stray, {argv + 1, argv + argc}));
      }
      throw InputError(std::string(error.what()) + "; see gyroflux " + command->name + " --help");
    }
  }
  return chosen(app, commands);
}

}  // namespace gyroflux
