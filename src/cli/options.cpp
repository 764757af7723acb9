#include "options.hpp"

#include <array>
#include <iostream>

#include "gyroflux/input/input_error.hpp"
#include "gyroflux/input/input_values.hpp"
#include "gyroflux/input/orbit_input.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/parallel/world.hpp"

namespace gyroflux {
namespace {

std::optional<InputNode> flag_text(const Arguments& arguments, const std::string& name) {
  const auto text = arguments.value(name);
  return text ? std::optional(text_node(*text, name)) : std::nullopt;
}

std::vector<Option> body_options(const std::string& dynamics) {
  return {{"--dynamics", "LIST", "Any of " + dynamics + " (default T)"},
          {"--a", "LIST", "Black-hole spin, |a| < 1; negative is retrograde (default 0)"},
          {"--sigma", "LIST", "The body's spin S / (mu M) (default 0)"}};
}

Option x_option() { return {"--x", "LIST", "Frequency parameter (M Omega)^(2/3)"}; }

/// The `orbits` block that a parameter file would have.
InputNode orbit_block(const Arguments& arguments) {
  InputNode block;
  block.kind = InputNode::Kind::Map;
  block.origin = "the command line";
  for (const std::string key : {"dynamics", "a", "sigma", "r", "x"}) {
    const std::string flag = "--" + key;
    if (const auto text = arguments.value(flag)) block.set(key, list_node(*text, flag));
  }
  return block;
}

InputNode grid_node(const InputNode& flag) {
  const auto pieces = split_text(flag.text, "xX,");
  const std::array<std::string, 4> keys = {"ny", "ntheta", "order", "scri"};
  if (pieces.size() < 2 || pieces.size() > keys.size()) {
    refuse(flag, "must read NYxNTHETA[,ORDER[,SCRI]], as in 160x32,8");
  }
  InputNode grid = flag;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    grid.set(keys.at(i), text_node(pieces[i], flag.origin, keys.at(i)));
  }
  return grid;
}

void print_notes(const Parameters& parameters, const World& world) {
  if (!world.is_root()) return;
  for (const std::string& note : parameters.notes) std::cerr << "gyroflux: note: " + note + "\n";
}

}  // namespace

std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups) {
  std::vector<Option> all;
  for (const auto& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

Option format_option() { return {"--format", "table|csv|json", "Output format (default table)"}; }

Format read_format(const Arguments& arguments) {
  constexpr std::array<std::string_view, 3> names = {"table", "csv", "json"};
  const auto flag = flag_text(arguments, "--format");
  return flag ? static_cast<Format>(choice_of(*flag, names)) : Format::Table;
}

Option by_option() { return {"--by", "m|lm|orbit", "What one row stands for (default m)"}; }

RowsBy read_by(const Arguments& arguments) {
  constexpr std::array<std::string_view, 3> names = {"m", "lm", "orbit"};
  const auto flag = flag_text(arguments, "--by");
  return flag ? static_cast<RowsBy>(choice_of(*flag, names)) : RowsBy::M;
}

std::vector<Option> orbit_options() {
  return joined({body_options("T, P, OKS, Ham"),
                 {{"--r", "LIST", "Orbital radius, or isco; give --r or --x"}, x_option()}});
}

std::vector<OrbitRequest> read_orbits(const Arguments& arguments) {
  return read_orbit_blocks(orbit_block(arguments));
}

std::vector<Option> isco_options() { return body_options("T, P, OKS, Ham, HamAna, BFG"); }

std::vector<OrbitRequest> read_isco_orbits(const Arguments& arguments) {
  InputNode block = orbit_block(arguments);
  block.set("r", text_node("isco", block.origin));
  return read_orbit_blocks(block, Dynamics::BFG);
}

std::vector<Option> energetics_options() {
  return joined({body_options("T, P, OKS, Ham, HamAna"), {x_option()}});
}

std::vector<OrbitRequest> read_energetics_orbits(const Arguments& arguments) {
  if (!arguments.has("--x")) throw InputError("--x is missing; give a list such as 0.05,0.1");
  return read_orbit_blocks(orbit_block(arguments), Dynamics::HamAna);
}

std::optional<double> read_number(const Arguments& arguments, const std::string& name,
                                  double lowest, double highest) {
  const auto flag = flag_text(arguments, name);
  return flag ? std::optional(number_of(*flag, lowest, highest)) : std::nullopt;
}

std::optional<int> read_integer(const Arguments& arguments, const std::string& name, int lowest,
                                int highest) {
  const auto flag = flag_text(arguments, name);
  return flag ? std::optional(integer_of(*flag, lowest, highest)) : std::nullopt;
}

std::vector<Option> file_options() {
  return {
      {"FILE", "", "A parameter file in YAML; `gyroflux keys` lists its keys"},
      {"--set", "KEY=VALUE", "Override a key, as in solver.method=frequency; may repeat", true}};
}

Parameters read_file_parameters(const Arguments& arguments, World& world) {
  const std::string file = arguments.value("FILE").value_or("");
  std::string content;
  world.on_root([&] { content = read_parameter_file(file); });
  world.broadcast(content);
  Parameters parameters = parse_parameters(content, file, arguments.values("--set"));
  print_notes(parameters, world);
  return parameters;
}

std::vector<Option> flux_options() {
  return joined(
      {orbit_options(),
       {{"--m", "LIST|all", "Azimuthal modes; each stands for +m and -m (default 1,2,3)"},
        {"--method", "time|frequency", "The solver (default time)"},
        {"--tolerance", "T", "Relative error (default 1e-6 for time, 1e-10 for frequency)"},
        {"--spin-derivative", "", "Also compute dF/dsigma, at fixed r or x"},
        {"--grid", "NYxNTHETA[,ORDER[,SCRI]]", "Exactly this grid, with no tolerance promised"},
        {"--final-time", "TAU", "Exactly this long, with no tolerance promised"},
        {"--max-point-steps", "N", "Budget of one time-domain case (default 5e10)"},
        {"--ranks-per-case", "N|PxQ",
         "Ranks that share one grid: P in y, Q in theta (default: chosen)"}}});
}

Parameters read_flux_parameters(const Arguments& arguments, const World& world) {
  InputNode root;
  root.set("orbits", orbit_block(arguments));
  if (const auto flag = arguments.value("--m"))
    root.entry("modes").set("m", list_node(*flag, "--m"));
  for (const std::string key : {"method", "tolerance", "final_time", "max_point_steps"}) {
    if (const auto flag = flag_text(arguments, "--" + replaced(key, "_", "-"))) {
      root.entry("solver").set(key, *flag);
    }
  }
  if (arguments.has("--spin-derivative")) {
    root.entry("solver").set("spin_derivative", text_node("true", "--spin-derivative"));
  }
  if (const auto flag = flag_text(arguments, "--grid")) {
    root.entry("solver").set("grid", grid_node(*flag));
  }
  if (const auto flag = flag_text(arguments, "--ranks-per-case")) {
    root.entry("parallel")
        .set("ranks_per_case", list_node(replaced(lower_case(flag->text), "x", ","), flag->origin));
  }
  Parameters parameters = read_parameters(root);
  print_notes(parameters, world);
  return parameters;
}

}  // namespace gyroflux
