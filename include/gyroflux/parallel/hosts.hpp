#pragma once

#include <string>
#include <vector>

namespace gyroflux {

std::string this_host();

/// Collective over the world. Each rank's text, on rank zero.
std::vector<std::string> gather_texts(const std::string& text);

/// Such as "ranks 2-3 on n2 and rank 5 on n3". `ranks` rise, and `hosts` has the host of every
/// rank.
std::string describe_ranks(const std::vector<int>& ranks, const std::vector<std::string>& hosts);

}  // namespace gyroflux
