#pragma once

#include <stdexcept>

namespace gyroflux {

/// Bad input, found before anything is computed or overwritten. The message is one sentence with
/// the place, the value and what is allowed. Every rank throws it together; the exit code is 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace gyroflux
