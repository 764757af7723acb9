#include "gyroflux/parallel/hosts.hpp"

#include <fmt/format.h>
#include <mpi.h>
#include <unistd.h>

#include <array>
#include <numeric>

namespace gyroflux {

std::string this_host() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 && name[0] != 0 ? name.data() : "unknown";
}

std::vector<std::string> gather_texts(const std::string& text) {
  int rank = 0;
  int ranks = 1;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  const int length = static_cast<int>(text.size());
  std::vector<int> lengths(rank == 0 ? ranks : 0);
  MPI_Gather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, 0, MPI_COMM_WORLD);
  std::vector<int> starts(lengths.size() + 1);
  std::partial_sum(lengths.begin(), lengths.end(), starts.begin() + 1);
  std::string all(starts.back(), '\0');
  MPI_Gatherv(text.data(), length, MPI_CHAR, all.data(), lengths.data(), starts.data(), MPI_CHAR, 0,
              MPI_COMM_WORLD);
  std::vector<std::string> texts(lengths.size());
  for (std::size_t i = 0; i < texts.size(); ++i) texts[i] = all.substr(starts[i], lengths[i]);
  return texts;
}

std::string describe_ranks(const std::vector<int>& ranks, const std::vector<std::string>& hosts) {
  constexpr std::size_t most_named = 8;
  std::vector<std::string> parts;
  for (std::size_t next = 0; next < ranks.size();) {
    if (parts.size() == most_named) {
      parts.push_back(fmt::format("{} more", ranks.size() - next));
      break;
    }
    const int first = ranks[next];
    int last = first;
    while (++next < ranks.size() && ranks[next] == last + 1 && hosts[last + 1] == hosts[first])
      ++last;
    parts.push_back(first == last ? fmt::format("rank {} on {}", first, hosts[first])
                                  : fmt::format("ranks {}-{} on {}", first, last, hosts[first]));
  }
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    text += (i == 0 ? "" : i + 1 == parts.size() ? " and " : ", ") + parts[i];
  }
  return text;
}

}  // namespace gyroflux
