# Run at every build: cmake -DSOURCE_DIR=... -DOUTPUT=... -P WriteCommit.cmake
# OUTPUT is touched only when the commit has changed.
cmake_minimum_required(VERSION 3.22)
set(commit unknown)
find_package(Git QUIET)
# An unpacked archive may lie inside somebody else's repository, whose commit is not ours.
if(GIT_FOUND AND EXISTS "${SOURCE_DIR}/.git")
  execute_process(
    COMMAND "${GIT_EXECUTABLE}" describe --always --dirty --abbrev=12 --exclude=*
    WORKING_DIRECTORY "${SOURCE_DIR}" RESULT_VARIABLE failed
    OUTPUT_VARIABLE described OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(NOT failed)
    set(commit "${described}")
  elseif(EXISTS "${OUTPUT}")
    # Git refuses another user's checkout, as in `sudo make install`: keep what the owner built.
    return()
  endif()
endif()
file(CONFIGURE OUTPUT "${OUTPUT}" CONTENT
     "namespace gyroflux {\nconst char* git_commit() { return \"${commit}\"; }\n}\n")
