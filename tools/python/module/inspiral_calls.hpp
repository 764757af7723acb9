#pragma once

#include <pybind11/pybind11.h>

namespace gyroflux {

/// Adds what inspirals and their strain need beside the rows of the commands.
void define_inspiral_calls(pybind11::module_& module);

}  // namespace gyroflux
