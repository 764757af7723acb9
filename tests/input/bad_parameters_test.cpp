#include <gtest/gtest.h>

#include "gyroflux/input/parameters.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

void expect_refusal(const std::string& text, const std::vector<std::string>& overrides,
                    const std::string& expected) {
  try {
    parse_parameters(text, "f", overrides);
    ADD_FAILURE() << "accepted, though it should say: " << expected;
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(expected), std::string::npos)
        << error.what() << "\nshould say: " << expected;
  }
}

void expect_files_refused(const Cases& cases) {
  for (const auto& [text, expected] : cases) expect_refusal(text, {}, expected);
}

void expect_overrides_refused(const Cases& cases) {
  for (const auto& [assignment, expected] : cases) {
    expect_refusal("orbits: {r: 6}\noutput: {directory: out}", {assignment}, expected);
  }
}

TEST(BadParameters, Keys) {
  expect_files_refused({
      {"orbits:\n  r: 6\n  simga: 1",
       "f:3: unknown key 'orbits.simga'; the nearest valid key is 'orbits.sigma'"},
      {"orbits: {r: 6}\ntolerance: 1e-4", "nearest valid key is 'solver.tolerance'"},
      {"orbit: {r: 6}", "nearest valid key is 'orbits'"},
      {"orbits:\n  r: 6\n  R: 8", "f:3: orbits.r is repeated; it was already set at f:2"},
      {"orbits: {r: 6}\norbits: {r: 8}", "f:2: orbits is repeated"},
      {"orbits: {r: {from: 6, to: 8, to: 9, count: 2}}", "orbits.r.to is repeated"},
      {"orbits: {r: {from: 6, to: 8, step: 1}}", "from, to and count"},
      {"orbits: {r: 6}\nsolver.method: time", "nest the keys"},
      {"orbits: [&b {r: 6}, {<<: *b}]", "merge keys"},
      {"orbits: {r: 6}\nsolver: frequency", "f:2: solver is 'frequency', but must be a block"},
      {"", "'orbits' is missing"},
      {"orbits: []", "an empty list"},
      {"orbits: {a: 0}", "neither r nor x"},
      {"orbits: {r: 6, x: 0.1}", "only one of r and x"},
  });
  expect_overrides_refused({{"solver.tolerence=1", "--set: unknown key 'solver.tolerence'"},
                            {"solver.gird=null", "nearest valid key is 'solver.grid'"},
                            {"solver", "must read KEY=VALUE"},
                            {"orbits.r.from=1", "orbits.r is '6'"}});
}

TEST(BadParameters, MalformedNumbers) {
  for (const std::string text : {"6x", "0x10", "1_000", ".nan", ".inf", "nan", "inf", "1e999", "6e",
                                 "1/2", "6 8", "+-6", "--6", "6.0.1", "6,5"}) {
    expect_refusal("orbits:\n  r: " + text, {},
                   "f:2: orbits.r is '" + text + "', but must be a finite");
  }
  expect_files_refused(
      {{"orbits:\n  a:\n  r: 6", "f:2: orbits.a is empty"},
       {"orbits: {r: [6, , 8]}", "orbits.r is empty"},
       {"orbits: {r: [[6, 8]]}", "orbits.r is a list of 2, but must be a finite number"}});
}

TEST(BadParameters, DecimalCommas) {
  for (const std::string value : {"0,5", "{from: 0,5, to: 1, count: 2}"}) {
    expect_refusal("# \u03C3\norbits:\n  r: 6\n  sigma: " + value, {}, "decimal comma");
  }
  expect_files_refused({{"orbits: {r: 6,5}", "decimal comma"},
                        {"orbits: {r: 6, a: [0,5]}", "if that is a decimal comma, write 0.5"},
                        {"orbits: {r: 6}\nsolver: {grid: {scri: 7,5}}", "decimal comma"}});
}

