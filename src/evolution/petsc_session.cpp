#include "gyroflux/evolution/petsc_session.hpp"

#include <petscsys.h>
#include <petscviewer.h>

#include <array>
#include <cstdlib>
#include <exception>
#include <stdexcept>
#include <string>

namespace gyroflux {
namespace {

constexpr std::array phase_names = {"GyroSetup", "GyroKernel", "GyroGhosts", "GyroExtraction",
                                    "GyroOutput"};
std::array<PetscLogEvent, phase_names.size()> phase_events;

PetscLogEvent event(Phase phase) { return phase_events[static_cast<std::size_t>(phase)]; }

/// `Detail` is char in older versions of PETSc, and const char in newer ones.
template <class Detail>
std::string describe(PetscErrorCode (*look_up)(PetscErrorCode, const char**, Detail**), int code) {
  const char* text = nullptr;
  Detail* detail = nullptr;
  static_cast<void>(look_up(static_cast<PetscErrorCode>(code), &text, &detail));
  return std::string(text != nullptr ? text : "error") + ": " + (detail != nullptr ? detail : "");
}

/// Options meant for other programs would print among our rows, or change how ghosts travel.
void start_without_outside_options() {
  unsetenv("PETSC_OPTIONS");
  unsetenv("PETSC_OPTIONS_YAML");
  // PETSc keeps these pointers. Its signal handler would turn the scheduler's TERM into a crash.
  static std::array<std::string, 3> words = {"gyroflux", "-skip_petscrc", "-no_signal_handler"};
  static std::array<char*, 4> pointers = {words[0].data(), words[1].data(), words[2].data()};
  int count = words.size();
  char** arguments = pointers.data();
  check_petsc(PetscInitialize(&count, &arguments, nullptr, nullptr));
}

}  // namespace

void check_petsc(int error_code) {
  if (error_code == 0) return;
  throw std::runtime_error("PETSc: " + describe(PetscErrorMessage, error_code));
}

PetscSession::PetscSession(bool profile) : profile_(profile) {
  start_without_outside_options();
  check_petsc(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  PetscClassId owner = 0;
  check_petsc(PetscClassIdRegister("gyroflux", &owner));
  for (std::size_t i = 0; i < phase_names.size(); ++i) {
    check_petsc(PetscLogEventRegister(phase_names[i], owner, &phase_events[i]));
  }
  if (profile_) check_petsc(PetscLogDefaultBegin());
}

PetscSession::~PetscSession() {
  // Finalising is collective, and a rank that unwinds may be alone.
  if (std::uncaught_exceptions() > 0) return;
  if (profile_) static_cast<void>(PetscLogView(PETSC_VIEWER_STDERR_WORLD));
  static_cast<void>(PetscFinalize());
}

PhaseTimer::PhaseTimer(Phase phase) : phase_(phase) {
  static_cast<void>(PetscLogEventBegin(event(phase_), nullptr, nullptr, nullptr, nullptr));
}

PhaseTimer::~PhaseTimer() {
  static_cast<void>(PetscLogEventEnd(event(phase_), nullptr, nullptr, nullptr, nullptr));
}

}  // namespace gyroflux
