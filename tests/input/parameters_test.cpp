#include "gyroflux/input/parameters.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <random>

#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/input/stored_keys.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

using Overrides = std::vector<std::string>;

constexpr const char* least = "orbits: {r: 6}\n";
constexpr const char* full = R"(# A comment
orbits:
  dynamics: [T, OKS]
  a: 0.5
  r: [10, isco]
  sigma: {from: -0.9, to: 0.9, count: 3}
modes:
  m: [2, 1]
solver:
  method: time
  tolerance: 1.0e-5
  grid: {ny: 160, ntheta: 32, order: 6}
  final_time: 600
  spin_derivative: true
parallel:
  ranks_per_case: [3, 2]
output:
  directory: out/example
  walltime: "11:50:00"
)";

Parameters parsed(const std::string& text, const Overrides& overrides = {}) {
  return parse_parameters(text, "run.yaml", overrides);
}

std::string resolved(const std::string& text, const Overrides& overrides = {}) {
  return resolved_parameters(parsed(text, overrides));
}

std::vector<double> sigmas(const std::string& value) {
  std::vector<double> values;
  for (const auto& orbit : parsed("orbits: {r: 6, sigma: " + value + "}").orbits) {
    values.push_back(orbit.body.sigma);
  }
  return values;
}

TEST(Parameters, ReadsEverySection) {
  const Parameters parameters = parsed(full);
  ASSERT_EQ(parameters.orbits.size(), 12U);
  EXPECT_EQ(circle_request(parameters.orbits[0]),
            (OrbitRequest{Dynamics::T, 0.5, -0.9, Locator::Radius, 10}));
  EXPECT_EQ(circle_request(parameters.orbits[3]),
            (OrbitRequest{Dynamics::T, 0.5, 0, Locator::Isco, 0}));
  EXPECT_EQ(circle_request(parameters.orbits[10]),
            (OrbitRequest{Dynamics::OKS, 0.5, 0.9, Locator::Radius, 10}));
  EXPECT_EQ(parameters.m, (std::vector{2, 1}));
  EXPECT_EQ(parameters.solver.tolerance, 1e-5);
  EXPECT_EQ(parameters.solver.grid, (GridSpec{160, 32, 6, 10}));
  EXPECT_EQ(parameters.solver.final_time, 600);
  EXPECT_TRUE(parameters.solver.spin_derivative);
  EXPECT_EQ(parameters.parallel.ranks_per_case, 6);
  EXPECT_EQ(parameters.parallel.split.y, 3);
  EXPECT_EQ(parameters.output.directory, "out/example");
  EXPECT_EQ(parameters.output.walltime, 42600);
  EXPECT_EQ(parameters.input_text, full);
  EXPECT_EQ(parameters.place("solver.grid.ny"), "run.yaml:12: solver.grid.ny");
  EXPECT_TRUE(parameters.notes.empty());
}

TEST(Parameters, EveryKeyHasAnEffectAndItsListedDefault) {
  const std::map<std::string_view, std::string> changed = {{"orbits.dynamics", "P"},
                                                           {"orbits.a", "0.1"},
                                                           {"orbits.sigma", "0.1"},
                                                           {"orbits.quadrupole", "1"},
                                                           {"orbits.p", "9"},
                                                           {"orbits.above_separatrix", "2"},
                                                           {"orbits.e", "0.1"},
                                                           {"orbits.cos_inclination", "-1"},
                                                           {"orbits.r", "7"},
                                                           {"orbits.x", "0.2"},
                                                           {"modes.m", "all"},
                                                           {"solver.method", "frequency"},
                                                           {"solver.tolerance", "1e-3"},
                                                           {"solver.grid.ny", "80"},
                                                           {"solver.grid.ntheta", "20"},
                                                           {"solver.grid.order", "4"},
                                                           {"solver.grid.scri", "5"},
                                                           {"solver.final_time", "9"},
                                                           {"solver.max_point_steps", "1e6"},
                                                           {"solver.spin_derivative", "1"},
                                                           {"solver.held_fixed", "geodesic"},
                                                           {"parallel.ranks_per_case", "2"},
                                                           {"output.directory", "other"},
                                                           {"output.walltime", "5"},
                                                           {"output.checkpoint_every", "5"},
                                                           {"output.snapshot_every", "5"},
                                                           {"output.modes", "false"},
                                                           {"convergence.levels", "5"},
                                                           {"convergence.factor", "2"}};
  for (const ParameterKey& key : parameter_keys()) {
    if (key.name() == orbit_table_key || key.name() == "path" ||
        (key.courses & course_bit(Course::Orbit)) == 0) {
      continue;
    }
    const bool shapes_orbit = key.name() == "e" || key.name() == "cos_inclination";
    const std::string base =
        key.name() == "held_fixed"
            ? "orbits: {p: 9}\nsolver: {method: frequency, spin_derivative: true}"
            : fmt::format(
                  "orbits: {{{}: 0.1}}\nsolver: {{grid: {{ny: 64, ntheta: 16}}}}\noutput: "
                  "{{directory: out}}",
                  key.has(locates_orbit) ? key.name()
                  : shapes_orbit         ? "a: 0.5, p"
                                         : "r");
    const std::string set = std::string(key.path) + "=";
    EXPECT_NE(resolved(base, {set + changed.at(key.path)}), resolved(base)) << set;
    if (key.fallback.empty()) continue;
    EXPECT_EQ(resolved(base, {set + std::string(key.fallback)}), resolved(base)) << set;
  }
  EXPECT_EQ(parsed(least, {"solver.method=frequency"}).solver.tolerance, 1e-10);
}

