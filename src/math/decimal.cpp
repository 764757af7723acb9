#include "gyroflux/math/decimal.hpp"

#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <new>
#include <string>

#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

namespace gyroflux {
namespace {

locale_t c_locale() {
  static const locale_t locale = newlocale(LC_ALL_MASK, "C", nullptr);
  if (locale == nullptr) throw std::bad_alloc();
  return locale;
}

}  // namespace

std::optional<double> nearest_double(std::string_view text) {
  if (text.empty() || text.starts_with('+') || text.find_first_of("xX \t\n\v\f\r") != text.npos) {
    return std::nullopt;
  }
  const std::string terminated(text);
  const locale_t locale = c_locale();
  char* end = nullptr;
  errno = 0;
  const double value = strtod_l(terminated.c_str(), &end, locale);
  // A subnormal number sets ERANGE too.
  const bool is_out_of_range = errno == ERANGE && (value == 0 || std::isinf(value));
  if (is_out_of_range || end != terminated.c_str() + terminated.size()) return std::nullopt;
  return value;
}

}  // namespace gyroflux
