#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace gyroflux {

/// Bad input, found before anything is computed or overwritten. The message is one sentence with
/// the place, the value and what is allowed. Every rank throws it together; the exit code is 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A rule between the keys of one request. The reader of input adds the place and the value.
struct BrokenRule : InputError {
  BrokenRule(std::string_view key, const std::string& rule) : InputError(rule), key(key) {}

  std::string_view key;  ///< whose value is at fault; may be empty
};

}  // namespace gyroflux
