#pragma once

#include <array>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "gyroflux/input/input_context.hpp"
#include "gyroflux/request/request.hpp"

namespace gyroflux {

/// The position, then p^a and S^ab, in Boyer-Lindquist coordinates.
inline constexpr std::array<std::string_view, 14> worldline_columns = {
    "t",    "r",    "theta",    "phi",    "pt",       "pr",     "ptheta",
    "pphi", "s_tr", "s_ttheta", "s_tphi", "s_rtheta", "s_rphi", "s_thetaphi"};

std::vector<double> worldline_values(const SpinningBody& body);

/// The tables of the path `file`. Each is read once.
class WorldlineFiles {
 public:
  /// Gives the request its table and that table's checksum. Throws InputError.
  void load(Request& request, InputContext& context);

 private:
  struct File {
    std::shared_ptr<const WorldlineTable> table;
    double checksum = 0;
    double a = missing;  ///< if it has such columns
    double sigma = missing;
  };

  static File read(const std::string& path, InputContext& context);

  std::map<std::string, File> files_;
};

}  // namespace gyroflux
