# No version is asked for: Eigen 5 refuses a request for 3.4, and Eigen 3.4.0 refuses any range
# that reaches 5.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "gyroflux needs Eigen 3.4 or later, but ${Eigen3_DIR} has ${Eigen3_VERSION}. "
                      "Set Eigen3_DIR to the folder of another Eigen3Config.cmake.")
endif()
