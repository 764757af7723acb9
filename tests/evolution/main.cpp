#include <gtest/gtest.h>
#include <mpi.h>

#include "gyroflux/evolution/petsc_session.hpp"

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  testing::InitGoogleTest(&argc, argv);
  int status = 0;
  {
    const gyroflux::PetscSession petsc(false);
    status = RUN_ALL_TESTS();
  }
  MPI_Finalize();
  return status;
}
