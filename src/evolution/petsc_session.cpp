#include "gyroflux/evolution/petsc_session.hpp"

#include <petscsys.h>
#include <petscviewer.h>

#include <array>
#include <exception>
#include <stdexcept>
#include <string>

namespace gyroflux {
namespace {

constexpr std::array phase_names = {"GyroSetup", "GyroKernel", "GyroGhosts", "GyroExtraction",
                                    "GyroOutput"};
std::array<PetscLogEvent, phase_names.size()> phase_events;

PetscLogEvent event(Phase phase) { return phase_events[static_cast<std::size_t>(phase)]; }

}  // namespace

void check_petsc(int error_code) {
  if (error_code == 0) return;
  const char* text = nullptr;
  char* detail = nullptr;
  PetscErrorMessage(static_cast<PetscErrorCode>(error_code), &text, &detail);
  throw std::runtime_error(std::string("PETSc: ") + (text != nullptr ? text : "error") + ": " +
                           (detail != nullptr ? detail : ""));
}

PetscSession::PetscSession(bool profile) : profile_(profile) {
  // PETSc's own handler would turn the scheduler's TERM into a crash, with no checkpoint.
  check_petsc(PetscOptionsSetValue(nullptr, "-no_signal_handler", "true"));
  check_petsc(PetscInitializeNoArguments());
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
  if (profile_) PetscLogView(PETSC_VIEWER_STDERR_WORLD);
  PetscFinalize();
}

PhaseTimer::PhaseTimer(Phase phase) : phase_(phase) {
  static_cast<void>(PetscLogEventBegin(event(phase_), nullptr, nullptr, nullptr, nullptr));
}

PhaseTimer::~PhaseTimer() {
  static_cast<void>(PetscLogEventEnd(event(phase_), nullptr, nullptr, nullptr, nullptr));
}

}  // namespace gyroflux
