#include "gyroflux/storage/bulk_table.hpp"

#include <type_traits>

#include "gyroflux/results/bulk.hpp"
#include "gyroflux/rows/columns.hpp"
#include "gyroflux/storage/checksum.hpp"

namespace gyroflux {
namespace {

/// Calls visit(name, member, Stored{}) for each field of a mode, with the type of its column.
void for_each_number(auto& mode, auto&& visit) {
  for_each_field(mode, [&]<class T>(std::string_view name, T& member) {
    if constexpr (std::is_same_v<T, int>) {
      visit(name, member, std::int64_t{});
    } else if constexpr (std::is_same_v<T, double> || std::is_same_v<T, Complex>) {
      visit(name, member, T{});
    }
  });
}

}  // namespace

BulkTable BulkTable::suited_to(const CaseResult& result) {
  return result.waves.empty() ? of_modes(has_mode_slopes(result)) : of_samples();
}

BulkTable BulkTable::of_modes(bool with_slopes) {
  BulkTable table;
  table.name_ = "modes";
  table.columns_["m"] = std::vector<std::int64_t>();
  const auto declare = [&](auto sample) {
    for_each_number(sample, [&]<class Stored>(std::string_view name, auto&, Stored) {
      table.columns_.emplace(name, std::vector<Stored>());
    });
  };
  declare(SpectralMode());
  if (with_slopes) declare(ModeSlopes());
  return table;
}

bool BulkTable::has_slopes() const { return columns_.contains("dflux_infinity_dsigma"); }

template <class Part>
void BulkTable::add_parts(const std::vector<Part>& parts, std::size_t count) {
  std::vector<Values*> columns;
  for (std::size_t row = 0; row < count; ++row) {
    Part part = parts.empty() ? Part() : parts[row];
    std::size_t field = 0;
    for_each_number(part, [&]<class Stored>(std::string_view name, auto member, Stored) {
      if (field == columns.size()) columns.push_back(&columns_.find(name)->second);
      std::get<std::vector<Stored>>(*columns[field++]).push_back(member);
    });
  }
}

template <class Part>
void BulkTable::fill_parts(std::vector<Part>& parts) const {
  parts.resize(rows());
  std::vector<const Values*> columns;
  for (std::size_t row = 0; row < parts.size(); ++row) {
    std::size_t field = 0;
    const auto take = [&]<class T, class Stored>(std::string_view name, T& member, Stored) {
      if (row == 0)
        columns.push_back(columns_.contains(name) ? &columns_.find(name)->second : nullptr);
      if (const Values* column = columns[field++])
        member = static_cast<T>(std::get<std::vector<Stored>>(*column)[row]);
    };
    for_each_number(parts[row], take);
  }
}

BulkTable BulkTable::of_samples() {
  BulkTable table;
  table.name_ = "samples";
  table.columns_ = {{"psi4", std::vector<Complex>()}, {"strain", std::vector<Complex>()}};
  return table;
}

std::size_t BulkTable::rows() const {
  std::size_t rows = 0;
  for_each_column([&](const std::string&, const auto& values) { rows = values.size(); });
  return rows;
}

std::size_t BulkTable::row_bytes() const {
  std::size_t bytes = 0;
  for_each_column([&](const std::string&, const auto& values) { bytes += sizeof(values[0]); });
  return bytes;
}

void BulkTable::add(int m, const CaseResult& result) {
  for (const WaveMode& wave : result.waves) {
    for (const auto& [name, series] : {std::pair("psi4", &wave.psi4), {"strain", &wave.strain}}) {
      auto& values = std::get<std::vector<Complex>>(columns_.at(name));
      values.insert(values.end(), series->begin(), series->end());
    }
  }
  if (result.spectrum.empty()) return;
  add_parts(result.spectrum, result.spectrum.size());
  if (has_slopes()) add_parts(result.spectrum_slopes, result.spectrum.size());
  auto& all_m = std::get<std::vector<std::int64_t>>(columns_.at("m"));
  all_m.insert(all_m.end(), result.spectrum.size(), m);
}

void BulkTable::clear() {
  for (auto& column : columns_) std::visit([](auto& values) { values.clear(); }, column.second);
}

void BulkTable::read(const Hdf5Group& group, std::size_t first, std::size_t rows) {
  std::erase_if(columns_, [&](const auto& column) { return !group.has(column.first); });
  for (auto& column : columns_) {
    const auto load = [&]<class T>(std::vector<T>& values) {
      values = group.read_rows<T>(column.first, first, rows);
    };
    std::visit(load, column.second);
  }
}

void BulkTable::fill(CaseResult& result) const {
  if (result.waves.empty()) {
    fill_parts(result.spectrum);
    if (has_slopes()) fill_parts(result.spectrum_slopes);
    return;
  }
  if (columns_.size() != 2 || rows() % result.waves.size() != 0)
    throw Hdf5Error("the samples do not fit their multipoles");
  const auto count = static_cast<std::ptrdiff_t>(rows() / result.waves.size());
  std::ptrdiff_t first = 0;
  for (WaveMode& wave : result.waves) {
    for (const auto& [name, series] : {std::pair("psi4", &wave.psi4), {"strain", &wave.strain}}) {
      const auto start = std::get<std::vector<Complex>>(columns_.at(name)).begin() + first;
      series->assign(start, start + count);
    }
    first += count;
  }
}

std::uint32_t BulkTable::checksum(std::size_t first) const {
  std::uint32_t sum = 0;
  for_each_column([&](const std::string&, const auto& values) {
    sum = crc32_of(bytes_of(values).substr(first * sizeof(values[0])), sum);
  });
  return sum;
}

}  // namespace gyroflux
