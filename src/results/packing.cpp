#include "gyroflux/results/packing.hpp"

#include <boost/crc.hpp>
#include <stdexcept>

namespace gyroflux {
namespace {

/// Stored journals rely on this order. `Case` is a FinishedCase, const or not.
template <class Case, class Visitor>
void for_each_field(Case& finished, const Visitor& visit) {
  auto& result = finished.stored.result;
  auto& flux = result.flux;
  visit(finished.id.orbit, finished.id.rung, finished.id.m);
  visit(finished.stored.max_point_steps, finished.stored.build);
  visit(result.status, result.message, result.point_steps, result.seconds, result.final_time,
        result.transient);
  visit(result.grid.ny, result.grid.ntheta, result.grid.order, result.grid.scri);
  visit(flux.infinity, flux.horizon, flux.error, flux.error_horizon);
  visit(flux.dinfinity_dsigma, flux.dhorizon_dsigma, flux.error_dinfinity, flux.error_dhorizon);
}

}  // namespace

std::string_view take_bytes(std::string_view& bytes, std::size_t count) {
  if (count > bytes.size()) throw std::runtime_error("a packed record ends too soon");
  const std::string_view taken = bytes.substr(0, count);
  bytes.remove_prefix(count);
  return taken;
}

void pack(std::string& bytes, const std::string& text) {
  pack(bytes, static_cast<std::uint32_t>(text.size()));
  bytes += text;
}

void unpack(std::string_view& bytes, std::string& text) {
  const auto size = unpacked<std::uint32_t>(bytes);
  text = take_bytes(bytes, size);
}

void pack(std::string& bytes, const FinishedCase& finished) {
  for_each_field(finished, [&](const auto&... fields) { (pack(bytes, fields), ...); });
  const std::vector<Multipole>& multipoles = finished.stored.result.flux.multipoles;
  pack(bytes, static_cast<std::uint32_t>(multipoles.size()));
  for (const Multipole& multipole : multipoles) {
    pack(bytes, multipole.l);
    pack(bytes, multipole.amplitude);
    pack(bytes, multipole.flux_horizon);
  }
}

void unpack(std::string_view& bytes, FinishedCase& finished) {
  for_each_field(finished, [&](auto&... fields) { (unpack(bytes, fields), ...); });
  std::vector<Multipole>& multipoles = finished.stored.result.flux.multipoles;
  multipoles.resize(unpacked<std::uint32_t>(bytes));
  for (Multipole& multipole : multipoles) {
    unpack(bytes, multipole.l);
    unpack(bytes, multipole.amplitude);
    unpack(bytes, multipole.flux_horizon);
  }
}

std::uint32_t crc32_of(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

}  // namespace gyroflux
