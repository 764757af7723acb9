#include "gyroflux/parallel/rank_groups.hpp"

#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <map>
#include <numeric>
#include <string>

namespace gyroflux {
namespace {

/// The tightest limit on this process's control group and those above it, in version 1 or 2.
double within_control_group(double bytes) {
  std::ifstream memberships("/proc/self/cgroup");
  for (std::string line; std::getline(memberships, line);) {
    const bool is_unified = line.starts_with("0::");
    if (!is_unified && line.find(":memory:") == std::string::npos) continue;
    const std::filesystem::path root = is_unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    const char* file = is_unified ? "memory.max" : "memory.limit_in_bytes";
    std::filesystem::path group = line.substr(line.find(':', line.find(':') + 1) + 1);
    for (group = group.relative_path();; group = group.parent_path()) {
      if (double limit = 0; std::ifstream(root / group / file) >> limit)
        bytes = std::min(bytes, limit);
      if (group.empty()) break;
    }
  }
  return bytes;
}

double usable_node_bytes() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  const char* granted = std::getenv("SLURM_MEM_PER_NODE");
  // It is in mebibytes, and zero stands for the whole node.
  if (const double mebibytes = granted != nullptr ? std::strtod(granted, nullptr) : 0;
      mebibytes > 0) {
    bytes = std::min(bytes, mebibytes * (1 << 20));
  }
  return within_control_group(bytes);
}

}  // namespace

std::vector<RankHome> gather_homes(const World& world) {
  RankHome home{world.rank(), usable_node_bytes()};
  if (world.size() == 1) return {home};
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Bcast(&home.node, 1, MPI_INT, 0, node);
  MPI_Comm_free(&node);
  std::vector<RankHome> homes(world.size());
  MPI_Allgather(&home, sizeof(home), MPI_BYTE, homes.data(), sizeof(home), MPI_BYTE,
                MPI_COMM_WORLD);
  return homes;
}

RankGroups::RankGroups(const std::vector<RankHome>& homes, GroupRule rule)
    : group_of_(homes.size()) {
  std::vector<int> order(homes.size());
  std::iota(order.begin(), order.end(), 0);
  const auto node_of = [&](int rank) { return homes[rank].node; };
  std::ranges::stable_sort(order, {}, node_of);
  for (auto first = order.begin(); first != order.end();) {
    const auto end = rule.within_nodes
                         ? std::ranges::upper_bound(order, node_of(*first), {}, node_of)
                         : order.end();
    const bool takes_the_rest = 2 * (end - first - rule.size) < rule.size;
    const auto last = takes_the_rest ? end : first + rule.size;
    for (auto rank = first; rank != last; ++rank) group_of_[*rank] = count();
    spans_nodes_.push_back(node_of(*first) != node_of(*(last - 1)));
    std::ranges::sort(members_.emplace_back(first, last));
    first = last;
  }
}

int count_nodes(const std::vector<RankHome>& homes) {
  int count = 0;
  for (int rank = 0; rank < std::ssize(homes); ++rank) count += homes[rank].node == rank ? 1 : 0;
  return count;
}

MemoryDemand worst_memory_demand(const RankGroups& groups, const std::vector<RankHome>& homes,
                                 const std::vector<double>& case_bytes) {
  std::map<int, std::map<int, double>> share_of_group_by_node;
  for (int rank = 0; rank < groups.ranks(); ++rank) {
    const int group = groups.group_of(rank);
    share_of_group_by_node[homes[rank].node][group] += 1.0 / groups.size_of(group);
  }
  MemoryDemand worst{0, homes.front().node_bytes};
  for (const auto& [node, share_of_group] : share_of_group_by_node) {
    std::vector<double> shares;
    for (const auto& [group, share] : share_of_group) shares.push_back(share);
    std::ranges::sort(shares, std::greater<>());
    MemoryDemand demand{0, homes[node].node_bytes};
    for (std::size_t i = 0; i < std::min(shares.size(), case_bytes.size()); ++i) {
      demand.needed_bytes += shares[i] * case_bytes[i];
    }
    if (demand.needed_bytes * worst.node_bytes > worst.needed_bytes * demand.node_bytes)
      worst = demand;
  }
  return worst;
}

}  // namespace gyroflux