TEST(Parameters, PassagesHaveTheirOwnKeysAndDefaults) {
  const std::string text =
      "orbits:\n"
      "- {path: encounter, energy: [1, 1.1], angular_momentum: 2}\n"
      "- {path: inspiral, r: isco, mass_ratio: 1e-3}\n"
      "- {path: free, r: 8, theta: 1, velocity: [[0, 0, 0.4], [0, 0.1, 0.4]], spin: '0 0.5 0'}\n"
      "- {path: free, dynamics: P, p: 8, sigma: 0.5, duration: 100}\n";
  const Parameters parameters = parsed(text);
  ASSERT_EQ(parameters.orbits.size(), 6U);
  EXPECT_EQ(parameters.orbits[4].path.velocity, (std::vector<double>{0, 0.1, 0.4}));
  EXPECT_EQ(parameters.orbits[4].path.spin, (std::vector<double>{0, 0.5, 0}));
  EXPECT_EQ(parameters.orbits[5].path.position, Position::SemilatusRectum);
  EXPECT_TRUE(parameters.m.empty());
  EXPECT_EQ(parameters.solver.tolerance, 1e-4);
  EXPECT_EQ(parsed(resolved(text)).orbits, parameters.orbits);
  for (const Request& orbit : parameters.orbits) {
    EXPECT_EQ(stored_request(stored_text(orbit)), orbit);
  }
}

TEST(Parameters, FrequencyMethodSaysWhatItIgnores) {
  const Parameters parameters = parsed(full, {"solver.method=frequency"});
  EXPECT_EQ(parameters.notes, Overrides{"the frequency method ignores solver.grid.ny, "
                                        "solver.grid.ntheta, solver.grid.order, solver.final_time, "
                                        "parallel.ranks_per_case"});
  EXPECT_FALSE(parameters.solver.grid || parameters.solver.final_time);
}

TEST(Parameters, OverridesReachEveryBlockAndRemoveKeys) {
  EXPECT_EQ(resolved("orbits: [{r: 6}, {r: 7, a: 0.5}]",
                     {"orbits.r=null", "Orbits.X=0.1,0.2", "orbits.sigma=-1:1:3"}),
            resolved("orbits: {a: [0, 0.5], sigma: [-1, 0, 1], x: [0.1, 0.2]}"));
  EXPECT_FALSE(parsed(full, {"solver.grid=null"}).solver.grid);
  EXPECT_EQ(parsed(full, {"solver.grid={ny: 64, ntheta: 8}"}).solver.grid,
            (GridSpec{64, 8, 8, 10}));
  EXPECT_EQ(parsed(full, {"output.directory=a, b: #1"}).output.directory, "a, b: #1");
  EXPECT_EQ(parsed(least, {"orbits.r=[6,8]"}).orbits.size(), 2U);
}

TEST(Parameters, RepeatedCasesCountOnce) {
  const auto parameters = parsed("orbits: [{r: [6, 6.0]}, {r: 6, a: -0}]\nmodes: {m: [2, 2]}");
  EXPECT_EQ(parameters.orbits.size(), 1U);
  EXPECT_EQ(parameters.m, std::vector{2});
}

