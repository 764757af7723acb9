#include "gyroflux/storage/shards.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <system_error>
#include <utility>

#include "gyroflux/request/input_error.hpp"
#include "gyroflux/storage/own_files.hpp"
#include "gyroflux/storage/run_folder.hpp"

namespace gyroflux {
namespace {

namespace fs = std::filesystem;

/// A hard link where the file system has them, so that merging takes no room.
void link_or_copy(const FilePath& source, const FilePath& target) {
  if (!fs::exists(source)) return;  // the shard took this result over from an earlier merge
  std::error_code error;
  if (fs::equivalent(source, target, error)) return;
  make_folders(target.parent_path());
  fs::remove(partial_path(target));
  fs::create_hard_link(source, partial_path(target), error);
  if (error) fs::copy_file(source, partial_path(target));
  publish(target);
}

void bring_files(const CaseFiles& shard, const CaseFiles& merged) {
  link_or_copy(shard.waveform(), merged.waveform());
  for (const FilePath& snapshot : own_snapshots(shard)) {
    link_or_copy(snapshot, merged.claimed_snapshots() / snapshot.filename());
  }
}

}  // namespace

Parameters shard_of(Parameters parameters, int index, int count) {
  // Dealt out by radius, which sets the cost. In the order of the rows, ten shards and ten radii
  // would leave one shard with all the costly orbits.
  std::vector<std::size_t> order(parameters.orbits.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return parameters.orbits[i].path; });
  std::set<std::size_t> dealt;
  for (std::size_t i = index; i < order.size(); i += count) dealt.insert(order[i]);
  std::vector<Request> orbits;
  orbits.reserve(dealt.size());
  for (const std::size_t i : dealt) orbits.push_back(parameters.orbits[i]);
  parameters.orbits = std::move(orbits);
  parameters.output.directory = shards_folder(parameters.output.directory) / std::to_string(index);
  return parameters;
}

Catalog merge_shards(const Parameters& parameters) {
  const FilePath& directory = parameters.output.directory;
  if (!fs::is_directory(shards_folder(directory))) {
    throw InputError(fmt::format("{}: {} has no shards; `gyroflux run FILE --shard I/N` makes them",
                                 parameters.place("output.directory"), directory.string()));
  }
  RunFolder folder(directory);
  Catalog catalog = request_catalog(parameters, {});
  continue_from(directory, catalog, parameters, Scope::Everything);

  std::set<FilePath> shards;
  for (const fs::directory_entry& entry : fs::directory_iterator(shards_folder(directory))) {
    if (entry.is_directory()) shards.insert(entry.path());
  }
  // Files are brought only when every shard has been accepted, and from the shard whose result won.
  for (const FilePath& shard : shards) {
    Catalog trial = request_catalog(parameters, {});
    continue_from(shard, trial, parameters, Scope::Requested);
  }
  require_free_names(directory, false, parameters.solver.method == Method::Time);
  try {
    std::map<CaseId, FilePath> origins;
    for (const FilePath& shard : shards) {
      for (const CaseId id : continue_from(shard, catalog, parameters, Scope::Everything)) {
        if (has_waveform(catalog.cases.at(id))) origins[id] = shard;
      }
      folder.gather_bulk(catalog);
    }
    find_orbits(catalog);
    for (const auto& [id, shard] : origins) {
      const std::string name = case_name(catalog, id);
      bring_files({shard, name}, {folder.claimed(), name});
    }
    folder.save(catalog);
  } catch (...) {
    rethrow_plainly(folder.claimed());
  }
  return catalog;
}

}  // namespace gyroflux
