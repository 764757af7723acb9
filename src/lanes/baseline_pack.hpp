#pragma once

#include "prelude.hpp"

namespace gyroflux {
namespace {

inline constexpr int width = 2;
using Pack = PackOf<width>;

inline bool any_above(const Pack& x, const Pack& y) { return x[0] > y[0] || x[1] > y[1]; }

}  // namespace
}  // namespace gyroflux
