#include "gyroflux/rows/table.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <limits>
#include <random>
#include <sstream>

namespace gyroflux {
namespace {

std::string printed(Format format, const std::vector<std::string>& columns,
                    const std::vector<std::vector<Cell>>& rows) {
  std::ostringstream out;
  TableWriter table(out, format, columns);
  for (const auto& row : rows) table.add(row);
  table.finish();
  return out.str();
}

std::string sample(Format format) {
  return printed(format, {"r", "m", "stable", "error", "message"},
                 {{6.0, std::int64_t{2}, true, 1.25e-7, std::string()},
                  {-0.125, {}, false, std::numeric_limits<double>::infinity(), std::string("no")}});
}

TEST(Table, AlignsColumns) {
  EXPECT_EQ(sample(Format::Table),
            "r       m  stable  error    message\n"
            "6       2  true    1.2e-07  -\n"
            "-0.125  -  false   -        no\n");
}

TEST(Table, WritesCsv) {
  EXPECT_EQ(sample(Format::Csv),
            "r,m,stable,error,message\n6.0,2,true,1.25e-07,\n-0.125,,false,,no\n");
}

TEST(Table, WritesJson) {
  EXPECT_EQ(sample(Format::Json), R"([
{"r": 6.0, "m": 2, "stable": true, "error": 1.25e-07, "message": null},
{"r": -0.125, "m": null, "stable": false, "error": null, "message": "no"}
]
)");
  EXPECT_EQ(printed(Format::Json, {"r"}, {}), "[]\n");
}

TEST(Table, TextStaysText) {
  const std::vector<std::vector<Cell>> rows = {{std::string("=1+1")},
                                               {std::string("a,\"b\"\n\\\xFF")}};
  EXPECT_EQ(printed(Format::Csv, {"t"}, rows), "t\n'=1+1\n\"a,\"\"b\"\"\n\\\xFF\"\n");
  EXPECT_EQ(printed(Format::Json, {"t"}, rows),
            "[\n{\"t\": \"=1+1\"},\n{\"t\": \"a,\\\"b\\\"\\n\\\\\uFFFD\"}\n]\n");
}

TEST(Table, EveryDoubleReadsBackExactly) {
  std::mt19937_64 random(1);
  std::vector<std::vector<Cell>> rows;
  while (rows.size() < 20000) {
    const auto value = std::bit_cast<double>(random());
    if (std::isfinite(value)) rows.push_back({value});
  }
  std::istringstream lines(printed(Format::Csv, {"v"}, rows));
  std::string line;
  std::getline(lines, line);
  for (const auto& row : rows) {
    ASSERT_TRUE(std::getline(lines, line));
    ASSERT_EQ(std::strtod(line.c_str(), nullptr), std::get<double>(row.front()));
  }
}

TEST(Table, LongTablesKeepEveryRowInOrder) {
  std::vector<std::vector<Cell>> rows;
  std::string expected = "n\n";
  for (std::int64_t n = 0; n < 10000; ++n) {
    rows.push_back({n});
    expected += std::to_string(n) + "\n";
  }
  EXPECT_TRUE(printed(Format::Table, {"n"}, rows) == expected);
}

TEST(Table, RefusesAShortRowAndAFailedStream) {
  EXPECT_THROW(printed(Format::Csv, {"a", "b"}, {{1.0}}), std::logic_error);
  std::ostringstream out;
  TableWriter table(out, Format::Csv, {"a"});
  out.setstate(std::ios::badbit);
  EXPECT_THROW(table.finish(), std::runtime_error);
}

}  // namespace
}  // namespace gyroflux
