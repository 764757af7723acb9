#include <gtest/gtest.h>

#include <set>
#include <sstream>

#include "gyroflux/catalog/frequency_case.hpp"
#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/frequency/total_flux.hpp"
#include "gyroflux/input/parameters.hpp"
#include "gyroflux/rows/row_printer.hpp"

namespace gyroflux {
namespace {

Catalog solved(const std::string& orbits, const std::string& m, double tolerance = 1e-8) {
  const std::string text =
      "orbits: " + orbits + "\nmodes: {m: " + m + "}\nsolver: {method: frequency}";
  Parameters parameters = parse_parameters(text, "test.yaml", {});
  parameters.solver.tolerance = tolerance;
  return solve_frequency_catalog(parameters);
}

std::string header(const Catalog& catalog, RowsBy by) {
  std::ostringstream out;
  print_results(out, Format::Csv, catalog, by, Scope::Requested);
  return out.str().substr(0, out.str().find('\n'));
}

TEST(Rows, ARequestBecomesItsTotalInThisProcess) {
  const Catalog catalog = solved("{a: 0.5, sigma: 0.3, r: [1, 8]}", "all");
  EXPECT_EQ(orbit_total(catalog, 0, 0).status, Status::NoOrbit);
  const CaseResult total = orbit_total(catalog, 1, 0);
  const ModeFlux exact = total_flux(std::get<Circle>(catalog.orbits[1].path).orbit, 1e-11);
  EXPECT_EQ(total.status, Status::Ok);
  EXPECT_NEAR(total.flux().value / exact.infinity, 1, total.flux().error);
}

TEST(Rows, CirclesKeepTheReleasedColumnsInTheirOrder) {
  const Catalog catalog = solved("{r: 8}", "2");
  EXPECT_EQ(header(catalog, RowsBy::M),
            "dynamics,a,sigma,r,x,omega,m,method,flux_infinity,flux_horizon,flux_hat,error,"
            "error_horizon,ny,ntheta,order,scri,final_time,transient,point_steps,seconds,stable,"
            "status,message");
  EXPECT_EQ(header(catalog, RowsBy::Lm),
            "dynamics,a,sigma,r,x,omega,l,m,flux_infinity,flux_horizon,flux_hat,h_re,h_im,rho,"
            "delta,stable,"
            "status,message");
  EXPECT_EQ(header(catalog, RowsBy::Orbit),
            "dynamics,a,sigma,r,x,omega,energy,angular_momentum,modes,method,flux_infinity,"
            "flux_horizon,angular_momentum_flux_infinity,angular_momentum_flux_horizon,error,"
            "error_horizon,stable,status,message");
}

TEST(Rows, NoTwoFieldsOfAStoredCaseShareAName) {
  FinishedCase finished;
  std::set<std::string> names;
  for_each_field(finished, [&](std::string_view name, auto&) {
    EXPECT_TRUE(names.emplace(name).second) << name;
  });
  EXPECT_TRUE(names.contains("flux_infinity"));
}

TEST(Rows, ZeroIsAModeLikeAnyOtherAndASumHasNone) {
  Catalog catalog = solved("{r: 8}", "2");
  catalog.cases[{0, 0, 0}] = catalog.cases.at({0, 0, 2});
  std::vector<std::optional<int>> seen;
  for (const RowsBy by : {RowsBy::M, RowsBy::Orbit}) {
    for_each_row(catalog, by, Scope::Everything, [&](const Row& row) { seen.push_back(row.m); });
  }
  EXPECT_EQ(seen, (std::vector<std::optional<int>>{2, 0, std::nullopt}));
}

TEST(Rows, TheForecastOfASumIsNearWhatItTakes) {
  for (const char* orbit : {"{r: 3.1}", "{r: 4}", "{r: 10}", "{r: 100}", "{a: 0.9, r: 2}",
                            "{a: -0.9, r: 5}", "{a: 0.5, sigma: 0.5, r: 4}"}) {
    const Catalog catalog = solved(orbit, "all", 1e-6);
    const SumForecast forecast = forecast_sum(catalog.orbits[0].path, catalog.rungs[0]);
    const auto taken = static_cast<double>(catalog.cases.size());
    EXPECT_TRUE(forecast.converges) << orbit;
    EXPECT_NEAR(forecast.last_m, taken, 2 + 0.3 * taken) << orbit;
  }
}

}  // namespace
}  // namespace gyroflux