TEST(BadParameters, ValuesOutOfRange) {
  expect_files_refused(
      {{"orbits:\n  r: 6\n  a: [0,\n      -1]", "f:4: orbits.a is '-1', but must be above -1"},
       {"orbits: {dynamics: [T, Ham], quadrupole: [0, 1], r: 6}", "only circles under"},
       {"orbits: {x: isco}", "as a value of r"},
       {"orbits: {r: 6}\noutput: {walltime: 5}", "no output.directory"},
       {"orbits: {r: 6}\noutput: {directory: caf\xE9}", "save the file as UTF-8"},
       {"orbits: {r: 6}\nsolver: {method: frequency, tolerance: 1e-13}", "from 1e-12"}});
  expect_overrides_refused({
      {"orbits.r=0", "above 0"},
      {"orbits.r=6:8:1", "2 or more"},
      {"orbits.r=6,,8", "must be a list"},
      {"orbits.dynamics=HamAna", "must be T, P, OKS, Ham or NW"},
      {"modes.m=0", "--set: modes.m has 0, but m = 0 does not radiate"},
      {"modes.m=1:2:3", "is '1.5'"},
      {"modes.m=every", "or all"},
      {"orbits.r=lso", "or isco"},
      {"modes.m=all,2", "among other values"},
      {"solver.tolerance=1e-10", "the frequency method reaches 1e-12"},
      {"solver.tolerance=1e6", "to 0.1"},
      {"solver.tolerance=", "is empty"},
      {"solver.spin_derivative=maybe", "true or false"},
      {"solver.grid.ny=100", "both ny and ntheta"},
      {"solver.grid={ny: 100, ntheta: 24, order: 7}", "4, 6, 8 or 10"},
      {"solver.grid={ny: 100, ntheta: 2}", "ntheta is '2'"},
      {"solver.final_time=-1", "above 0"},
      {"parallel.ranks_per_case=1,2,3", "one number, or two"},
      {"output.directory=$HOME/run", "not expanded"},
      {"output.directory=~no such user/run", "there is no user"},
      {"orbits.r=6.5..8", "two whole numbers"},
      {"orbits.r=1...5", "two whole numbers"},
      {"orbits.sigma=0:1:3:log", "cannot reach or cross 0"},
      {"orbits.r=6:8:3:lg", "linear or log"},
      {"output.checkpoint_every=0", "above zero"},
      {"convergence.levels=2", "from 3"},
  });
  for (const std::string text :
       {"1.5", "12h", "1:2:3:4", "1-2-3", "-5", "1:", "1:-2", "1e3", "[1]"}) {
    expect_overrides_refused({{"output.walltime=" + text, "as sbatch takes it"}});
  }
}

TEST(BadParameters, Yaml) {
  expect_files_refused({
      {"orbits: {r: 6}\n---\norbits: {r: 8}", "f:3: a second YAML document"},
      {"orbits:\n\tr: 6", "f:2: this line is indented with a tab"},
      {"orbits: {r: 6}\noutput:\n  directory: \"out\nmodes: {m: 2}\n",
       "f:3: a quote is not closed"},
      {"orbits:\n  r: [6, 8\n", "not valid YAML"},
      {"orbits:\n  r: 6\n  ! sigma: 0.5", "f:3: a comment starts with '#'"},
      {"orbits: {r: 6, sigma:0.5}", "a space after the colon"},
      {"```yaml\norbits: {r: 6}\n```", "f:1: ``` belongs to the page"},
      {",", "not valid YAML"},
      {"orbits: &a [*a]", "an alias contains itself"},
      {std::string("\x89HDF\r\n\x1A\n\0\0", 10), "not a text file"},
      {std::string("\xFF\xFEo\0r", 5), "damaged UTF-16LE"},
  });
}

TEST(BadParameters, Limits) {
  std::string aliases = "n0: &n0 [1, 1, 1, 1, 1, 1, 1, 1]\n";
  std::string dashes;
  for (int n = 1; n < 12; ++n) {
    aliases += "n" + std::to_string(n) + ": &n" + std::to_string(n) + " [";
    for (int i = 0; i < 8; ++i) aliases += "*n" + std::to_string(n - 1) + ", ";
    aliases += "]\n";
    dashes += "- - ";
  }
  expect_files_refused({
      {"orbits: " + std::string(100000, '['), "nested deeper"},
      {dashes + "6", "nested deeper"},
      {aliases, "values allowed"},
      {"orbits: {r: {from: 6, to: 8, count: 1e12}}", "from 1 to 2000000"},
      {"orbits: {r: 1..1e12}", "at most 2000000 values"},
      {"orbits: {r: &n {from: 0.1, to: 0.9, count: 1000}, a: *n, sigma: *n}", "1000000000 orbits"},
      {"orbits: {r: &n {from: 1, to: 1000, count: 1000}, a: [0, 0.1, 0.2]}\nmodes: {m: *n}",
       "3000000 cases"},
      {"orbits: {r: 6}\nsolver: {grid: {ny: 1e6, ntheta: 1e6}}", "needs 132000 GB"},
  });
}

}  // namespace
}  // namespace gyroflux