TEST(Parameters, RangesHitTheDecimalsOfAList) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const int first = static_cast<int>(random() % 2000) - 1000;
    const int step = static_cast<int>(random() % 30 + 1) * (trial % 2 == 0 ? 1 : -1);
    const int count = static_cast<int>(random() % 60) + 2;
    std::string list;
    for (int i = 0; i < count; ++i) list += fmt::format("{}e-3, ", first + i * step);
    const std::string range = fmt::format("{{from: {}e-3, to: {}e-3, count: {}}}", first,
                                          first + (count - 1) * step, count);
    ASSERT_EQ(sigmas(range), sigmas("[" + list + "]")) << range;
  }
  EXPECT_EQ(sigmas("{from: 0, to: 1, count: 4}"), (std::vector<double>{0, 1.0 / 3, 2.0 / 3, 1}));
}

TEST(Parameters, WholeAndLogarithmicRanges) {
  using Numbers = std::vector<double>;
  EXPECT_EQ(sigmas("[-2..1, 7..5, 9..9, '0.1:0.3:3']"),
            (Numbers{-2, -1, 0, 1, 7, 6, 5, 9, 0.1, 0.2, 0.3}));
  EXPECT_EQ(sigmas("1e-4:100:7:LOG"), (Numbers{1e-4, 1e-3, 0.01, 0.1, 1, 10, 100}));
  EXPECT_EQ(sigmas("{from: -16, to: -1, count: 5, spacing: log}"), (Numbers{-16, -8, -4, -2, -1}));
  EXPECT_EQ(sigmas("1:2:3:log")[1], std::sqrt(2.0));
  EXPECT_EQ(parsed(least, {"modes.m=1..3,4:16:3:log"}).m, (std::vector{1, 2, 3, 4, 8, 16}));
}

TEST(Parameters, BareCommasMakeListsAndOddOnesGetANote) {
  const auto notes = [](const std::string& list) {
    return parsed("orbits: {r: 6, sigma: " + list + "}").notes.size();
  };
  EXPECT_EQ(sigmas("[0,5]"), (std::vector<double>{0, 5}));
  for (const char* list :
       {"[6,8]", "[10,20]", "[20,10]", "[-1,1]", "[0,1]", "[-1,0,1]", "[0, 5]"}) {
    EXPECT_EQ(notes(list), 0U) << list;
  }
  for (const char* list : {"[0,5]", "[6,5]", "[1,05]", "[-0,9, 0,9]", "[0,5,0,9]", "[0.5, 1,5]"}) {
    EXPECT_EQ(notes(list), 1U) << list;
  }
  EXPECT_TRUE(parsed(R"({"orbits":{"r":[6,5],"sigma":[0,5]}})").notes.empty());
}

TEST(Parameters, ResolvedTextReadsBackUnchanged) {
  EXPECT_EQ(resolved(resolved(full)), resolved(full));
  const Overrides odd = {"output.walltime=0:0.3", "output.directory=a\"b\\ [\u00E9"};
  EXPECT_EQ(parsed(resolved(full, odd)).output.walltime, 0.3);
  EXPECT_EQ(parsed(resolved(full, odd)).output.directory, "a\"b\\ [\u00E9");
  std::mt19937 random(3);
  const auto pick = [&](const Overrides& choices) { return choices[random() % choices.size()]; };
  for (int trial = 0; trial < 300; ++trial) {
    std::string text = "orbits:\n";
    for (int block = 0; block < 5; ++block) {
      text += "- dynamics: " + pick({"T", "P", "[P, T]"});
      text += "\n  a: " + pick({"0", "0.5", "[0.5, 0]"});
      text += "\n  sigma: " + pick({"0", "1e-9", "[0, 1]"});
      text += "\n  " + pick({"r: 6", "r: [isco, 6]", "r: 7", "x: 0.1"}) + "\n";
    }
    ASSERT_EQ(parsed(resolved(text)).orbits, parsed(text).orbits) << text;
  }
}

TEST(Parameters, LargeCatalogsResolveToShortText) {
  const auto parameters = parsed(least, {"orbits.r=6:30:100", "orbits.a=-0.9:0.9:50",
                                         "orbits.sigma=-1:1:20", "orbits.dynamics=T,P"});
  EXPECT_EQ(parameters.orbits.size(), 200'000U);
  EXPECT_LT(resolved_parameters(parameters).size(), 4000U);
}

std::string widened(const std::string& ascii, std::size_t width, bool big_endian) {
  std::string bytes(ascii.size() * width, '\0');
  for (std::size_t i = 0; i < ascii.size(); ++i) {
    bytes[i * width + (big_endian ? width - 1 : 0)] = ascii[i];
  }
  return bytes;
}

TEST(Parameters, EncodingsGiveTheSameText) {
  const std::string windows = replaced(full, "\n", "\r\n");
  for (const std::string& bytes :
       {windows, replaced(full, "\n", "\r"), "\xEF\xBB\xBF" + windows, windows + "\x1A",
        "\xFF\xFE" + widened(windows, 2, false), "\xFE\xFF" + widened(full, 2, true),
        widened(full, 2, false), widened(full, 2, true), widened(full, 4, true),
        std::string("\xFF\xFE\0\0", 4) + widened(full, 4, false)}) {
    EXPECT_EQ(parsed(bytes).input_text, full);
  }
}

TEST(Parameters, SpellingsGiveTheCleanResult) {
  const std::vector<std::pair<std::string, std::string>> spellings = {
      {"1.0e-5", "1e-5"},
      {"1.0e-5", "1D-5"},
      {"1.0e-5", "1d\u221205"},
      {"1.0e-5", "'.00001'"},
      {"[10,", "[010,"},
      {"a: 0.5", "A:\u00A0+0.5"},
      {"-0.9", "\u22120.9"},
      {"ny: 160", "NY: 0160.0"},
      {"[T, OKS]", "[t,oks]"},
      {"isco", "ISCO"},
      {"true", "Yes"},
      {"solver:", "Solver:\t"},
      {"[2, 1]", "[2,1]"},
      {"\"11:50:00\"", "11:50:00"},
      {"\"11:50:00\"", "\u201C11:50:00\u201D"},
      {"# A comment",
       "# Schr\xF6"
       "dinger's [\n---"},
      {"parallel:", "convergence:\nparallel:"},
      {"\"11:50:00\"", "\"11:50:00\"\n---\n"}};
  for (const auto& [clean, typed] : spellings) {
    ASSERT_NE(replaced(full, clean, typed), full);
    EXPECT_EQ(resolved(replaced(full, clean, typed)), resolved(full)) << typed;
  }
  EXPECT_EQ(sigmas("[-1,0,1]"), (std::vector<double>{-1, 0, 1}));
  EXPECT_EQ(sigmas("[0,0.5]"), (std::vector<double>{0, 0.5}));
  EXPECT_EQ(resolved("orbits: [{r: &radii [6, 8]}, {a: 0.5, r: *radii}]"),
            resolved("orbits: {a: [0, 0.5], r: [6, 8]}"));
}

TEST(Parameters, WallTimesAreThoseOfSbatch) {
  const std::map<std::string, std::optional<double>> seconds = {{"90", 5400},
                                                                {"090", 5400},
                                                                {"1:30", 90},
                                                                {"1:30:00", 5400},
                                                                {"48:00:00", 172800},
                                                                {"2-3", 183600},
                                                                {"2-3:04", 183840},
                                                                {"2-03:04:05", 183845},
                                                                {"0", std::nullopt},
                                                                {"-1", std::nullopt},
                                                                {"UNLIMITED", std::nullopt},
                                                                {"infinite", std::nullopt}};
  for (const auto& [text, expected] : seconds) {
    EXPECT_EQ(parsed(replaced(full, "\"11:50:00\"", text)).output.walltime, expected) << text;
  }
}

TEST(Parameters, DamagedFilesAreReadOrRefusedInOneLine) {
  std::mt19937 random(4);
  const std::string characters = "[]{},:-#&*!|>?'\"%\\ \t\n01.e\xC3\xFF";
  int refused = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    std::string text = full;
    for (int edit = 0; edit <= trial % 3; ++edit) {
      const std::size_t at = random() % text.size();
      const std::size_t erased = random() % 3;
      text.replace(at, erased, 1, characters[random() % characters.size()]);
    }
    std::string once;
    try {
      once = resolved(text);
    } catch (const InputError& error) {
      const std::string message = error.what();
      ASSERT_TRUE(message.starts_with("run.yaml") && message.find('\n') == std::string::npos)
          << message;
      ++refused;
      continue;
    }
    ASSERT_EQ(resolved(once), once) << text;
  }
  EXPECT_GT(refused, 2000);
  EXPECT_LT(refused, 4000);
}

}  // namespace
}  // namespace gyroflux
